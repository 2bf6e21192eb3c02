#include "solver/flow/links.hpp"

#include <numeric>

#include "base/errors.hpp"
#include "base/sorted.hpp"
#include "solver/flow/darcy.hpp"
#include "solver/flow/wells.hpp"
#include "solver/model/pore_nodes.hpp"
#include "solver/model/selector.hpp"

namespace kingpost {
namespace {

// A link resists flow as a layer of its soil does that is this share of its element thick. One that can close is
// softer, so that it does not open and close in turn.
constexpr double fixedLinkThickness = 1e-5;
constexpr double drainLinkThickness = 0.005;

FlowLink makeLink(const Model& model, const ElementPoint& point, const Vec3& normal, double area, FlowLink::Form form,
                  Outlet outlet, double level) {
  const Points x = model.pointsOf(point.element);
  const Vec3 position = x * shapeAt(model.elements[point.element].cell.type, point.natural).values;
  const double elevation = position[model.definition.up];
  const bool onlyDrains = form == FlowLink::Form::Plane || elevation > level + model.tolerance();
  const double permeability = normal.cwiseAbs2().dot(permeabilityOf(model, point.element));
  const Vector depths = x.transpose() * normal;
  const double thickness =
      (onlyDrains ? drainLinkThickness : fixedLinkThickness) * (depths.maxCoeff() - depths.minCoeff());
  // A face on the level of its water has that level, whatever round-off has done to its points.
  return {point,
          position,
          onlyDrains ? elevation : std::min(elevation, level),
          outlet,
          form,
          level,
          onlyDrains,
          permeability * area / thickness,
          area,
          normal,
          permeability};
}

/// Finds what lies beyond each face of the soil.
class FaceLinker {
 public:
  FaceLinker(const Model& model, const Water& water, const StageOutlets* stage)
      : model_(model), water_(water), stage_(stage), connectivity_(model) {
    for (int h = 0; h < sizeOf(model.definition.heads); ++h) {
      const HeadDefinition& head = model.definition.heads[h];
      if (stage != nullptr && stage->plan.closed.contains(head.name)) continue;
      const Sites sites = Selector(model, connectivity_, stage != nullptr).faces(head.on);
      for (const Site& site : sites.all) heads_.insert({sortedSet(cornersOf(site.cell)), {h, sites.clip}});
    }
    if (stage == nullptr) return;
    for (const OpenFace& face : stage->openFaces) {
      if (face.solid >= 0) openFaces_[sortedSet(cornersOf(onMesh(model, face.cell)))] = &face;
    }
  }

  std::vector<FlowLink> link() {
    for (int e = 0; e < sizeOf(model_.elements); ++e) {
      if (!model_.conducts(e) || isDrain(e)) continue;
      Cell local = model_.meshCellOf(e);
      const std::vector<Cell> faces = facesOf(local);
      std::iota(local.nodes.begin(), local.nodes.end(), 0);
      const std::vector<Cell> localFaces = facesOf(local);
      for (std::size_t f = 0; f < faces.size(); ++f) linkFace(e, faces[f], localFaces[f]);
    }
    return std::move(links_);
  }

 private:
  struct Beyond {
    Outlet outlet;
    double level;
  };

  bool isDrain(int e) const {
    return stage_ != nullptr && stage_->hasSteadyFlow && model_.conducts(e) && water_.isDry(model_.elements[e].id);
  }

  /// What lies beyond a face that has no head, unless it is sealed.
  std::optional<Beyond> beyond(int e, const Cell& face, const std::vector<int>& corners) const {
    using enum Outlet::Kind;
    if (stage_ == nullptr || isSealedByShell(model_, connectivity_, face)) return std::nullopt;
    if (const auto open = openFaces_.find(corners); open != openFaces_.end())
      return Beyond{{isDug(stage_->plan, *open->second) ? Pit : Surface}, water_.givenLevel(open->second->beyond)};
    if (!stage_->hasSteadyFlow) return std::nullopt;
    for (const int other : connectivity_.sharing(corners, PartKind::Solid)) {
      if (isDrain(other)) return Beyond{{Pit}, -unlimited};
    }
    for (const AxisPlane& side : stage_->farSides) {
      const auto liesOnIt = [&](int node) {
        return std::abs(model_.mesh.points[node][side.axis] - side.at) <= model_.tolerance();
      };
      if (std::all_of(corners.begin(), corners.end(), liesOnIt))
        return Beyond{{FarSide}, water_.givenLevel(model_.elements[e].id)};
    }
    return std::nullopt;
  }

  /// `local` is the same face on the element's own numbers of its nodes.
  void linkFace(int e, const Cell& face, const Cell& local) {
    const std::vector<int> corners = sortedSet(cornersOf(face));
    const auto [firstHead, endOfHeads] = heads_.equal_range(corners);
    const std::optional<Beyond> withoutHead = beyond(e, face, corners);
    if (firstHead == endOfHeads && !withoutHead) return;
    const Points naturals = naturalNodes(model_.elements[e].cell.type)(Eigen::all, local.nodes);
    for (const IntegrationPoint& point : integrationPoints(face.type, coordinates(model_.mesh, face))) {
      const auto head = std::find_if(firstHead, endOfHeads, [&](const auto& entry) {
        return entry.second.second.exteriorDistance(point.position) <= model_.tolerance();
      });
      std::optional<Beyond> own = withoutHead;
      if (head != endOfHeads) {
        const int h = head->second.first;
        own = {{Outlet::Kind::Head, h},
               model_.definition.heads[h].level.value_or(water_.givenLevel(model_.elements[e].id))};
      }
      if (own)
        links_.push_back(makeLink(model_, {e, naturals * point.shape}, point.normal, point.measure,
                                  FlowLink::Form::Face, own->outlet, own->level));
    }
  }

  const Model& model_;
  const Water& water_;
  const StageOutlets* stage_;
  Connectivity connectivity_;
  // Both by the sorted corners of a face of the mesh.
  std::multimap<std::vector<int>, std::pair<int, Box>> heads_;
  std::map<std::vector<int>, const OpenFace*> openFaces_;
  std::vector<FlowLink> links_;
};

/// Soil with a level of its own is pumped on the plane of that level.
void addPumpedLevels(const Model& model, const Water& water, std::vector<FlowLink>& links) {
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const ModelElement& element = model.elements[e];
    if (!model.conducts(e) || !water.hasZone(element.id) || water.isDry(element.id)) continue;
    const double level = water.givenLevel(element.id);
    const Points x = model.pointsOf(e);
    // A level between two elements belongs to the lower one.
    const std::vector<Vec3> outline =
        cutOutline(element.cell.type, x, (level - model.tolerance()) * model.up(), model.up());
    const auto placeOf = [&](const Vec3& natural) { return Vec3(x * shapeAt(element.cell.type, natural).values); };
    for (std::size_t c = 2; c < outline.size(); ++c) {
      const Mat3 corners = (Mat3() << outline[0], outline[c - 1], outline[c]).finished();
      const Vec3 first = placeOf(outline[0]);
      const double twiceArea = (placeOf(outline[c - 1]) - first).cross(placeOf(outline[c]) - first).norm();
      for (const QuadraturePoint& point : fullRule(CellType::Tri3).points) {
        FlowLink& link =
            links.emplace_back(makeLink(model, {e, corners * point.shape.values}, model.up(), point.weight * twiceArea,
                                        FlowLink::Form::Plane, {Outlet::Kind::Pit}, level));
        link.elevation = level;
      }
    }
  }
}

}  // namespace

std::vector<FlowLink> linksOfSeepage(const Model& model) {
  const Water water(*model.whole);
  std::vector<FlowLink> links = FaceLinker(model, water, nullptr).link();
  for (int h = 0; h < sizeOf(model.definition.heads); ++h) {
    const auto isOwn = [&](const FlowLink& link) { return link.outlet == Outlet{Outlet::Kind::Head, h}; };
    if (std::none_of(links.begin(), links.end(), isOwn))
      reject(model.definition.heads[h].on.where,
             "this selects no face of soil that another head does not already have");
  }
  addWellLinks(model, water, {}, links);
  return links;
}

std::vector<FlowLink> linksOfStage(const Model& model, const Water& water, const StageOutlets& outlets) {
  std::vector<FlowLink> links = FaceLinker(model, water, &outlets).link();
  if (!outlets.hasSteadyFlow) return links;
  addPumpedLevels(model, water, links);
  addWellLinks(model, water, outlets.plan.closed, links);
  return links;
}

void addPonds(const Model& model, const Plan& plan, Water& water) {
  const Connectivity connectivity(model);
  for (const HeadDefinition& head : model.definition.heads) {
    if (!head.level || plan.closed.contains(head.name)) continue;
    std::vector<Cell> faces;
    for (const Site& site : Selector(model, connectivity, true).faces(head.on).all) faces.push_back(site.cell);
    water.addPond(*head.level, faces);
  }
}

}  // namespace kingpost
