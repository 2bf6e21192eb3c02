#pragma once

#include "mesh/mesh_file.hpp"

namespace kingpost {

/// The nodes and elements in the text of a Nastran bulk data file, in its unit. Each property is a group.
Mesh parseNastran(const std::string& text, const MeshFile& file, const std::string& where);

}  // namespace kingpost
