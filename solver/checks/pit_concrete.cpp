#include <fmt/core.h>

#include "base/sorted.hpp"
#include "solver/checks/concrete.hpp"
#include "solver/checks/pit_checks.hpp"
#include "solver/model/connectivity.hpp"
#include "solver/model/kernels.hpp"
#include "solver/results/strips.hpp"
#include "solver/results/wall_bending.hpp"

namespace kingpost {
namespace {

/// Nothing for a material without fc, or a plate that the cover leaves nothing of.
std::optional<ConcreteStrip> stripOf(const Material& material, double depth, const PitRules& rules) {
  if (!material.design.fc || depth <= 0) return std::nullopt;
  return ConcreteStrip{*material.design.fc, rules.reinforcementStrength, depth};
}

constexpr const char* notConcrete = "its material has no fc, or it is thinner than the cover";

/// The longest edge of the shells of a wall at which a strut or a bar ends. In a slice they act along a line instead.
double sizeAtProps(const Model& model, int wall) {
  const auto* basement = std::get_if<Basement>(&model.definition.meshSource);
  if (basement != nullptr && basement->slice) return 0;
  std::set<int> ends;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.partOf(e).bar() != nullptr || model.partOf(e).hasRole(BeamForm::Role::Strut))
      ends.insert(model.meshCellOf(e).nodes.begin(), model.meshCellOf(e).nodes.end());
  }
  double size = 0;
  const auto [first, end] = model.elementsOfPart(wall);
  for (int e = first; e < end; ++e) {
    const std::vector<int>& nodes = model.meshCellOf(e).nodes;
    if (std::none_of(nodes.begin(), nodes.end(), [&](int node) { return ends.contains(node); })) continue;
    for (const auto& [a, b] : topology(model.elements[e].cell.type).edges)
      size = std::max(size, (model.mesh.points[nodes[a]] - model.mesh.points[nodes[b]]).norm());
  }
  return size;
}

void checkWall(const CheckedStage& stage, int part, CheckList& list) {
  const Part& wall = stage.model.definition.parts[part];
  const PitRules& rules = stage.rules;
  const std::optional<ConcreteStrip> strip =
      stripOf(stage.model.materialOf(stage.model.elementsOfPart(part).first), wall.thickness() - rules.cover, rules);
  if (!strip) return list.skip(wall.name, "bending and shear", notConcrete);
  const Strips strips(stage.model, part, stage.points[part], stage.results);
  if (strips.isEmpty()) return;
  const std::string width = fmt::format("as the mean over {:g} m", strips.width());
  for (const bool isVertical : {true, false}) {
    for (const double face : {1, -1}) {
      // The bars of each direction take the twist too (Wood 1968).
      const auto [moment, at] =
          strips.greatest(strips.spanOfWall(isVertical), [&](const PlatePoint& point, const Vec3& span) {
            return std::max(0.0, face * point.bending(span) + std::abs(point.twist(span)));
          });
      list.offer({wall.name,
                  fmt::format("{} reinforcement, {} face", isVertical ? "vertical" : "horizontal",
                              face > 0 ? "front" : "back"),
                  "m2/m", fmt::format("ACI 318-19 22.2 and 21.2.2, forces x {:g}", rules.loadFactor)},
                 strip->steelFor(rules.loadFactor * moment), strip->mostSteel(), at,
                 fmt::format("for {} kNm/m with the twist, {}", formatFigure(moment), width));
    }
  }
  const auto [shear, at] = strips.shear();
  list.offer({wall.name, "shear", "kN/m", fmt::format("ACI 318-19 22.5, forces x {:g}", rules.loadFactor)},
             rules.loadFactor * shear, strip->shearStrength(rules.reinforcementRatio, rules.linkRatio), at,
             fmt::format("{}, with {:g}% of steel in tension, and {:g}% of links", width,
                         100 * rules.reinforcementRatio, 100 * rules.linkRatio));
  if (sizeAtProps(stage.model, part) > wall.thickness()) {
    list.skip(
        wall.name, "shear right beside a strut or an anchor",
        "the elements there are larger than the wall is thick, and give too low a shear; check it by hand from the "
        "force of the prop");
  }
  list.skip(wall.name, "axial force, least steel and cracks", "there are no rules for them");
}

bool isPost(const Model& model, int element) {
  return model.partOf(element).beam() != nullptr && std::abs(lineAxes(model, element).col(0).dot(model.up())) > 0.999;
}

/// A slab or a raft takes the step in the axial force of the posts and piles on one plumb line.
class Punching {
 public:
  explicit Punching(const CheckedStage& stage) : stage_(stage), model_(stage.model), connectivity_(model_) {
    for (int e = 0; e < sizeOf(model_.elements); ++e) {
      if (isPost(model_, e)) posts_.push_back(e);
    }
  }

  void check(int post, CheckList& list) const {
    for (const int node : cornersOf(model_.meshCellOf(post))) {
      const Vec3& at = model_.mesh.points[node];
      for (const int other : connectivity_.elementsAt(node)) {
        if (model_.kindOf(other) != PartKind::Shell) continue;
        const bool isLevel =
            std::abs(
                shellAxes(model_, {other, naturalCentre(model_.elements[other].cell.type)}).col(2).dot(model_.up())) >
            0.9;
        if (isLevel)
          offer(post, model_.partOf(other).name, model_.materialOf(other),
                model_.partOf(other).thickness() - stage_.rules.slabCover, at, 0,
                loadOn(node) / model_.partOf(post).share, list);
      }
      for (const Curve* plate : stage_.results.curvesUnder("plate_forces")) checkPlate(post, *plate, at, list);
    }
  }

 private:
  void checkPlate(int post, const Curve& plate, const Vec3& at, CheckList& list) const {
    const int part = static_cast<int>(findNamed(model_.definition.parts, plate.name) - model_.definition.parts.data());
    const Vector distances = (plate.column("x").array() - at.x()).square() +
                             (plate.column("y").array() - at.y()).square() +
                             (plate.column("z").array() - at.z()).square();
    Index row = 0;
    distances.minCoeff(&row);
    const Vec3 nearest(plate.column("x")[row], plate.column("y")[row], plate.column("z")[row]);
    const double thickness = plate.column("thickness")[row];
    const double below = (nearest - at).dot(model_.up());
    const Vec3 top = at + below * model_.up();
    if (below < -0.01 || below > thickness + 0.01) return;
    if ((top - nearest).norm() > 2 * thickness)
      return list.skip(plate.name, "punching at " + formatPoint(top), "the plate has no node near this post or pile");
    offer(post, plate.name, model_.materialOf(model_.elementsOfPart(part).first), thickness - stage_.rules.cover, top,
          thickness, 0, list);
  }

  /// The upward force of a load or a mass at one point, such as a tower's weight. It goes straight into the post.
  double loadOn(int node) const {
    const auto isHere = [&](const AddedMass& mass) { return mass.cell.nodes == std::vector{node}; };
    const bool isLoaded = positionOf(stage_.load.pointNodes, node) >= 0 ||
                          std::any_of(model_.masses.begin(), model_.masses.end(), isHere);
    return isLoaded ? stage_.load.forces[model_.dof(node, model_.definition.up)] : 0;
  }

  /// The axial force just above or just below a point. It is zero where no post is.
  double forceBeside(const Vec3& point, double side) const {
    const Vec3 target = point + 0.01 * side * model_.up();
    for (const int e : posts_) {
      const int part = model_.elements[e].part;
      const RecoveryPoints& points = stage_.points[part];
      const std::vector<int>& ends = points.at(e);
      const Vec3 chord = points.position(ends[1]) - points.position(ends[0]);
      const double share = (target - points.position(ends[0])).dot(chord) / chord.squaredNorm();
      if (share < 0 || share > 1 || (points.position(ends[0]) + share * chord - target).norm() > 0.01) continue;
      return std::lerp(stage_.forcesAt(part, ends[0])[0], stage_.forcesAt(part, ends[1])[0], share);
    }
    return 0;
  }

  void offer(int post, const std::string& plate, const Material& material, double depth, const Vec3& top,
             double thickness, double load, CheckList& list) const {
    const std::optional<ConcreteStrip> strip = stripOf(material, depth, stage_.rules);
    if (!strip) return list.skip(plate, "punching", notConcrete);
    const double force = forceBeside(top, 1) - forceBeside(top - thickness * model_.up(), -1) + load;
    const double factor = stage_.rules.loadFactor;
    list.offer({plate, "punching", "kN", fmt::format("ACI 318-19 22.6, forces x {:g}", factor)},
               factor * std::abs(force), strip->punchingStrength(sidesOf(model_.partOf(post).beam()->section)), top,
               fmt::format("around '{}', without links", model_.partOf(post).name));
    list.skip(plate, "punching with a moment, at an edge or around a drop panel",
              "each post counts as an inner one with a central force");
  }

  /// A circle counts as the square of its area, by 22.6.4.1.2.
  static Vec2 sidesOf(const Section& section) {
    using enum Section::Shape;
    if (section.shape == Pipe) return Vec2::Constant(section.plates.depth * std::sqrt(pi) / 2);
    if (section.shape == I) return {section.plates.depth, section.plates.width};
    if (section.shape == KingCross) return Vec2::Constant(section.plates.depth);
    return (12 * Vec2(section.iy, section.iz) / section.area).cwiseSqrt();
  }

  const CheckedStage& stage_;
  const Model& model_;
  Connectivity connectivity_;
  std::vector<int> posts_;
};

}  // namespace

void checkPunching(const CheckedStage& stage, CheckList& list) {
  const Punching punching(stage);
  for (int e = 0; e < sizeOf(stage.model.elements); ++e) {
    if (isPost(stage.model, e)) punching.check(e, list);
  }
}

void checkConcrete(const CheckedStage& stage, CheckList& list) {
  const Model& model = stage.model;
  const std::set<int> walls = wallParts(model);
  for (const int part : walls) checkWall(stage, part, list);
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) == PartKind::Shell && !walls.contains(model.elements[e].part))
      list.skip(model.partOf(e).name, "bending and shear", "only walls with a wall line are designed");
  }
  for (const Curve* plate : stage.results.curvesUnder("plate_forces"))
    list.skip(plate->name, "bending and shear", "only walls with a wall line are designed");
}

}  // namespace kingpost
