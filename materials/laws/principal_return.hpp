#pragma once

#include "materials/law.hpp"
#include "materials/laws/hardening_curves.hpp"

namespace kingpost {

/// Compression is positive, and the largest comes first.
Vec3 principalPressures(const Vec6& stress);

/// The derivatives of a returned stress.
struct ReturnSlopes {
  /// By the logarithm of a factor on both elastic moduli, which also scales `elasticIncrement`. The return depends only
  /// on the ratio of the hardening rate to those moduli.
  Vec6 byLogStiffness(const Vec6& elasticIncrement) const { return byTrial * elasticIncrement - byLogRate; }

  Mat6 byTrial = Mat6::Identity();
  Vec6 byLogRate = Vec6::Zero();  ///< By the logarithm of the hardening rate.
};

/// The Mohr-Coulomb cone with its tension cut-off. Hardening Soil adds the cone's growth and a cap, and Soft Soil a
/// cap. Stresses are principal values with compression positive, the largest first.
///
/// Given the cone's multiplier and the cap's growth, the stress follows in closed form: flow on an edge is flow on a
/// face followed by averaging the values that have crossed, and the cut-off is a projection. So each of the two is the
/// root of one falling function, and no search among faces, edges and apex can go astray.
class SoilSurfaces {
 public:
  SoilSurfaces(const SoilHardening& soil, const Strength& strength, const Elasticity& elasticity);
  /// A cone that does not harden.
  SoilSurfaces(const Strength& strength, const Elasticity& elasticity);

  /// The dilatancy is then the one that is mobilised at the start of the step.
  void hardenInShear(double shearHardening, const Vec3& oldPressures);
  void addCap(const Cap& cap, double preconsolidation);
  /// A factor on the hardening of both surfaces.
  void setHardeningRate(double rate) { rate_ = rate; }

  /// A backward Euler step. It leaves the hardening at its new values.
  StressUpdate returnStress(const Vec6& trialStress, ReturnSlopes* slopes);
  /// The same with the step's own elasticity.
  StressUpdate integrateStress(const StrainStep& step, Mat6* tangent);
  double shearHardening() const { return shearHardening_; }
  double preconsolidation() const { return preconsolidation_; }

 private:
  template <class T>
  using Triple = Eigen::Matrix<T, 3, 1>;
  /// The unknowns of a return.
  template <class T>
  struct Flow {
    T cone;       ///< Its plastic multiplier.
    T capGrowth;  ///< Of the preconsolidation pressure, with the modulus that the cap has at the start.
    T rate;       ///< The hardening rate. It is known, and stands here for its derivative.
  };

  bool admits(const Vec3& pressures) const;
  /// A cheaper test, without the principal values, which most elastic points pass.
  bool surelyAdmits(const Vec6& stress) const;
  /// There is no result if it does not converge.
  std::optional<Flow<double>> findFlow(const Vec3& trial) const;
  std::optional<double> coneMultiplier(const Vec3& trial, double capGrowth) const;

  template <class T>
  Triple<T> stressAfter(const Triple<T>& trial, const Flow<T>& flow) const;
  template <class T>
  void flowOnCap(Triple<T>& pressures, const Flow<T>& flow) const;
  template <class T>
  T coneExcess(const Triple<T>& pressures, const Flow<T>& flow) const;
  template <class T>
  T preconsolidationAfter(const Triple<T>& pressures, const Flow<T>& flow) const;
  /// By the three trial values, and by the logarithm of the rate.
  Eigen::Matrix<double, 3, 4> slopesAt(const Vec3& trial, const Flow<double>& flow) const;

  HardeningCurves curves_;
  double shearModulus_;
  double bulkModulus_;
  double dilatancy_;
  double sinDilatancy_;
  double tension_;
  bool hardensInShear_ = false;
  std::optional<Cap> cap_;
  double shearHardening_ = 0;
  double preconsolidation_ = 0;
  double oldMinor_ = 0;
  double rate_ = 1;
};

}  // namespace kingpost
