#pragma once

#include <string>

namespace kingpost {

/// The content of a .msh file as Gmsh can safely read it: text is made plain UTF-8, and the counts that it claims are
/// held to its size. Throws an InputError that starts with `where`.
std::string checkedMsh(std::string content, const std::string& where);

}  // namespace kingpost
