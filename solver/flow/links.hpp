#pragma once

#include "base/reporter.hpp"
#include "solver/model/open_water.hpp"

namespace kingpost {

/// What the water of a link flows to.
struct Outlet {
  enum class Kind { Head, Well, Pit, Surface, FarSide };
  auto operator<=>(const Outlet&) const = default;

  Kind kind;
  int index = 0;  ///< Of a head or a well, among those of the model.
};

/// A point at which the ground meets water of a known level. Its outflow is conductance * (head - outside head).
struct FlowLink {
  enum class Form {
    Face,
    Plane,  ///< A level within the soil, down to which a pit is pumped.
    Screen,
    Anchor,  ///< It only gives soil that is sealed off its level.
  };

  /// Above its level it meets the air.
  double outsideHead() const { return std::max(level, elevation); }

  ElementPoint point;
  Vec3 position;
  double elevation;
  Outlet outlet;
  Form form;
  double level;
  bool onlyDrains;  ///< It closes where water would enter the ground.
  double conductance;
  // Of a face or a plane.
  double area = 0;
  Vec3 normal = Vec3::Zero();
  double permeability = 0;  ///< Along the normal.
};

/// What decides where water enters and leaves in a stage.
struct StageOutlets {
  const Plan& plan;
  const std::vector<OpenFace>& openFaces;
  const std::vector<AxisPlane>& farSides;
  bool hasSteadyFlow;  ///< Otherwise only heads and open faces count, and dry soil is like any other.
};

/// The links of the model's heads and wells. It throws an InputError for one that meets no soil.
std::vector<FlowLink> linksOfSeepage(const Model& model);
/// Those of a stage, which also has open faces, far sides and pumped groups.
std::vector<FlowLink> linksOfStage(const Model& model, const Water& water, const StageOutlets& outlets);

/// Lets the water of each head that is present stand on its faces.
void addPonds(const Model& model, const Plan& plan, Water& water);

}  // namespace kingpost
