#include "elements/fibres.hpp"

#include "base/errors.hpp"
#include "elements/shell_surface.hpp"
#include "materials/metal.hpp"

namespace kingpost {

namespace {

/// A flat bar has one strip of fibres across its thickness, which would overrate the plastic moment in that direction.
/// The bar gets one strip on each side of its axis instead.
std::vector<Section::Fibre> splitAtAxes(const Section& section) {
  const Vec2 size(section.plates.width, section.plates.depth);
  if (section.shape != Section::Shape::Rectangle || 4 * size.minCoeff() > size.maxCoeff()) return section.fibres;
  const int thin = size.x() < size.y() ? 0 : 1;
  std::vector<Section::Fibre> fibres;
  for (const Section::Fibre& fibre : section.fibres) {
    for (const double side : {-1, 1})
      fibres.emplace_back(Section::Fibre{fibre.at, fibre.area / 2}).at[thin] =
          fibre.at[thin] / 2 + side * size[thin] / 4;
  }
  return fibres;
}

}  // namespace

/// The strain of the layer at the height z is epsilon + z kappa. Simpson's rule on five layers gives both the elastic
/// stiffness and the plastic moment exactly. A layer's stress has the components
///   (s11 + s22) / 2,   sqrt(3) (s11 - s22) / 2,   sqrt(3) s12
/// in which the elastic matrix is diagonal and the von Mises stress is the Euclidean norm.
Fibres::Fibres(const Shell& shell, double thickness, const Material& material)
    : metal_(material.law->metal()),
      field_(shell.strainField()),
      modulus_(shell.modulus()),
      mapping_(3, 30),
      weights_(5) {
  // At its full size the drilling stiffness would hold back plastic flow.
  constexpr double drillingReduction = 0.01;
  modulus_(ShellRows::drilling, ShellRows::drilling) *= drillingReduction;
  const Elasticity& elasticity = material.elasticity();
  moduli_ = Vec3(elasticity.young / (2 - 2 * elasticity.poisson), 3 * elasticity.shearModulus(),
                 3 * elasticity.shearModulus());
  const double inverseRootThree = 1 / std::sqrt(3.0);
  const Mat3 toFibreAxes =
      (Mat3() << 1, 1, 0, inverseRootThree, -inverseRootThree, 0, 0, 0, inverseRootThree).finished();
  for (int layer = 0; layer < 5; ++layer)
    mapping_.middleCols<6>(6 * layer) << toFibreAxes, thickness * (layer - 2) / 4 * toFibreAxes;
  weights_ << 1, 4, 2, 4, 1;
  weights_ *= thickness / 12;
}

/// The strain of the fibre at (y, z) is epsilon + z kappa_y - y kappa_z.
Fibres::Fibres(const Beam& beam, const Section& section, const Material& material)
    : metal_(material.law->metal()),
      field_(beam.strainField()),
      modulus_(beam.modulus()),
      moduli_(Vector::Constant(1, material.elasticity().young)) {
  const std::vector<Section::Fibre> fibres = splitAtAxes(section);
  mapping_.resize(1, 3 * sizeOf(fibres));
  weights_.resize(sizeOf(fibres));
  for (Index f = 0; f < weights_.size(); ++f) {
    mapping_.middleCols<3>(3 * f) << 1, fibres[f].at.y(), -fibres[f].at.x();
    weights_[f] = fibres[f].area;
  }
}

Fibres::State Fibres::unstressed() const {
  const Index points = field_.measures.size();
  return {Matrix::Zero(modulus_.rows(), points), Matrix::Zero(2 * moduli_.size() + 1, points * weights_.size())};
}

/// With the matrix L that gives a fibre's strains from the section's, and the fibre's weight w, the section forces are
/// sum w L' sigma. Each yielding fibre takes (1 - floor) w L' (D - D_consistent) L from the elastic section modulus.
template <int N, int Strains>
void Fibres::integrateAt(Index point, const Vector& strains, State& state, Matrix* modulus, double floor) const {
  using Point = MetalPoint<N>;
  const typename Point::Components moduli = moduli_;
  const Eigen::Matrix<double, Strains, 1> sectionStrains = strains.segment<Strains>(point * modulus_.rows());
  Eigen::Matrix<double, Strains, 1> sectionForces = Eigen::Matrix<double, Strains, 1>::Zero();
  typename Point::Slope slope;
  for (Index f = 0; f < weights_.size(); ++f) {
    const auto mapping = mapping_.block<N, Strains>(0, Strains * f);
    auto stored = state.variables.block<2 * N + 1, 1>(0, point * weights_.size() + f);
    Point fibre{stored.template head<N>() + moduli.cwiseProduct(mapping * sectionStrains),
                stored.template segment<N>(N), stored[2 * N]};
    const typename Point::Components trial = fibre.stress;
    const double volume = field_.measures[point] * weights_[f];
    const std::optional<double> flow = fibre.returnToSurface(*metal_, moduli, modulus != nullptr ? &slope : nullptr);
    if (!flow) throw StressReturnError();
    if (*flow > 0) {
      state.plasticWork += volume * fibre.stress.dot((trial - fibre.stress).cwiseQuotient(moduli));
      if (modulus != nullptr) {
        const typename Point::Slope lostStiffness =
            (1 - floor) * weights_[f] * (Point::Slope::Identity() - slope) * moduli.asDiagonal();
        modulus->topLeftCorner<Strains, Strains>() -= mapping.transpose() * (lostStiffness * mapping);
      }
    }
    stored << fibre.stress, fibre.backStress, fibre.plasticStrain;
    sectionForces += mapping.transpose() * (weights_[f] * fibre.stress);
    state.energy += volume * fibre.stress.dot(fibre.stress.cwiseQuotient(moduli));
  }
  state.resultants.col(point).head<Strains>() = sectionForces;
  state.resultants.col(point).tail<3>() +=
      modulus_.bottomRightCorner<3, 3>() * strains.segment<3>(point * modulus_.rows() + Strains);
}

Vector Fibres::integrateStress(State& state, const Vector& deformation, Matrix* tangent, double floor) const {
  const Vector strains = field_.strains * deformation;
  std::vector<Matrix> moduli(tangent != nullptr ? field_.measures.size() : 0, modulus_);
  state.energy = 0;
  for (Index p = 0; p < field_.measures.size(); ++p) {
    Matrix* modulus = tangent != nullptr ? &moduli[p] : nullptr;
    if (moduli_.size() == 1) {
      integrateAt<1, 3>(p, strains, state, modulus, floor);
    } else {
      integrateAt<3, 6>(p, strains, state, modulus, floor);
    }
  }
  if (tangent != nullptr) *tangent = field_.stiffness(std::function<Matrix(Index)>([&](Index p) { return moduli[p]; }));
  return field_.forces(state.resultants);
}

Vec2 Fibres::peaksOf(const State& state) {
  return {state.variables.topRows(state.variables.rows() / 2).colwise().norm().maxCoeff(),
          state.variables.bottomRows(1).maxCoeff()};
}

}  // namespace kingpost
