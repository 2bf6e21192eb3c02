#pragma once

#include "solver/fem/assembler.hpp"
#include "solver/groups/body.hpp"
#include "solver/linalg/eigen_solver.hpp"
#include "solver/linalg/ritz_basis.hpp"
#include "solver/results/results.hpp"

namespace kingpost {

/// The costly results of the last linear solution, which outlive a model. Each is reused exactly when the matrices
/// that it was made from come out the same. Where `inputs` shows beforehand that they will, they are not assembled.
struct SolutionCache {
  struct Dynamics {
    SymmetricMatrix mass;
    std::string key;  ///< That of the system whose mass it is.
    std::optional<EigenSolver> eigen;
    Modes iterated;  ///< Those that were found without a factor.
    Matrix ritzLoads;
    std::optional<RitzBasis> ritz;
  };

  /// Stands for all that a linear analysis of the finished model depends on. It is empty where that is not known.
  std::string inputs;
  std::map<std::string, Results> peaks;  ///< The combined modes of each spectrum analysis with those inputs.

  std::string key;  ///< That of the system whose stiffness it has.
  SymmetricMatrix stiffness;
  std::unique_ptr<LinearSolver> solver;
  std::map<MassKind, Dynamics> dynamics;
  int orderings = 0;
  int factorisations = 0;
  int modeSolutions = 0;
};

/// A body's stiffness about its present state, under one set of supports, with a solver for it.
class LinearSystem {
 public:
  /// `imposedDofs` are fixed besides the supports. Throws an AnalysisError if the model can move freely.
  /// It does not start unless there is memory for its solver and for `modes` modes. `inputs` is that of the cache if
  /// that describes this body, and else empty.
  LinearSystem(std::shared_ptr<const Body> body, const Conditions& conditions, std::vector<int> imposedDofs, int modes,
               const std::string& inputs, SolutionCache& cache, Reporter& reporter);

  const Body& body() const { return *body_; }
  const Model& model() const { return body_->model(); }
  const Conditions& conditions() const { return conditions_; }
  const std::vector<int>& imposedDofs() const { return imposedDofs_; }
  const Equations& equations() const { return equations_; }
  const SymmetricMatrix& stiffness() const { return cache_.stiffness; }
  const SymmetricMatrix& mass(MassKind kind) { return dynamics(kind).mass; }

  /// Displacements of all equations, zero at the fixed ones, under forces on all equations.
  Matrix solve(const Matrix& forces) const;
  /// The least factors on a load at which `softening`, its geometric stiffness with the sign changed, takes all
  /// stiffness.
  Modes bucklingModes(const SymmetricMatrix& softening, Index count, Reporter& reporter) const;
  /// Shapes cover all equations.
  Modes eigenModes(MassKind kind, Index count, Reporter& reporter);
  Modes ritzModes(MassKind kind, const Matrix& loads, Index count, Reporter& reporter);

 private:
  SolutionCache::Dynamics& dynamics(MassKind kind);
  Matrix padded(const Matrix& unknowns) const;
  /// The lowest modes if they can be found without a factor. Otherwise the solver has one afterwards.
  std::optional<Modes> iterateOrFactorise(const SymmetricMatrix& mass, Index count, const Matrix& known,
                                          Reporter& reporter) const;

  std::shared_ptr<const Body> body_;
  Conditions conditions_;
  std::vector<int> imposedDofs_;
  Equations equations_;
  std::string key_;  ///< Equal for systems that are known to have the same matrices, or else empty.
  SolutionCache& cache_;
  std::vector<MassKind> currentMasses_;
};

/// The memory that an analysis of so many modes takes besides its matrices.
inline double bytesOfModes(int modes, const Equations& equations) {
  return 6 * 8.0 * std::min(modes, equations.unknowns()) * equations.count();
}

}  // namespace kingpost
