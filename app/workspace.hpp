#pragma once

#include "solver/analyses/runner.hpp"

namespace kingpost {

/// Within one process, it is equal for definitions that give the same mesh.
std::string meshRecipe(const ModelDefinition& definition);

/// What one process keeps from case to case: the last mesh and the last linear solution.
class Workspace {
 public:
  /// Makes the definition's mesh, unless that is the last one.
  void mesh(const ModelDefinition& definition, Reporter& reporter);
  Model build(const ModelDefinition& definition, Reporter& reporter);
  /// Gives the linearFingerprint of the case that it has just built, so that work on an equal one is not done again.
  void expectInputs(const std::string& fingerprint);
  const std::string& hashOfMesh() const { return hashOfMesh_; }
  int meshings() const { return meshings_; }
  SolutionCache& solutions() { return solutions_; }

 private:
  std::string recipe_;
  Mesh mesh_;
  std::string hashOfMesh_;
  int meshings_ = 0;
  SolutionCache solutions_;
};

}  // namespace kingpost
