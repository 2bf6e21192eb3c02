#pragma once

#include <map>
#include <optional>

#include "mesh/cell.hpp"

namespace kingpost {

/// What becomes of one of Gmsh's types of element.
struct GmshShape {
  CellType type;
  int listedNodes;  ///< Those beyond the cell's own are in the middle of its faces or of itself, and are left out.
};

inline std::optional<GmshShape> shapeOfGmshType(int gmshType) {
  using enum CellType;
  static const std::map<int, GmshShape> complete = {
      {10, {Quad8, 9}}, {12, {Hex20, 27}}, {13, {Prism15, 18}}, {14, {Pyramid13, 14}}};
  if (complete.contains(gmshType)) return complete.at(gmshType);
  for (int t = 0; t < cellTypeCount; ++t) {
    const auto type = static_cast<CellType>(t);
    if (topology(type).gmshType == gmshType) return GmshShape{type, topology(type).nodes};
  }
  return std::nullopt;
}

}  // namespace kingpost
