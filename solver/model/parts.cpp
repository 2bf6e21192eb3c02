#include "solver/model/parts.hpp"

#include <numeric>

#include "base/errors.hpp"
#include "base/sorted.hpp"

namespace kingpost {
namespace {

void rejectVolumesWithoutPart(const Model& model, const std::vector<int>& partOfCell) {
  const Mesh& mesh = model.mesh;
  for (int c = 0; c < sizeOf(mesh.cells); ++c) {
    if (mesh.cells[c].dimension() != 3 || partOfCell[c] >= 0) continue;
    const Names groups = groupsOfCell(mesh, c);
    reject(model.definition.where, "volume {} at {} has no part: {} (groups present: {})", mesh.cells[c].entity,
           formatPoint(centreOf(mesh, mesh.cells[c])),
           groups.empty() ? "put it in a physical group, or use group = \"*\"" : "add [parts." + groups[0] + "]",
           mesh.groups.empty() ? "none" : join(namesOf(mesh.groups)));
  }
}

/// Makes each curve of a part one element from end to end.
void mergeIntoBars(Mesh& mesh, const Part& part, Reporter& reporter) {
  std::map<int, int> linesAtNode;
  for (const Cell& cell : mesh.cells) {
    for (int end = 0; end < 2 && cell.dimension() == 1; ++end) ++linesAtNode[cell.nodes[end]];
  }
  std::map<int, std::vector<int>> curves;
  for (const int c : cellsOfGroups(mesh, part.groups, 1, part.where)) curves[mesh.cells[c].entity].push_back(c);
  for (const auto& [entity, cells] : curves) {
    std::map<int, int> uses;
    for (const int c : cells) {
      for (const int end : {0, 1}) ++uses[mesh.cells[c].nodes[end]];
    }
    for (const auto& [node, count] : uses) {
      if (count == 2 && linesAtNode[node] > 2)
        reporter.warn(fmt::format(
            "{}: a bar passes another line at {} without being joined to it; to join them, end its curve there",
            part.where, formatPoint(mesh.points[node])));
    }
    std::erase_if(uses, [](const auto& use) { return use.second != 1; });
    if (uses.size() != 2) reject(part.where, "curve {} must have two ends to be a bar", entity);
    mesh.cells[cells[0]].type = CellType::Line2;
    mesh.cells[cells[0]].nodes = {uses.begin()->first, uses.rbegin()->first};
    const std::vector<int>& merged = cells;
    for (Group& group : mesh.groups) std::erase_if(group.cells, [&](int c) { return positionOf(merged, c) > 0; });
  }
}

}  // namespace

std::vector<int> elementsOfGroups(const Model& model, const Names& names, const std::string& where) {
  std::vector<int> elements;
  for (const std::string& name : names) {
    const std::size_t before = elements.size();
    const Part* part = findNamed(model.definition.parts, name);
    const std::vector<int> cells =
        part != nullptr ? std::vector<int>() : cellsOfGroups(model.mesh, {name}, std::nullopt, where);
    for (int e = 0; e < sizeOf(model.elements); ++e) {
      if (&model.partOf(e) == part || std::binary_search(cells.begin(), cells.end(), model.elements[e].meshCell))
        elements.push_back(e);
    }
    if (elements.size() == before) reject(where, "group '{}' holds no element of any part", name);
  }
  return sortedSet(std::move(elements));
}

void assignParts(Model& model, Reporter& reporter) {
  Mesh& mesh = model.mesh;
  const std::vector<Part>& parts = model.definition.parts;
  std::vector<int> partOfCell(mesh.cells.size(), -1);
  std::vector<Group> aliases;
  Names linearTetrahedra;
  for (int p = 0; p < sizeOf(parts); ++p) {
    const Part& part = parts[p];
    if (part.isAxial()) mergeIntoBars(mesh, part, reporter);
    const std::vector<int> cells = cellsOfGroups(mesh, part.groups, dimensionOf(part.kind()), part.where);
    if (cells.empty() && !part.mayBeEmpty)
      reject(part.where, "group '{}' holds no elements", join(part.groups, "', '"));
    for (const int c : cells) {
      const Cell& cell = mesh.cells[c];
      if (partOfCell[c] >= 0) {
        reject(part.where, "element {} at {} already belongs to part '{}'", cell.tag, formatPoint(centreOf(mesh, cell)),
               parts[partOfCell[c]].name);
      }
      partOfCell[c] = p;
      model.elementOfId.push_back(sizeOf(model.elements));
      model.elements.push_back({cell, c, p, sizeOf(model.elements), part.material});
      for (const int node : cell.nodes) {
        model.bounds.extend(mesh.points[node]);
        if (part.kind() == PartKind::Solid) model.solidBounds.extend(mesh.points[node]);
      }
      if (cell.type == CellType::Tet4 && !contains(linearTetrahedra, part.name)) linearTetrahedra.push_back(part.name);
    }
    if (findNamed(mesh.groups, part.name) == nullptr && !parseNumber(part.name)) {
      aliases.push_back({part.name, -1 - p, dimensionOf(part.kind()), cells});
    }
  }
  rejectVolumesWithoutPart(model, partOfCell);
  mesh.groups.insert(mesh.groups.end(), aliases.begin(), aliases.end());
  model.nodes.jointNode.resize(mesh.points.size());
  std::iota(model.nodes.jointNode.begin(), model.nodes.jointNode.end(), 0);
  model.nodes.origin = model.nodes.jointNode;
  for (const int part : partOfCell) model.isElement.push_back(part >= 0);
  if (!linearTetrahedra.empty()) {
    reporter.warn(fmt::format(
        "{}: linear tetrahedra (tet4) are much too stiff in bending and near nu = 0.5; set order = 2 (parts: {})",
        model.definition.where, join(linearTetrahedra)));
  }
}

}  // namespace kingpost
