#pragma once

#include <optional>

#include "mesh/added_mesh.hpp"

namespace kingpost {

/// A building on a rectangular grid. Storeys count from 1, and floor N is on top of storey N.
struct Building {
  using Rectangle = Eigen::AlignedBox2d;

  struct Item {
    std::string name;  ///< Of its group.
    int first = 1;
    int last = 1;
    bool isIn(int storey) const { return first <= storey && storey <= last; }
  };
  struct Floor : Item {
    std::vector<Rectangle> extent;
    std::vector<Rectangle> openings;
  };
  struct Columns : Item {
    std::vector<Vec2> positions;  ///< By default, every crossing of the grid under the floor.
  };
  struct Beams : Item {
    std::optional<int> axis;
  };
  struct Wall : Item {
    std::vector<Rectangle> lines;     ///< Each without width.
    std::vector<Rectangle> openings;  ///< Along the wall from its lower end, and above the floor.
    bool hasStiffeners = false;
  };

  std::array<std::vector<double>, 2> grid;
  std::vector<double> levels;    ///< The base, then each floor.
  std::vector<double> basement;  ///< The floors below the base, downwards, through which columns and walls go on.
  std::vector<Floor> floors;
  std::vector<Columns> columns;  ///< A later one takes the place of an earlier one.
  std::vector<Beams> beams;      ///< So does one of these.
  std::vector<Wall> walls;
  double size = 0;
};

/// Quadrilaterals and straight beams. Besides the items' groups there are "building", "floor_N", and a wall's
/// "NAME_stiffeners_x" and "_y".
Mesh meshBuilding(const Building& building);

/// The distinct values with steps of at most `size` between them.
std::vector<double> subdivided(std::vector<double> values, double size);

}  // namespace kingpost
