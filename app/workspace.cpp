#include "app/workspace.hpp"

#include "io/case/fingerprint.hpp"
#include "mesh/nastran_file.hpp"
#include "solver/model/build.hpp"

namespace kingpost {

std::string meshRecipe(const ModelDefinition& definition) {
  // Copies of a script in two folders include different files.
  const auto* file = std::get_if<MeshFile>(&definition.meshSource);
  return meshFingerprint(definition) + (file == nullptr ? "" : file->path.string());
}

void Workspace::mesh(const ModelDefinition& definition, Reporter& reporter) {
  const std::string recipe = meshRecipe(definition);
  if (recipe == recipe_) return;
  reporter.step("meshing");
  const auto& source = definition.meshSource;
  recipe_.clear();
  mesh_ = Mesh();
  if (const auto* basement = std::get_if<Basement>(&source)) mesh_ = meshBasement(*basement);
  if (const auto* wall = std::get_if<PlateWall>(&source)) mesh_ = meshPlateWall(*wall);
  if (const auto* file = std::get_if<MeshFile>(&source)) {
    mesh_ = loadMesh(*file);
    warnOfNastranFile(*file, reporter);
  }
  hashOfMesh_ = meshHash(mesh_);
  recipe_ = recipe;
  ++meshings_;
}

void Workspace::expectInputs(const std::string& fingerprint) {
  const std::string inputs = fingerprint + hashOfMesh_;
  if (inputs != solutions_.inputs) solutions_.peaks.clear();
  solutions_.inputs = inputs;
}

Model Workspace::build(const ModelDefinition& definition, Reporter& reporter) {
  mesh(definition, reporter);
  reporter.step("checking the model");
  return buildModel(definition, mesh_, reporter);
}

}  // namespace kingpost
