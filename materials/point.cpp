#include "materials/point.hpp"

#include "materials/kelvin.hpp"

namespace kingpost {

double poreWaterModulus(const Material& material, const Elasticity& skeleton, const Conditions& conditions) {
  return material.water.stiffen(skeleton, conditions.drains).bulkModulus() - skeleton.bulkModulus();
}

void preload(const Material& material, double elevation, double verticalStress, const Vec6& stress,
             std::span<double> variables) {
  // Soil without stress, such as new fill, has no history.
  const double greatest = verticalStress < 0 ? material.history.greatestPressure(-verticalStress) : 0;
  material.law->initialise(stress, elevation, greatest, variables);
}

std::optional<PointState> integratePoint(const Material& material, double elevation, const PointState& old,
                                         std::span<double> variables, const Vec6& strain, const Conditions& conditions,
                                         Mat6* tangent) {
  const StrainStep step{old.stress, strain, material.law->unloadingElasticity(old.stress, elevation), elevation,
                        conditions.strengthReduction};
  const StressUpdate update = material.law->integrateStress(step, variables, tangent);
  if (!update.hasConverged) return std::nullopt;
  PointState state{update.stress, old.excessPressure, old.plasticStrain, update.yielding, old.waterCompression};
  if (state.yielding != Yielding::None) {
    // The deviatoric plastic strain e is the stress that was lost over 2 G, and its equivalent is sqrt(2/3) |e|.
    const Elasticity used = update.elasticity.value_or(step.elasticity);
    state.plasticStrain += kelvin::deviator(old.stress + used.stress(strain) - state.stress).norm() /
                           (std::sqrt(6.0) * used.shearModulus());
  }
  if (const double water = poreWaterModulus(material, step.elasticity, conditions); water > 0) {
    state.excessPressure -= water * strain.head<3>().sum();
    state.waterCompression -= strain.head<3>().sum();
    if (tangent != nullptr) tangent->topLeftCorner<3, 3>().array() += water;
  }
  return state;
}

}  // namespace kingpost
