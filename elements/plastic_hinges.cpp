#include "elements/plastic_hinges.hpp"

#include <Eigen/Cholesky>

#include "base/errors.hpp"
#include "base/roots.hpp"

namespace kingpost {

/// A flow at the end of a straight segment acts on that segment as the opposite movement of its node does.
PlasticHinges::PlasticHinges(CellType type, const Beam& beam, Vec3 capacities)
    : capacities_(std::move(capacities)), stiffness_(beam.stiffness()) {
  const std::vector<double> samples = Beam::samples(type);
  const std::vector<Index> nodes = type == CellType::Line2 ? std::vector<Index>{0, 1} : std::vector<Index>{0, 2, 2, 1};
  const Index count = 3 * sizeOf(nodes);
  hingeForces_.resize(count, stiffness_.cols());
  Matrix movements = Matrix::Zero(stiffness_.cols(), count);
  for (int hinge = 0; hinge < sizeOf(nodes); ++hinge) {
    const bool isFarEnd = hinge % 2 == 1;
    const double natural = samples[hinge / 2 * (Beam::stepsPerSegment + 1) + (isFarEnd ? Beam::stepsPerSegment : 0)];
    const Matrix forces = beam.stateAt(natural).bottomRows(Beam::resultCount);
    hingeForces_.middleRows<3>(3 * hinge) << forces.row(0), forces.bottomRows<2>();
    const Mat3 axes = (isFarEnd ? 1 : -1) * beam.axesAt(natural);
    movements.block<3, 1>(6 * nodes[hinge], 3 * hinge) = axes.col(0);
    movements.block<3, 2>(6 * nodes[hinge] + 3, 3 * hinge + 1) = axes.rightCols<2>();
  }
  coupling_ = Matrix::Zero(count, count);
  for (Index first = 0; first < count; first += 6)
    coupling_.block<6, 6>(first, first) = hingeForces_.middleRows<6>(first).lazyProduct(movements.middleCols<6>(first));
}

Plasticity::State PlasticHinges::unstressed() const {
  return {Matrix::Zero(3, hingeForces_.rows() / 3), Matrix::Zero(stiffness_.rows(), 1)};
}

/// In shares n and m of the capacities, with the stiffnesses k in the same measure, the closest point is
///   m_i = m_i,trial / (1 + x k_i),   |n| = max(0, |n_trial| - x |m| k_n)
/// for one number x. As x grows without limit, that point reaches the tip of the cone.
Vec3 PlasticHinges::flowOf(const Vec3& trial, const Vec3& stiffness) const {
  const Vec3 shares = trial.cwiseQuotient(capacities_);
  if (std::abs(shares[0]) + shares.tail<2>().norm() <= 1 + 1e-10) return Vec3::Zero();
  const Vec3 k = stiffness.cwiseQuotient(capacities_.cwiseAbs2());
  const auto flowTo = [&](const Vec3& admissible) -> Vec3 {
    return (k.array() > 0).select((shares - admissible).cwiseQuotient(k).cwiseQuotient(capacities_), 0);
  };
  const double sign = std::copysign(1, shares[0]);
  Vec3 toTip = flowTo({sign, 0, 0});
  const Vec2 turnsToTip = (k.tail<2>().array() > 0).select(shares.tail<2>().cwiseQuotient(k.tail<2>()), 0);
  if (std::abs(shares[0]) - k[0] * turnsToTip.norm() >= 1) return toTip;

  Vec3 admissible;
  const auto excess = [&](double x) {
    admissible.tail<2>() = shares.tail<2>().array() / (1 + x * k.tail<2>().array());
    const double bending = admissible.tail<2>().norm();
    admissible[0] = sign * std::max(0.0, std::abs(shares[0]) - x * bending * k[0]);
    return std::abs(admissible[0]) + bending - 1;
  };
  if (!fallingRoot(excess, k.sum(), 1e-13)) throw StressReturnError();
  return flowTo(admissible);
}

/// Each hinge in turn takes the flow that the others leave to it.
Vector PlasticHinges::flowsOf(const Vector& trial) const {
  constexpr int mostSweeps = 1000;
  Vector flows = Vector::Zero(trial.size());
  for (int sweep = 0; sweep < mostSweeps; ++sweep) {
    double change = 0;
    for (Index first = 0; first < trial.size(); first += 3) {
      const Vec3 old = flows.segment<3>(first);
      flows.segment<3>(first).setZero();
      const Vec3 stiffness = coupling_.diagonal().segment<3>(first);
      flows.segment<3>(first) = flowOf(trial.segment<3>(first) - coupling_.middleRows<3>(first) * flows, stiffness);
      change += stiffness.cwiseProduct(flows.segment<3>(first) - old).cwiseQuotient(capacities_).norm();
    }
    if (change < 1e-9) return flows;
  }
  throw StressReturnError();
}

Vector PlasticHinges::integrateStress(State& state, const Vector& deformation, Matrix* tangent, double floor) const {
  auto forces = state.resultants.reshaped();
  const Vector oldForces = forces;
  const Vector oldNodal = state.variables;
  const Vector trial = oldForces + hingeForces_ * deformation;
  const Vector flows = flowsOf(trial);
  const Vector newForces = trial - coupling_ * flows;
  Vector nodal = oldNodal + stiffness_ * deformation - hingeForces_.transpose() * flows;
  forces = newForces;
  state.variables = nodal;
  state.plasticWork += newForces.dot(flows);
  state.energy = std::max(0.0, state.energy + (oldNodal + nodal).dot(deformation) - (oldForces + newForces).dot(flows));
  if (tangent == nullptr) return nodal;

  // Each yielding hinge is released in the direction of its flow.
  Matrix normals = Matrix::Zero(flows.size(), flows.size() / 3);
  for (Index hinge = 0; hinge < normals.cols(); ++hinge)
    normals.block<3, 1>(3 * hinge, hinge) = flows.segment<3>(3 * hinge).normalized();
  Matrix resistance = normals.transpose() * Matrix(coupling_ * normals);
  // Two hinges that only stretch have the same effect, so this matrix can be singular.
  resistance.diagonal() *= 1 + 1e-9;
  const Matrix released = normals.transpose() * hingeForces_;
  *tangent = stiffness_ - (1 - floor) * released.transpose() * Matrix(resistance.ldlt().solve(released));
  return nodal;
}

}  // namespace kingpost
