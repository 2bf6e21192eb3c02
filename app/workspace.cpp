#include "app/workspace.hpp"

#include <fmt/core.h>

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

namespace {

/// Gmsh's groups of surfaces often only name a face, but every plate and beam of a Nastran model is structure.
void warnOfIdleProperties(const ModelDefinition& definition, const Mesh& mesh, Reporter& reporter) {
  const auto* file = std::get_if<MeshFile>(&definition.meshSource);
  if (file == nullptr || !isNastranFile(file->path)) return;
  Names idle;
  for (const Group& group : mesh.groups) {
    const auto takesIt = [&](const Part& part) {
      return contains(part.groups, group.name) || contains(part.groups, std::to_string(group.number));
    };
    if (group.dimension < 3 && std::none_of(definition.parts.begin(), definition.parts.end(), takesIt))
      idle.push_back(group.name);
  }
  if (!idle.empty())
    reporter.warn(fmt::format("{}: the plates or beams of these properties have no part, so they are no structure: {}",
                              file->where, join(idle)));
}

}  // namespace

Model Workspace::build(const ModelDefinition& definition, Reporter& reporter) {
  mesh(definition, reporter);
  reporter.step("checking the model");
  warnOfIdleProperties(definition, mesh_, reporter);
  return buildModel(definition, mesh_, reporter);
}

}  // namespace kingpost
