#include "mesh/added_mesh.hpp"

#include <algorithm>

#include "base/errors.hpp"

namespace kingpost {

std::array<long, 3> MeshBuilder::keyOf(const Vec3& point) {
  return {std::lround(1e6 * point.x()), std::lround(1e6 * point.y()), std::lround(1e6 * point.z())};
}

void MeshBuilder::add(CellType type, const std::vector<Vec3>& corners, const Names& groups) {
  Cell cell{type, {}, mesh_.cells.size() + 1, entity_};
  for (const Vec3& corner : corners) {
    const auto [entry, isNew] = nodes_.try_emplace(keyOf(corner), sizeOf(mesh_.points));
    if (isNew) mesh_.points.push_back(corner);
    cell.nodes.push_back(entry->second);
  }
  for (const std::string& name : groups) {
    auto group = std::find_if(mesh_.groups.begin(), mesh_.groups.end(),
                              [&](const Group& g) { return g.name == name && g.dimension == cell.dimension(); });
    if (group == mesh_.groups.end())
      group = mesh_.groups.insert(group, {name, sizeOf(mesh_.groups) + 1, cell.dimension(), {}});
    group->cells.push_back(sizeOf(mesh_.cells));
  }
  mesh_.cells.push_back(std::move(cell));
}

void appendMesh(Mesh& mesh, const Mesh& more, const std::string& where) {
  std::size_t lastTag = 0;
  int lastEntity = 0;
  int lastGroup = 0;
  for (const Cell& cell : mesh.cells) {
    lastTag = std::max(lastTag, cell.tag);
    lastEntity = std::max(lastEntity, cell.entity);
  }
  for (const Group& group : mesh.groups) {
    lastGroup = std::max(lastGroup, group.number);
    if (findNamed(more.groups, group.name) != nullptr) reject(where, "the mesh already has a group '{}'", group.name);
  }
  for (Group group : more.groups) {
    group.number += lastGroup;
    for (int& cell : group.cells) cell += sizeOf(mesh.cells);
    mesh.groups.push_back(std::move(group));
  }
  for (Cell cell : more.cells) {
    cell.tag += lastTag;
    cell.entity += lastEntity;
    for (int& node : cell.nodes) node += sizeOf(mesh.points);
    mesh.cells.push_back(std::move(cell));
  }
  mesh.points.insert(mesh.points.end(), more.points.begin(), more.points.end());
}

void addLink(Mesh& mesh, const Link& link) {
  if (mesh.points.empty()) reject(link.where, "there is nothing for it to join");
  std::vector<int> nodes;
  for (const Vec3& end : link.ends) {
    const auto nearest = std::min_element(mesh.points.begin(), mesh.points.end(), [&](const Vec3& a, const Vec3& b) {
      return (a - end).squaredNorm() < (b - end).squaredNorm();
    });
    if ((*nearest - end).norm() > 1e-3)
      reject(link.where, "no node lies at {}; the nearest is at {}", formatPoint(end), formatPoint(*nearest));
    nodes.push_back(static_cast<int>(nearest - mesh.points.begin()));
  }
  if (nodes[0] == nodes[1])
    reject(link.where, "its two ends must lie apart, since it acts along the line between them");
  appendMesh(mesh, {{}, {{CellType::Line2, {}, 1, 1}}, {{link.name, 1, 1, {0}}}}, link.where);
  mesh.cells.back().nodes = nodes;
}

}  // namespace kingpost
