#pragma once

#include "mesh/mesh_file.hpp"

namespace kingpost {

/// The nodes, elements and groups in the text of an I-DEAS universal file, in the file's unit.
Mesh parseUnv(const std::string& text, const MeshFile& file, const std::string& where);

}  // namespace kingpost
