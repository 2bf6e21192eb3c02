#pragma once

#include "base/reporter.hpp"
#include "solver/groups/body.hpp"
#include "solver/linalg/coupled_solver.hpp"

namespace kingpost {

class NodePatch;

/// Finds the step du at whose end the residual r = loads - internal forces(du) - dynamic stiffness * du is zero at the
/// unknowns. Vectors are over all equations.
///
/// The preconditioner, a positive definite approximation of the tangent, is factorised at intervals, and quasi-Newton
/// updates correct it. An iteration costs one solve and one stress update, and the true tangent may be unsymmetric or
/// singular.
class Equilibrium {
 public:
  enum class Outcome {
    Converged,
    Unsettled,  ///< Near enough to equilibrium to be committed, and to iterate again from there.
    Overshot,   ///< It has moved too far to be committed, so the iterations start again from half of the movement.
    Diverged
  };
  /// Conditions that depend on the step which is being sought.
  using ConditionsOfStep = std::function<Conditions(const Vector&)>;

  /// Throws an AnalysisError if the body can move freely even while elastic.
  /// `dynamicStiffness` is a stiffness against each step alone, such as inertia and damping give.
  Equilibrium(const Body& body, const Equations& equations, const Conditions& conditions, double tolerance,
              const SymmetricMatrix& dynamicStiffness = {}, const std::optional<PoreCoupling>& water = std::nullopt);

  /// Moves the fixed equations as `imposed` has them, and the others as the current matrix says.
  Vector linearResponse(const Vector& imposed) const;

  /// `step` holds a guess and the fixed equations' movement, and takes the result. `travelled` is the size of the
  /// displacements before the step, which scales the displacement error. If `isLast`, the iterations continue beyond
  /// the tolerance while they converge quickly.
  Outcome solve(const Body& body, const Vector& loads, const ConditionsOfStep& conditionsOf, double travelled,
                bool isLast, Vector& step);

  /// Solves a step and commits it, or else leaves the body as it was. `step` comes as a guess and leaves as the whole
  /// movement.
  bool advance(Body& body, const Vector& loads, const ConditionsOfStep& conditionsOf, const Vector& travelled,
               bool isLast, Vector& step);
  bool advance(Body& body, const Vector& loads, const Conditions& conditions, const Vector& travelled, bool isLast,
               Vector& step) {
    return advance(
        body, loads, [&](const Vector&) { return conditions; }, travelled, isLast, step);
  }

  /// A step that fails with one method is no proof of collapse. Returns false if all have been tried since the last
  /// step that converged, or if the iterations are BFGS.
  bool turnToNextMethod();
  void turnToUsualMethod();
  bool usesNewton() const { return method_ == Method::Newton; }

  /// Multiplies the dynamic stiffness. With a dynamic stiffness, static stability is not checked.
  void scaleDynamicStiffness(double factor) { dynamicFactor_ = factor; }
  /// Adds a measure of the error, which is given the correction that is still to come. It turns BFGS off.
  void alsoJudgeBy(std::function<double(const Vector&)> measure) {
    furtherError_ = std::move(measure);
    usesBfgs_ = false;
  }
  /// Makes the next step start with a new factor.
  void expireFactor() { hasExpired_ = true; }
  /// Takes the stiffness with which the body would unload.
  void unload(const Body& body, const Conditions& conditions);

  Vector expand(const Vector& step) const { return equations_.expansion() * step; }
  /// The largest translation, or the largest that a rotation gives within its elements.
  double sizeOfStep(const Vector& step) const;
  int iterations() const { return iterations_; }
  /// Says so, once, if the iterative solver has given way to the direct one, or a solver has failed on Newton's matrix.
  void announceStall(Reporter& reporter);
  /// How many steps have been given up because a stress return did not converge.
  int failedReturns() const { return failedReturns_; }
  /// The step that these forces would give with the current matrix.
  Vector stepUnder(const Vector& forces) const;
  void tighten(double factor) { tolerance_ /= factor; }

 private:
  enum class Method {
    Usual,
    /// The same iterations in more rounds, for soil that softens and slides some way before it is held.
    Patient,
    /// Factorises nearly the true tangent in every second iteration. That costs about ten times as much, but follows a
    /// mechanism which only a far softer part holds.
    Newton
  };

  /// The greatest measures of yielding over all iterates of a step. An iterate that happens to fall just short of
  /// yielding must still be judged by these measures.
  struct YieldingZone {
    Vector area;
    Vector force;
    double energy = 0;
    double memberEnergy = 0;
  };

  /// On the unknowns.
  Vector residual(const Body& body, const Vector& loads, const Conditions& conditions, const Vector& step,
                  YieldingZone& zone) const;
  void assembleAt(const Body& body, const Conditions& conditions, const Vector& step, double floor);
  /// Factorises the matrix with as little added to its diagonal as makes the matrix positive definite.
  void factoriseShifted();
  void refresh(const Body& body, const Conditions& conditions, const Vector& step);
  bool isRefreshDue(int iteration) const;
  /// BFGS iterations towards lower energy. They pass through a snap-through, where Newton's method could stop at an
  /// unstable equilibrium.
  Outcome descend(const Body& body, const Vector& loads, const Conditions& conditions, bool isLast, Vector& step);
  bool isStable(const Body& body, const Conditions& conditions, const Vector& step);
  static Vector nodalErrorsOf(const YieldingZone& zone, const Vector& residual);
  /// The nodes that keep a step from converging, if they are few.
  std::optional<NodePatch> patchOfLaggards(const YieldingZone& zone, const Vector& residual, const Vector& correction,
                                           const Vector& direction, double travelled) const;
  double workErrorOf(const YieldingZone& zone, const Vector& residual, const Vector& step) const;
  double errorOf(const YieldingZone& zone, const Vector& residual, const Vector& correction, const Vector& direction,
                 double travelled) const;

  const Equations& equations_;
  double tolerance_;
  double referenceLength_;  ///< A quarter of the model's diagonal. Divergence and round-off are judged by this length.
  Vector isTranslation_;
  Vector levers_;  ///< For each equation, the factor that turns its value into a length.
  SymmetricMatrix dynamicStiffness_;
  SymmetricMatrix matrix_;
  std::unique_ptr<LinearSolver> solver_;
  std::function<double(const Vector&)> furtherError_;
  bool usesBfgs_;
  Method method_ = Method::Usual;
  int failedMethods_ = 0;    ///< Since the last step that converged.
  std::string solverError_;  ///< From Newton's method, and not yet announced.
  bool hasExpired_ = false;
  bool hasFailed_ = false;  ///< In any step.
  bool hasAnnouncedStall_ = false;
  double dynamicFactor_ = 1;
  double shift_ = 0;
  int iterations_ = 0;
  int refreshedAt_ = 0;
  int failedReturns_ = 0;
};

}  // namespace kingpost
