#pragma once

#include "base/reporter.hpp"
#include "mesh/mesh_file.hpp"

namespace kingpost {

/// The nodes and elements in the text of a Nastran bulk data file, in its unit. Each property is a group.
Mesh parseNastran(const std::string& text, const MeshFile& file, const std::string& where);

bool isNastranFile(const Path& file);

/// If the mesh is such a file, this warns of what it says that the mesh does not keep.
void warnOfNastranFile(const MeshFile& file, Reporter& reporter);

}  // namespace kingpost
