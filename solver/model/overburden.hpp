#pragma once

#include <memory>

#include "solver/model/water.hpp"

namespace kingpost {

/// Finds the weight of the solids above a point, from the boundaries of materials and of water that a plumb line
/// crosses.
class Overburden {
 public:
  struct Column {
    double weight = 0;     ///< Of the solids with their pore water, on each square metre.
    double openWater = 0;  ///< What water adds that stands on them at their own pore pressure.
    // Of the first open face above the point.
    double top = unlimited;
    int topElement = -1;
    double weightBelowTop = 0;
  };

  Overburden(const Model& model, const Water& water);
  ~Overburden();

  /// The point lies within the element.
  Column above(const Vec3& point, int element) const;
  /// The total vertical stress, positive in compression.
  double stressAt(const Vec3& point, int element) const {
    const Column column = above(point, element);
    return column.weight + column.openWater;
  }

 private:
  struct Lids;

  Vec2 inPlan(const Vec3& point) const;
  double levelIn(int element) const { return water_.saturatedLevel(model_, element); }
  /// The integral of an element's unit weight, from an arbitrary level.
  double weightUpTo(int element, double elevation) const;
  void addLids(const Cell& face, int element, bool isOpen);

  const Model& model_;
  const Water& water_;
  std::unique_ptr<Lids> lids_;
};

}  // namespace kingpost
