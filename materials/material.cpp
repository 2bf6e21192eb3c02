#include "materials/material.hpp"

#include "materials/kelvin.hpp"

namespace kingpost {

Mat6 Elasticity::tensor() const {
  const double lame = young * poisson / ((1 + poisson) * (1 - 2 * poisson));
  return 2 * shearModulus() * Mat6::Identity() + lame * kelvin::identity() * kelvin::identity().transpose();
}

Vec6 Elasticity::stress(const Vec6& strain) const {
  Vec6 result = 2 * shearModulus() * strain;
  result.head<3>().array() += (bulkModulus() - 2 * shearModulus() / 3) * strain.head<3>().sum();
  return result;
}

Elasticity Elasticity::undrained() const {
  const double nearHalf = std::max(poisson, 0.495);
  return {2 * shearModulus() * (1 + nearHalf), nearHalf};
}

Strength Strength::weakened(double factor) const {
  if (factor == 1) return *this;
  return {cohesion / factor, std::atan(std::tan(friction) / factor), std::atan(std::tan(dilatancy) / factor),
          tensionCutoff / factor};
}

Vec2 MetalHardening::radiusAt(double plasticStrain) const {
  Vec2 radius(yieldStress + isotropic * plasticStrain, isotropic);
  if (!curve.empty()) {
    const auto after =
        std::partition_point(curve.begin() + 1, curve.end(), [&](const Vec2& p) { return p[0] <= plasticStrain; });
    const Vec2& before = *(after - 1);
    const double slope = after == curve.end() ? 0 : (after->y() - before.y()) / (after->x() - before.x());
    radius = {before.y() + slope * (plasticStrain - before.x()), slope};
  }
  if (saturation == 0) return radius;
  const double left = std::exp(-recall * plasticStrain);
  return radius + saturation * Vec2(1 - left, recall * left);
}

Elasticity Material::elasticityAt(double elevation) const {
  return {elasticity.young + youngIncrease * std::max(0.0, referenceLevel - elevation), elasticity.poisson};
}

Strength Material::strengthAt(double elevation) const {
  Strength local = strength;
  local.cohesion += cohesionIncrease * std::max(0.0, referenceLevel - elevation);
  return local;
}

Mat3 Elasticity::planeStress() const {
  Mat3 d;
  d << 1, poisson, 0, poisson, 1, 0, 0, 0, (1 - poisson) / 2;
  return young / (1 - poisson * poisson) * d;
}

double concreteModulus(double fc) { return 4700 * std::sqrt(fc / 1000) * 1000; }

}  // namespace kingpost
