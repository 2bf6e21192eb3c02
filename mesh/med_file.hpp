#pragma once

#include "mesh/mesh_file.hpp"

namespace kingpost {

/// The mesh in a MED file of Salome or Code_Aster, with its groups, in the file's unit.
Mesh readMed(const MeshFile& file, const std::string& where);

}  // namespace kingpost
