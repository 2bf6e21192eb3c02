#pragma once

#include <map>

#include "base/text.hpp"

namespace kingpost {

/// What the components of a result are called in every kind of output.
inline const Names& componentNames(const std::string& quantity) {
  static const Names vector = {"x", "y", "z"};
  static const std::map<std::string, Names> others = {{"stress", {"xx", "yy", "zz", "xy", "yz", "xz"}},
                                                      {"effective_stress", {"xx", "yy", "zz", "xy", "yz", "xz"}},
                                                      {"pore_pressure", {"value"}},
                                                      {"excess_pore_pressure", {"value"}},
                                                      {"plastic_strain", {"value"}},
                                                      {"max_plastic_strain", {"value"}},
                                                      {"max_von_mises", {"value"}},
                                                      {"shell_force", {"n11", "n22", "n12"}},
                                                      {"shell_moment", {"m11", "m22", "m12"}},
                                                      {"shell_shear", {"q1", "q2"}},
                                                      {"in_plane", {"N", "V", "M"}},
                                                      {"beam_force", {"N", "Vy", "Vz"}},
                                                      {"beam_moment", {"T", "My", "Mz"}}};
  const auto found = others.find(quantity);
  return found == others.end() ? vector : found->second;
}

}  // namespace kingpost
