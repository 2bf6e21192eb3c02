#include "solver/model/stability.hpp"

#include "base/disjoint_sets.hpp"
#include "base/errors.hpp"
#include "solver/linalg/dense.hpp"

namespace kingpost {
namespace {

/// A basis of the motions x whose Rayleigh quotient x' energy x / x' reference x is below `noStiffness`.
Matrix freeMotions(const Matrix& energy, const Matrix& reference) {
  const SymmetricEigen sizes = symmetricEigen(reference);
  const Index moving = (sizes.values.array() > 1e-20 * sizes.values[0]).count();
  const Matrix unit =
      sizes.vectors.leftCols(moving) * sizes.values.head(moving).cwiseSqrt().cwiseInverse().asDiagonal();
  const SymmetricEigen energies = symmetricEigen(innerProducts(unit, product(energy, unit)));
  return product(unit, energies.vectors.rightCols((energies.values.array() < noStiffness).count()));
}

/// Names the `count` directions that some vectors span, by the global axes as far as those serve.
std::string nameDirections(const Matrix& vectors, Index count) {
  const Matrix basis = symmetricEigen(product(vectors, vectors.transpose())).vectors.leftCols(count);
  Matrix projector = product(basis, basis.transpose());
  Names names;
  for (int axis = 0; axis < 3; ++axis) {
    if (projector(axis, axis) < 1 - 1e-6) continue;
    names.emplace_back(1, "xyz"[axis]);
    projector(axis, axis) = 0;
  }
  const Matrix oblique = symmetricEigen(projector).vectors;
  for (Index k = 0; sizeOf(names) < count; ++k) names.push_back(formatDirection(oblique.col(k)));
  return join(names, " and ");
}

std::string nameParts(const Model& model, const std::vector<bool>& movingNodes) {
  Names names;
  for (const ModelElement& element : model.elements) {
    const std::string& name = model.definition.parts[element.part].name;
    const bool moves =
        std::any_of(element.cell.nodes.begin(), element.cell.nodes.end(), [&](int n) { return movingNodes[n]; });
    if (moves && !contains(names, name)) names.push_back(name);
  }
  return fmt::format("{} '{}'", names.size() == 1 ? "part" : "parts", join(names, "', '"));
}

/// Each connected piece of the model that can move as a rigid body.
Names explainRigidMotions(const SymmetricMatrix& stiffness, const Vector& diagonal, const Model& model,
                          const Equations& equations) {
  const int size = equations.unknowns();
  DisjointSets connected(size);
  for (int j = 0; j < size; ++j) {
    for (SymmetricMatrix::InnerIterator entry(stiffness, j); entry; ++entry)
      connected.unite(static_cast<int>(entry.row()), j);
  }
  std::map<int, std::vector<int>> pieces;
  for (int j = 0; j < size; ++j) pieces[connected.find(j)].push_back(j);
  const auto nodeOf = [&](int equation) { return model.nodeOfDof(equations.dofOf(equation)); };

  Matrix rigid = Matrix::Zero(size, 6);
  std::map<int, Vec3> centres;
  for (const auto& [id, members] : pieces) {
    Box box;
    for (const int j : members) box.extend(model.mesh.points[nodeOf(j)]);
    centres[id] = box.center();
    const double length = std::max(box.diagonal().norm(), model.tolerance());
    for (const int j : members) {
      Mat6 motion = Mat6::Identity();
      motion.topRightCorner<3, 3>() = -skew(model.mesh.points[nodeOf(j)] - box.center());
      motion.rightCols<3>() /= length;
      rigid.row(j) = motion.row(model.componentOf(equations.dofOf(j)));
    }
  }
  const Matrix forces = multiply(stiffness, rigid);

  Names findings;
  for (const auto& [id, members] : pieces) {
    const Matrix rigidMotions = rigid(members, Eigen::all);
    const Matrix energy = innerProducts(rigidMotions, Matrix(forces(members, Eigen::all)));
    const Matrix reference = innerProducts(rigidMotions, Matrix(diagonal(members).asDiagonal() * rigidMotions));
    const Matrix all = freeMotions(energy, reference);
    if (all.cols() == 0 || findings.size() == 5) continue;
    const Matrix slides = freeMotions(energy.topLeftCorner(3, 3), reference.topLeftCorner(3, 3));
    Names motions;
    if (slides.cols() > 0) motions.push_back("translation along " + nameDirections(slides, slides.cols()));
    if (all.cols() > slides.cols())
      motions.push_back("rotation about " +
                        nameDirections(all.bottomRows(3), std::min<Index>(3, all.cols() - slides.cols())));
    std::vector<bool> moving(model.mesh.points.size());
    for (const int j : members) moving[nodeOf(j)] = true;
    findings.push_back(fmt::format("nothing holds {} around {} against {}", nameParts(model, moving),
                                   formatPoint(centres[id]), join(motions, ", or ")));
  }
  return findings;
}

std::string explainMechanism(LinearSolver& factor, SymmetricMatrix stiffness, const Vector& diagonal,
                             const Model& model, const Equations& equations) {
  constexpr double diagonalShift = 1e-11;  // Lets the singular matrix be factorised.
  for (Index j = 0; j < diagonal.size(); ++j) stiffness.coeffRef(j, j) += diagonalShift * diagonal[j];
  if (!factor.prepare(stiffness)) return "its stiffness is not positive";
  const Vector motion = softestMotion(factor, diagonal, 8).cwiseAbs();
  std::vector<bool> moving(model.mesh.points.size());
  Index largest = 0;
  const double peak = motion.maxCoeff(&largest);
  for (int j = 0; j < motion.size(); ++j) {
    if (motion[j] > 0.5 * peak) moving[model.nodeOfDof(equations.dofOf(j))] = true;
  }
  const int dof = equations.dofOf(static_cast<int>(largest));
  const int node = model.nodeOfDof(dof);
  return fmt::format(
      "{} can move freely, most of all in {} at {}; look for solids joined only at a node or an edge, too many "
      "releases, or stiffnesses that differ by more than 1e13",
      nameParts(model, moving), dofNames()[model.componentOf(dof)], formatPoint(model.mesh.points[node]));
}

}  // namespace

bool factoriseForRefinement(Cholesky& factor, const SymmetricMatrix& stiffness) {
  constexpr double largestSolveError = 0.02;
  return factor.size() > 0 && factor.prepareInSinglePrecision(stiffness) &&
         factor.refinementConverges(stiffness, largestSolveError);
}

void prepareOrExplain(LinearSolver& solver, const SymmetricMatrix& stiffness, const Model& model,
                      const Equations& equations) {
  if (equations.unknowns() == 0) return;
  if (!stiffness.coeffs().allFinite()) throw AnalysisError("the stiffness overflows; check the moduli and sizes");
  Vector diagonal = stiffness.diagonal().head(equations.unknowns());
  constexpr double emptyRowRatio = 1e-20;
  const bool hasEmptyRow = diagonal.minCoeff() <= emptyRowRatio * diagonal.maxCoeff();
  diagonal = diagonal.cwiseMax(emptyRowRatio * diagonal.maxCoeff()).cwiseMax(1e-200);
  if (!hasEmptyRow && solver.prepare(stiffness) && solver.isRegular(stiffness)) return;
  const Names loose = explainRigidMotions(stiffness, diagonal, model, equations);
  if (!loose.empty()) throw AnalysisError("the model is not fully supported: " + join(loose, "; "));
  throw AnalysisError("the model is a mechanism: " + explainMechanism(solver, stiffness, diagonal, model, equations));
}

}  // namespace kingpost
