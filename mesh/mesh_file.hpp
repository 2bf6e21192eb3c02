#pragma once

#include <map>
#include <optional>

#include "base/files.hpp"
#include "mesh/mesh.hpp"
#include "mesh/script_files.hpp"

namespace kingpost {

struct MeshFile {
  std::string where;
  Path path;
  double unit = 1;                           ///< Metres in one unit of the file.
  std::optional<int> order;                  ///< By default a mesh stays as it is and a script gives order 2.
  std::map<std::string, double> parameters;  ///< Numbers that a script sees as already defined.
  double refinement = 1;                     ///< The elements of a script are this many times smaller than it says.
};

/// Whether a script may set its elements in a way that Gmsh's factor on their size does not reach. It is then refined
/// by splitting each edge in two.
bool isRefinedBySplitting(const MeshFile& file);

/// Reads a .msh, .med, .unv or .bdf, or runs and meshes a .geo. The result is in metres.
Mesh loadMesh(const MeshFile& file);

/// The mesh as the content of a binary .msh file of format 4.1.
std::string formatMsh(const Mesh& mesh);

}  // namespace kingpost
