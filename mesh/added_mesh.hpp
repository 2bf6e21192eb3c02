#pragma once

#include <map>

#include "base/text.hpp"
#include "mesh/mesh.hpp"

// Cells that a case makes itself, beside those from Gmsh.
namespace kingpost {

/// Builds a mesh cell by cell. Corners within a micron of each other are one node.
class MeshBuilder {
 public:
  /// Starts a new curve or surface, to which the next cells belong.
  void startEntity() { ++entity_; }
  void add(CellType type, const std::vector<Vec3>& corners, const Names& groups);
  bool hasNode(const Vec3& point) const { return nodes_.contains(keyOf(point)); }
  const Mesh& mesh() const { return mesh_; }

 private:
  static std::array<long, 3> keyOf(const Vec3& point);

  Mesh mesh_;
  std::map<std::array<long, 3>, int> nodes_;
  int entity_ = 0;
};

/// Adds the cells of another mesh on nodes of their own. Throws an InputError if a group's name is taken.
void appendMesh(Mesh& mesh, const Mesh& more, const std::string& where);

/// A line between two nodes that the mesh already has, as a group of its own.
struct Link {
  std::string name;
  std::string where;
  std::array<Vec3, 2> ends;
};

void addLink(Mesh& mesh, const Link& link);

}  // namespace kingpost
