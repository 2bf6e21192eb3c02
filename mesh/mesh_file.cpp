#include "mesh/mesh_file.hpp"

#include <gmsh.h>

#include <regex>
#include <set>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "mesh/gmsh_process.hpp"
#include "mesh/med_file.hpp"
#include "mesh/msh_groups.hpp"
#include "mesh/msh_text.hpp"
#include "mesh/nastran_file.hpp"
#include "mesh/unv_file.hpp"

namespace kingpost {
namespace {

/// Gmsh runs as a script whatever does not start like a mesh, and also any NAME.msh.opt beside it.
/// So it is given a checked copy that lies alone in a private folder.
Mesh readMsh(const MeshFile& file, const std::string& where) {
  const std::string content = checkedMsh(readFile(file.path, file.where), where);
  const TemporaryFolder folder;
  const Path copy = folder.path() / "mesh.msh";
  writeFile(copy, content);
  Mesh mesh = meshWithGmsh(where, [&] { gmsh::open(copy.string()); });
  restoreGroups(mesh, content);
  if (file.order) setOrder(mesh, *file.order);
  return mesh;
}

/// Gmsh's own readers of the other formats pass over what they do not know without a word, and not every build has
/// them.
Mesh readMeshData(const MeshFile& file, const std::string& where) {
  const std::string extension = lowerCase(file.path.extension().string());
  const auto text = [&] {
    auto decoded = decodeText(readFile(file.path, file.where));
    if (!decoded) reject(where, "this is not a text file, which a {} file must be", extension);
    return std::move(*decoded);
  };
  if (extension == ".msh") return readMsh(file, where);
  if (extension == ".med") return readMed(file, where);
  if (extension == ".unv") return parseUnv(text(), file, where);
  if (isNastranFile(file.path)) return parseNastran(text(), file, where);
  reject(where, "a mesh must be a Gmsh .msh file or a .geo script, or a .med, .unv, .bdf or .nas file");
}

bool hasElements(int dimension) {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, dimension);
  return !types.empty();
}

Mesh runScript(const MeshFile& file, const std::string& where) {
  const std::string script = readTextFile(file.path, file.where);
  std::string definitions;
  for (const auto& [name, value] : file.parameters) {
    if (script.find(name) == std::string::npos) reject(where, "the script does not use the parameter '{}'", name);
    definitions += fmt::format("{} = {:.17g};\n", name, value);
  }
  const double halvings = file.refinement > 1 && isRefinedBySplitting(file) ? std::log2(file.refinement) : 0;
  if (halvings != std::round(halvings))
    reject(where, "its elements can only be split in two, so 'refinement' must be 2, 4, 8 or the like");
  const TemporaryFolder folder;
  const Path prelude = folder.path() / "parameters.geo";
  writeFile(prelude, definitions);
  const Path mended = mendedScript(file.path, folder.path(), file.where);
  return meshWithGmsh(where, [&] {
    gmsh::open(prelude.string());
    gmsh::merge(mended.string());
    const int dimension = gmsh::model::getDimension();
    if (dimension < 1) return;
    const int order = file.order.value_or(2);
    gmsh::option::setNumber("Mesh.SecondOrderIncomplete", 1);
    gmsh::option::setNumber("Mesh.ElementOrder", order);
    // A script may mesh by itself, and then refine.
    if (!hasElements(dimension)) {
      double factor = 1;
      gmsh::option::getNumber("Mesh.MeshSizeFactor", factor);
      if (halvings == 0) gmsh::option::setNumber("Mesh.MeshSizeFactor", factor / file.refinement);
      gmsh::model::mesh::generate(dimension);
      if (halvings == 0) return;
    }
    gmsh::model::mesh::setOrder(1);
    for (int i = 0; i < halvings; ++i) gmsh::model::mesh::refine();
    gmsh::model::mesh::setOrder(order);
  });
}

void addToGmsh(const Mesh& mesh) {
  struct Block {
    std::vector<std::size_t> tags;
    std::vector<std::size_t> nodes;
  };
  std::map<std::pair<int, int>, std::map<int, Block>> entities;
  for (const Cell& cell : mesh.cells) {
    Block& block = entities[{cell.dimension(), cell.entity}][topology(cell.type).gmshType];
    block.tags.push_back(cell.tag);
    for (const int node : cell.nodes) block.nodes.push_back(node + 1);
  }
  std::vector<bool> added(mesh.points.size());
  for (const auto& [id, blocks] : entities) {
    gmsh::model::addDiscreteEntity(id.first, id.second);
    for (const auto& [type, block] : blocks) {
      std::vector<std::size_t> tags;
      std::vector<double> xyz;
      for (const std::size_t tag : block.nodes) {
        if (added[tag - 1]) continue;
        added[tag - 1] = true;
        tags.push_back(tag);
        xyz.insert(xyz.end(), mesh.points[tag - 1].begin(), mesh.points[tag - 1].end());
      }
      gmsh::model::mesh::addNodes(id.first, id.second, tags, xyz);
    }
  }
  for (const auto& [id, blocks] : entities) {
    for (const auto& [type, block] : blocks) {
      gmsh::model::mesh::addElementsByType(id.second, type, block.tags, block.nodes);
    }
  }
  for (const Group& group : mesh.groups) {
    std::set<int> members;
    for (const int cell : group.cells) members.insert(mesh.cells[cell].entity);
    gmsh::model::addPhysicalGroup(group.dimension, {members.begin(), members.end()}, group.number);
    gmsh::model::setPhysicalName(group.dimension, group.number, group.name);
  }
}

/// A script without its comments and its strings.
std::string commandsOf(const std::string& script) {
  const std::array<std::pair<std::string, std::string>, 3> passages = {{{"//", "\n"}, {"/*", "*/"}, {"\"", "\""}}};
  std::string commands;
  for (std::size_t at = 0; at < script.size();) {
    const auto* passage = std::find_if(passages.begin(), passages.end(), [&](const auto& marks) {
      return std::string_view(script).substr(at).starts_with(marks.first);
    });
    if (passage == passages.end()) {
      commands += script[at++];
    } else {
      commands += ' ';
      at = std::min(script.find(passage->second, at + passage->first.size()), script.size()) + passage->second.size();
    }
  }
  return commands;
}

}  // namespace

bool isRefinedBySplitting(const MeshFile& file) {
  static const std::regex fixesElements(R"(\b(Transfinite|Layers|Merge)\b|\bMesh\s+[123]\b)");
  for (const Path& path : filesOfMesh(file.path, file.where)) {
    if (isMeshScript(path) && std::regex_search(commandsOf(readTextFile(path, file.where)), fixesElements)) return true;
  }
  return false;
}

Mesh loadMesh(const MeshFile& file) {
  const std::string where = file.where + ": " + file.path.string();
  const bool isScript = isMeshScript(file.path);
  if (!isScript && file.refinement != 1) reject(where, "only a .geo script or a template can be refined");
  Mesh mesh = isScript ? runScript(file, where) : readMeshData(file, where);
  for (Vec3& point : mesh.points) point *= file.unit;
  return mesh;
}

std::string formatMsh(const Mesh& mesh) {
  const TemporaryFolder folder;
  const Path file = folder.path() / "mesh.msh";
  return runGmsh("saving the mesh", [&] {
    addToGmsh(mesh);
    gmsh::option::setNumber("Mesh.Binary", 1);
    gmsh::write(file.string());
    return readFile(file, "saving the mesh");
  });
}

}  // namespace kingpost
