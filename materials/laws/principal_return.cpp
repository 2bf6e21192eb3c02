#include "materials/laws/principal_return.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <unsupported/Eigen/AutoDiff>

#include "base/roots.hpp"
#include "materials/kelvin.hpp"

namespace kingpost {
namespace {

constexpr double precision = 1e-13;
const SoilHardening noHardening;

/// The slope of an isotropic function of a tensor, from that of its principal values.
Mat6 spectralSlope(const Mat3& axes, const Vec3& in, const Vec3& out, const Mat3& slopes) {
  Mat6 basis;
  Mat6 local = Mat6::Zero();
  local.topLeftCorner<3, 3>() = slopes;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const Mat3 mixed = axes.col(i) * axes.col(j).transpose();
    basis.col(i) = kelvin::fromTensor(axes.col(i) * axes.col(i).transpose());
    basis.col(3 + i) = kelvin::fromTensor(mixed + mixed.transpose()) / kelvin::root2;
    const bool isRepeated = std::abs(in[i] - in[j]) <= 1e-9 * in.norm();
    local(3 + i, 3 + i) = isRepeated ? slopes(i, i) - slopes(i, j) : (out[i] - out[j]) / (in[i] - in[j]);
  }
  return basis * local * basis.transpose();
}

template <class T>
void restoreOrder(Eigen::Matrix<T, 3, 1>& s) {
  for (const int i : {0, 1}) {
    if (s[i] >= s[i + 1]) continue;
    const T pair = (s[i] + s[i + 1]) / 2;
    s[i] = s[i + 1] = pair;
    if (s[0] < s[1] || s[1] < s[2]) s.setConstant(T(s.sum() / 3));
  }
}

/// Raises the last one, two or three values to `least` by plastic extension along their own axes.
template <class T>
void cutOff(Eigen::Matrix<T, 3, 1>& s, double least, double lame, double shearModulus) {
  if (s[2] >= least) return;
  T shortfall = least - s[2];
  for (int count = 1; count < 3; ++count) {
    const T shift = lame * shortfall / (count * lame + 2 * shearModulus);
    if (s[2 - count] + shift >= least) {
      for (int i = 0; i < 3; ++i) s[i] = i < 3 - count ? T(s[i] + shift) : T(least);
      return;
    }
    shortfall += least - s[2 - count];
  }
  s.setConstant(T(least));
}

}  // namespace

Vec3 principalPressures(const Vec6& stress) {
  return -Eigen::SelfAdjointEigenSolver<Mat3>()
              .computeDirect(kelvin::toTensor(stress), Eigen::EigenvaluesOnly)
              .eigenvalues();
}

SoilSurfaces::SoilSurfaces(const SoilHardening& soil, const Strength& strength, const Elasticity& elasticity)
    : curves_(soil, strength),
      shearModulus_(elasticity.shearModulus()),
      bulkModulus_(elasticity.bulkModulus()),
      dilatancy_(strength.dilatancy),
      sinDilatancy_(std::sin(strength.dilatancy)),
      tension_(std::min(strength.tensionCutoff, curves_.attraction())) {}

SoilSurfaces::SoilSurfaces(const Strength& strength, const Elasticity& elasticity)
    : SoilSurfaces(noHardening, strength, elasticity) {}

void SoilSurfaces::hardenInShear(double shearHardening, const Vec3& oldPressures) {
  hardensInShear_ = true;
  shearHardening_ = shearHardening;
  oldMinor_ = oldPressures[2];
  sinDilatancy_ = curves_.mobilisedSinDilatancy(dilatancy_, oldPressures);
}

void SoilSurfaces::addCap(const Cap& cap, double preconsolidation) {
  cap_ = cap;
  preconsolidation_ = preconsolidation;
}

/// The plastic strain is the multiplier times the gradient of (q / aspect)^2 + (p - centre)^2, at the end of the step.
template <class T>
void SoilSurfaces::flowOnCap(Triple<T>& pressures, const Flow<T>& flow) const {
  const T preconsolidation = preconsolidation_ + flow.capGrowth;
  const T centre = cap_->centre(preconsolidation);
  const T compaction = cap_->compaction(preconsolidation_, preconsolidation) / flow.rate;
  const T trialOffset = pressures.sum() / 3 - centre;
  T offset = trialOffset - bulkModulus_ * compaction;
  if (const T least = Cap::leastHardening * (preconsolidation - centre); offset < least) offset = least;
  const T multiplier = compaction / (2 * offset);

  // On an edge, two weights take their mean. The stress ends on the face or the edge that gives the largest q.
  const Vec3 face = cap_->deviatorWeights();
  const Vec3 compressionEdge = face[0] * Vec3(1, -0.5, -0.5);
  const Vec3 extensionEdge = face[2] * Vec3(-0.5, -0.5, 1);
  const T relief = multiplier * (4 * shearModulus_ / (cap_->aspect * cap_->aspect));
  T q = relief * 0;
  for (const Vec3& weights : {face, compressionEdge, extensionEdge}) {
    const T own = (pressures[0] * weights[0] + pressures[1] * weights[1] + pressures[2] * weights[2]) /
                  (1 + relief * weights.squaredNorm());
    if (own > q) q = own;
  }
  for (int i = 0; i < 3; ++i) {
    pressures[i] -= relief * q * face[i];
    if (trialOffset > 0) pressures[i] -= trialOffset - trialOffset / (1 + multiplier * (2 * bulkModulus_));
  }
}

template <class T>
SoilSurfaces::Triple<T> SoilSurfaces::stressAfter(const Triple<T>& trial, const Flow<T>& flow) const {
  Triple<T> s = trial;
  const double lame = bulkModulus_ - shearModulus_ * (2.0 / 3);
  for (int i = 0; i < 3; ++i) s[i] += flow.cone * (lame * sinDilatancy_);
  s[0] -= flow.cone * (shearModulus_ * (1 - sinDilatancy_));
  s[2] += flow.cone * (shearModulus_ * (1 + sinDilatancy_));
  if (flow.capGrowth > 0) flowOnCap(s, flow);
  restoreOrder(s);
  cutOff(s, -tension_, lame, shearModulus_);
  return s;
}

template <class T>
T SoilSurfaces::coneExcess(const Triple<T>& pressures, const Flow<T>& flow) const {
  T limit = curves_.failureDeviator(pressures[2]);
  if (hardensInShear_) {
    const T mobilised = curves_.mobilisedDeviator(T(shearHardening_ + flow.rate * flow.cone), pressures[2]);
    if (mobilised < limit) limit = mobilised;
  }
  return pressures[0] - pressures[2] - limit;
}

/// The cap of Hardening Soil grows with the modulus that it has in the middle of the step.
template <class T>
T SoilSurfaces::preconsolidationAfter(const Triple<T>& pressures, const Flow<T>& flow) const {
  if (!hardensInShear_ || flow.capGrowth == 0) return preconsolidation_ + flow.capGrowth;
  const T middle = (pressures[2] + oldMinor_) / 2;
  return preconsolidation_ +
         flow.capGrowth * curves_.capStiffnessFactor(middle) / curves_.capStiffnessFactor(oldMinor_);
}

bool SoilSurfaces::admits(const Vec3& pressures) const {
  return pressures[2] >= -tension_ && coneExcess<double>(pressures, {0, 0, 1}) <= 0 &&
         (!cap_ || cap_->excess(pressures, preconsolidation_) <= 0);
}

/// No principal value is further than 2 sqrt(J2 / 3) from the mean, and no two are more than 2 sqrt(J2) apart.
bool SoilSurfaces::surelyAdmits(const Vec6& stress) const {
  if (hardensInShear_ || cap_) return false;
  const double widest = kelvin::root2 * kelvin::deviator(stress).norm();
  const double least = -stress.head<3>().mean() - widest / std::numbers::sqrt3;
  return least >= -tension_ && widest <= curves_.failureDeviator(least);
}

std::optional<double> SoilSurfaces::coneMultiplier(const Vec3& trial, double capGrowth) const {
  // The slope on a face of the full cone, with which the first guess is exact there.
  const double sinPhi = curves_.sinFriction();
  const double slope = 2 * shearModulus_ +
                       2 * sinPhi / (1 - sinPhi) * (shearModulus_ + (bulkModulus_ + shearModulus_ / 3) * sinDilatancy_);
  const auto excess = [&](double cone) {
    const Flow<double> flow{cone, capGrowth, rate_};
    return coneExcess(stressAfter(trial, flow), flow);
  };
  return fallingRoot(excess, slope, precision * trial.norm());
}

std::optional<SoilSurfaces::Flow<double>> SoilSurfaces::findFlow(const Vec3& trial) const {
  std::optional<double> cone;
  std::optional<double> capGrowth = 0.0;
  if (cap_) {
    // A failure on the cone ends the search on the cap.
    const auto excess = [&](double growth) {
      cone = coneMultiplier(trial, growth);
      if (!cone) return 0.0;
      const Flow<double> flow{*cone, growth, rate_};
      const Vec3 pressures = stressAfter(trial, flow);
      return cap_->excess(pressures, preconsolidationAfter(pressures, flow));
    };
    // The elastic modulus is typically twice the cap's, so the excess falls three times as fast as the cap grows.
    capGrowth = fallingRoot(excess, 3, 10 * precision * (trial.norm() + preconsolidation_));
  } else {
    cone = coneMultiplier(trial, 0);
  }
  if (!cone || !capGrowth) return std::nullopt;
  return Flow<double>{*cone, *capGrowth, rate_};
}

StressUpdate SoilSurfaces::returnStress(const Vec6& trialStress, ReturnSlopes* slopes) {
  if (slopes != nullptr) *slopes = {};
  if (surelyAdmits(trialStress) || admits(principalPressures(trialStress))) return {trialStress};
  // The closed form loses half its digits where two values meet, as they do at every edge.
  const Eigen::SelfAdjointEigenSolver<Mat3> principal(kelvin::toTensor(trialStress));
  const Vec3 trial = -principal.eigenvalues();
  const Mat3& axes = principal.eigenvectors();
  const auto asStress = [&](const Vec3& pressures) -> Vec6 {
    return -kelvin::fromTensor(axes * pressures.asDiagonal() * axes.transpose());
  };
  const std::optional<Flow<double>> flow = findFlow(trial);
  if (!flow) return StressUpdate::failure();
  const Vec3 s = stressAfter(trial, *flow);
  if (slopes != nullptr) {
    const Eigen::Matrix<double, 3, 4> own = slopesAt(trial, *flow);
    *slopes = {spectralSlope(axes, trial, s, own.leftCols<3>()), asStress(own.col(3))};
  }
  shearHardening_ += rate_ * flow->cone;
  preconsolidation_ = preconsolidationAfter(s, *flow);

  if (s[2] <= -tension_) return {asStress(s), Yielding::Tension};
  const bool canHarden = hardensInShear_ || cap_;
  const bool fails = !canHarden || s[0] - s[2] >= (1 - 1e-9) * curves_.failureDeviator(s[2]);
  return {asStress(s), fails ? Yielding::Shear : Yielding::Hardening};
}

StressUpdate SoilSurfaces::integrateStress(const StrainStep& step, Mat6* tangent) {
  if (tangent == nullptr) return returnStress(step.trialStress(), nullptr);
  ReturnSlopes slopes;
  StressUpdate update = returnStress(step.trialStress(), &slopes);
  *tangent = slopes.byTrial * step.elasticity.tensor();
  return update;
}

/// The cone's multiplier and the cap's growth change with the trial stress so as to keep their own equations true.
Eigen::Matrix<double, 3, 4> SoilSurfaces::slopesAt(const Vec3& trial, const Flow<double>& flow) const {
  using Dual = Eigen::AutoDiffScalar<Eigen::Matrix<double, 6, 1>>;
  const Flow<Dual> dual{Dual(flow.cone, 6, 4), Dual(flow.capGrowth, 6, 5), flow.rate * Dual(1, 6, 3)};
  const Triple<Dual> s = stressAfter<Dual>({Dual(trial[0], 6, 0), Dual(trial[1], 6, 1), Dual(trial[2], 6, 2)}, dual);
  Eigen::Matrix<double, 3, 6> stress;
  for (int i = 0; i < 3; ++i) stress.row(i) = s[i].derivatives();
  Eigen::Matrix<double, 2, 6> equations = Eigen::Matrix<double, 2, 6>::Zero();
  equations.rightCols<2>().setIdentity();
  // At the apex the cone's multiplier no longer matters.
  if (const Dual excess = coneExcess(s, dual); flow.cone > 0 && excess.derivatives()[4] < 0)
    equations.row(0) = excess.derivatives();
  if (flow.capGrowth > 0) equations.row(1) = cap_->excess(s, preconsolidationAfter(s, dual)).derivatives();
  return stress.leftCols<4>() -
         stress.rightCols<2>() * Mat2(equations.rightCols<2>()).inverse() * equations.leftCols<4>();
}

}  // namespace kingpost
