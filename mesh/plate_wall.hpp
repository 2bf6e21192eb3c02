#pragma once

#include "mesh/added_mesh.hpp"

namespace kingpost {

/// A steel plate in a frame of one bay and one storey, in the plane y = 0 with its lower left joint at the origin.
struct PlateWall {
  std::string where;
  Vec2 span;  ///< Between the frame's centre lines.
  double frameDepth = 0;
  Vec2 opening = Vec2::Zero();  ///< Its width and height; it is central.
  bool isRound = false;
  double size = 0;
};

/// The plate between the frame's faces, and the frame on nodes of its own. The groups are infill, rim, diagonals,
/// cross, edge (round the opening), columns, beams and actuator (the middle of the upper beam).
Mesh meshPlateWall(const PlateWall& wall);

}  // namespace kingpost
