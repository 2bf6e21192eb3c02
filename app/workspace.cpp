#include "app/workspace.hpp"

#include "io/case/fingerprint.hpp"
#include "solver/model/build.hpp"

namespace kingpost {

Model Workspace::build(const ModelDefinition& definition, Reporter& reporter) {
  const std::string fingerprint = meshFingerprint(definition);
  if (fingerprint != meshFingerprint_) {
    reporter.step("meshing");
    const auto& source = definition.meshSource;
    meshFingerprint_.clear();
    mesh_ = Mesh();
    if (const auto* basement = std::get_if<Basement>(&source)) mesh_ = meshBasement(*basement);
    if (const auto* wall = std::get_if<PlateWall>(&source)) mesh_ = meshPlateWall(*wall);
    if (const auto* file = std::get_if<MeshFile>(&source)) mesh_ = loadMesh(*file);
    meshFingerprint_ = fingerprint;
    ++meshings_;
  }
  reporter.step("checking the model");
  return buildModel(definition, mesh_, reporter);
}

}  // namespace kingpost
