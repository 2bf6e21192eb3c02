#pragma once

#include "elements/integration.hpp"
#include "solver/model/build.hpp"
#include "solver/model/stage.hpp"

namespace kingpost {

/// The result of steady flow, for each element of the whole model.
struct SolvedHeads {
  std::vector<Vector> atNodes;  ///< Empty where no water flows.
  std::vector<double> levels;   ///< The elevation below which the element is saturated.
};

/// Steady pore pressure, and the open water in what has been dug. Elements are those of the whole model.
class Water {
 public:
  /// In place of an element: water that follows the table.
  static constexpr int ofTable = -1;

  explicit Water(const Model& whole);

  /// That of the given levels. Open water always has it, and the ground has it unless flow is solved there.
  double pressure(int element, double elevation) const;
  /// The levels at which the slope of an element's pressure changes.
  std::vector<AxisPlane> kinks(int element) const;
  double givenLevel(int element) const { return zoneOf(element).value_or(WaterZone{table}).level; }
  bool isDry(int element) const { return zoneOf(element) == WaterZone(); }
  /// Whether the element does not follow the table.
  bool hasZone(int element) const { return zoneOf(element).has_value(); }
  /// Above this there is no water.
  double highestLevel() const;

  // In the ground, by a solid of a stage's model.
  /// Whether steady flow would pass through it.
  bool takesFlow(const Model& model, int solid) const {
    return model.conducts(solid) && !isDry(model.elements[solid].id);
  }
  bool isSolved(const Model& model, int solid) const {
    return solved != nullptr && solved->atNodes[model.elements[solid].id].size() > 0;
  }
  /// In dry ground it is the elevation, or less than that where flow is solved.
  double headAt(const Model& model, const ElementPoint& point) const;
  double porePressure(const Model& model, const ElementPoint& point) const;
  double porePressure(const Model& model, int solid, const Vec3& position) const;
  double saturatedLevel(const Model& model, int solid) const;

  /// Lets water stand at this level outside these faces of the mesh.
  void addPond(double level, const std::vector<Cell>& faces);
  /// What takes the place of an element for the water outside a face, if a pond is there.
  std::optional<int> pondAt(const Cell& face) const;

  /// Without a zone the element follows the table.
  void set(int element, const std::optional<WaterZone>& zone);
  /// Each solid that is absent at the start has the water of the solid straight below it, as open water has.
  void followGround(const Model& whole, const std::vector<bool>& active);
  /// What is dug out is dry, until it is given a level or filled.
  void dig(const std::vector<int>& solids);
  /// Each body of soil that has been put back into a dry excavation takes the water of the lowest soil that it touches.
  /// One that walls and slabs seal off stays dry.
  void refill(const Model& whole, const Configuration& configuration);

  double unitWeight;
  double table = -unlimited;
  std::shared_ptr<const SolvedHeads> solved;

 private:
  std::optional<WaterZone> zoneOf(int element) const {
    return element == ofTable ? std::nullopt : zones_[sources_[element]];
  }

  int up_;
  std::vector<std::optional<WaterZone>> zones_;
  std::vector<int> sources_;  ///< The element whose zone each one has: itself, unless it is or will be fill.
  std::vector<bool> isDryFromDigging_;
  std::map<std::vector<int>, int> ponds_;  ///< By the sorted corners of their faces.
};

/// The points of a solid of a stage that lie below the water.
std::vector<IntegrationPoint> submergedPoints(const Model& model, const Water& water, int element);

/// Adds what soil below the water weighs beyond its dry weight.
void addSaturation(const Model& model, const Water& water, LoadCase& load);

}  // namespace kingpost
