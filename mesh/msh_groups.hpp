#pragma once

#include "mesh/mesh.hpp"

namespace kingpost {

/// A bar runs from end to end of its curve, and a beam is released there, but converters give all lines one tag.
/// Lines that meet stay one curve if they share a group, or if they have a tag other than 0 and run straight on.
/// With `endsAtJoints`, a curve also ends where a third line meets it or where it turns sharply, as it would in Gmsh.
void partCurves(Mesh& mesh, bool endsAtJoints = false);

/// Format 2 gives each element its own physical tag, but Gmsh puts all elements of an elementary entity in every group
/// that any of them has. This gives the mesh that Gmsh read from `content` the file's own groups. It also parts the
/// lines of one elementary tag into the curves that they form. Other formats are left as they are.
void restoreGroups(Mesh& mesh, const std::string& content);

}  // namespace kingpost
