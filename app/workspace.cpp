#include "app/workspace.hpp"

#include "io/case/fingerprint.hpp"
#include "solver/model/build.hpp"

namespace kingpost {

Model Workspace::build(const ModelDefinition& definition, Reporter& reporter) {
  const std::string fingerprint = meshFingerprint(definition);
  if (fingerprint != meshFingerprint_) {
    reporter.step("meshing");
    const auto* basement = std::get_if<Basement>(&definition.meshSource);
    const auto* file = std::get_if<MeshFile>(&definition.meshSource);
    mesh_ = basement != nullptr ? meshBasement(*basement) : (file != nullptr ? loadMesh(*file) : Mesh());
    meshFingerprint_ = fingerprint;
    ++meshings_;
  }
  reporter.step("checking the model");
  return buildModel(definition, mesh_, reporter);
}

}  // namespace kingpost
