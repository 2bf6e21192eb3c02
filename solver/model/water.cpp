#include "solver/model/water.hpp"

#include <numeric>

#include "base/disjoint_sets.hpp"
#include "base/parallel.hpp"
#include "base/sorted.hpp"

namespace kingpost {

namespace {

/// The solid across the face of a solid that looks most nearly down.
std::optional<int> solidBelow(const Model& whole, const Connectivity& connectivity, int solid) {
  const std::vector<Cell> faces = facesOf(whole.meshCellOf(solid));
  const auto rise = [&](const Cell& face) {
    return normalAt(face.type, coordinates(whole.mesh, face), naturalCentre(face.type)).dot(whole.up());
  };
  const Cell& lowest =
      *std::min_element(faces.begin(), faces.end(), [&](const Cell& a, const Cell& b) { return rise(a) < rise(b); });
  for (const int other : connectivity.sharing(cornersOf(lowest), PartKind::Solid)) {
    if (other != solid) return other;
  }
  return std::nullopt;
}

}  // namespace

Water::Water(const Model& whole)
    : unitWeight(whole.definition.gravity),
      up_(whole.definition.up),
      zones_(whole.elements.size()),
      sources_(whole.elements.size()),
      isDryFromDigging_(whole.elements.size()) {
  std::iota(sources_.begin(), sources_.end(), 0);
}

double Water::pressure(int element, double elevation) const {
  const auto below = [&](double level) { return unitWeight * std::max(0.0, level - elevation); };
  const std::optional<WaterZone> zone = zoneOf(element);
  if (!zone || (zone->joins && elevation <= *zone->joins)) return below(table);
  if (!zone->joins) return below(zone->level);
  return below(zone->level) * std::max(0.0, table - *zone->joins) / (zone->level - *zone->joins);
}

std::vector<AxisPlane> Water::kinks(int element) const {
  const std::optional<WaterZone> zone = zoneOf(element);
  if (!zone) return {{up_, table}};
  if (!zone->joins) return {{up_, zone->level}};
  return {{up_, zone->level}, {up_, std::min(table, *zone->joins)}};
}

double Water::highestLevel() const {
  double highest = table;
  for (const std::optional<WaterZone>& zone : zones_) {
    if (zone) highest = std::max(highest, zone->level);
  }
  return highest;
}

double Water::headAt(const Model& model, const ElementPoint& point) const {
  const ModelElement& element = model.elements[point.element];
  const Vector shape = shapeAt(element.cell.type, point.natural).values;
  if (isSolved(model, point.element)) return solved->atNodes[element.id].dot(shape);
  const double elevation = model.pointsOf(point.element).row(up_).dot(shape);
  return elevation + pressure(element.id, elevation) / unitWeight;
}

double Water::porePressure(const Model& model, const ElementPoint& point) const {
  const ModelElement& element = model.elements[point.element];
  const Vector shape = shapeAt(element.cell.type, point.natural).values;
  const double elevation = model.pointsOf(point.element).row(up_).dot(shape);
  if (!isSolved(model, point.element)) return pressure(element.id, elevation);
  return unitWeight * std::max(0.0, solved->atNodes[element.id].dot(shape) - elevation);
}

double Water::porePressure(const Model& model, int solid, const Vec3& position) const {
  if (!isSolved(model, solid)) return pressure(model.elements[solid].id, position[up_]);
  return porePressure(model,
                      {solid, nearestPoint(model.elements[solid].cell.type, model.pointsOf(solid), position).natural});
}

double Water::saturatedLevel(const Model& model, int solid) const {
  const int id = model.elements[solid].id;
  return isSolved(model, solid) ? solved->levels[id] : givenLevel(id);
}

void Water::addPond(double level, const std::vector<Cell>& faces) {
  sources_.push_back(sizeOf(zones_));
  zones_.emplace_back(WaterZone{level});
  for (const Cell& face : faces) ponds_.try_emplace(sortedSet(cornersOf(face)), sources_.back());
}

std::optional<int> Water::pondAt(const Cell& face) const {
  const auto pond = ponds_.find(sortedSet(cornersOf(face)));
  return pond == ponds_.end() ? std::nullopt : std::optional(pond->second);
}

void Water::set(int element, const std::optional<WaterZone>& zone) {
  zones_[element] = zone;
  sources_[element] = element;
  isDryFromDigging_[element] = false;
}

void Water::followGround(const Model& whole, const std::vector<bool>& active) {
  std::map<int, std::optional<int>> below;
  for (int e = 0; e < sizeOf(active); ++e) {
    if (!active[e] && whole.kindOf(e) == PartKind::Solid) below[e];
  }
  if (below.empty()) return;
  const Connectivity connectivity(whole);
  for (auto& [solid, next] : below) next = solidBelow(whole, connectivity, solid);
  for (auto [solid, ground] : below) {
    // The count ends a walk that a tangle of faces leads in a circle.
    for (std::size_t count = 0; count < below.size(); ++count) {
      if (!ground || active[*ground]) break;
      ground = below.at(*ground);
    }
    if (ground && active[*ground]) sources_[solid] = *ground;
  }
}

void Water::dig(const std::vector<int>& solids) {
  for (const int e : solids) isDryFromDigging_[e] = true;
  // Fill keeps the water conditions that it took from soil which is now excavated.
  for (int e = 0; e < sizeOf(sources_); ++e) {
    if (!isDryFromDigging_[e] && isDryFromDigging_[sources_[e]]) set(e, zones_[sources_[e]]);
  }
  for (const int e : solids) {
    zones_[e] = WaterZone();
    sources_[e] = e;
  }
}

void Water::refill(const Model& whole, const Configuration& configuration) {
  const auto isSoil = [&](int e) {
    return configuration.active[e] &&
           whole.definition.materials[configuration.materials[e]].water.drainage != Drainage::NonPorous;
  };
  std::vector<int> fill;
  for (int e = 0; e < sizeOf(sources_); ++e) {
    if (!isDryFromDigging_[e] || !configuration.active[e]) continue;
    if (isSoil(e)) {
      fill.push_back(e);
    } else {
      set(e, std::nullopt);
    }
  }
  if (fill.empty()) return;
  const Connectivity connectivity(whole);
  DisjointSets bodies(sizeOf(sources_));
  // The height of each face between fill and other soil, the cell of that soil, the soil, and the fill.
  std::vector<std::tuple<double, int, int, int>> contacts;
  for (const int e : fill) {
    for (const Cell& face : facesOf(whole.meshCellOf(e))) {
      const std::vector<int> shells = connectivity.sharing(cornersOf(face), PartKind::Shell);
      if (!shells.empty() && configuration.active[shells[0]]) continue;
      for (const int other : connectivity.sharing(cornersOf(face), PartKind::Solid)) {
        if (!isSoil(other)) continue;
        if (isDryFromDigging_[other]) {
          bodies.unite(e, other);
        } else {
          contacts.emplace_back(centreOf(whole.mesh, face)[up_], whole.elements[other].meshCell, other, e);
        }
      }
    }
  }
  std::sort(contacts.begin(), contacts.end());
  std::map<int, int> sourceOfBody;
  for (const auto& [height, cell, soil, own] : contacts) sourceOfBody.try_emplace(bodies.find(own), sources_[soil]);
  for (const int e : fill) {
    const auto source = sourceOfBody.find(bodies.find(e));
    if (source == sourceOfBody.end()) continue;
    sources_[e] = source->second;
    isDryFromDigging_[e] = false;
  }
}

std::vector<IntegrationPoint> submergedPoints(const Model& model, const Water& water, int element) {
  const int id = model.elements[element].id;
  const int up = model.definition.up;
  const Points x = model.pointsOf(element);
  if (water.isSolved(model, element)) {
    const double level = water.saturatedLevel(model, element);
    std::vector<IntegrationPoint> points = integrationPoints(model.elements[element].cell.type, x, {{up, level}});
    std::erase_if(points, [&](const IntegrationPoint& point) { return point.position[up] >= level; });
    return points;
  }
  if (water.pressure(id, x.row(up).minCoeff()) == 0) return {};
  std::vector<IntegrationPoint> points = integrationPoints(model.elements[element].cell.type, x, water.kinks(id));
  std::erase_if(points, [&](const IntegrationPoint& point) { return water.pressure(id, point.position[up]) == 0; });
  return points;
}

void addSaturation(const Model& model, const Water& water, LoadCase& load) {
  const auto extraDensity = [&](int e) {
    const Material& material = model.materialOf(e);
    return model.kindOf(e) == PartKind::Solid ? material.water.saturatedDensity - material.density.value_or(0) : 0;
  };
  const auto pointsOf = [&](int e) {
    return extraDensity(e) > 0 ? submergedPoints(model, water, e) : std::vector<IntegrationPoint>();
  };
  LoadTotal& total = load.total("weight", LoadTotal::Source::Weight);
  parallelInOrder(sizeOf(model.elements), pointsOf, [&](int e, const std::vector<IntegrationPoint>& points) {
    if (points.empty()) return;
    const auto weight = [&](const IntegrationPoint&) {
      return Vec3(-extraDensity(e) * model.definition.gravity * model.up());
    };
    addDistributedLoad(model, model.elements[e].cell, e, points, weight, load, total);
  });
}

}  // namespace kingpost
