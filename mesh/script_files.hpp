#pragma once

#include <set>

#include "base/files.hpp"

namespace kingpost {

bool isMeshScript(const Path& path);

/// A mesh file and, for a script, all that it may include or merge: any of its quoted words that names a file.
std::set<Path> filesOfMesh(const Path& file, const std::string& where);

/// Gmsh reads only plain UTF-8, and silently drops statements from a last line that has no line end. Where a script or
/// one that it includes is otherwise, this returns a mended copy in `scratch`, among links to all else that relative
/// names can reach.
Path mendedScript(const Path& script, const Path& scratch, const std::string& where);

}  // namespace kingpost
