#include "solver/analyses/staged/probe_histories.hpp"

#include "solver/groups/solid_group.hpp"
#include "solver/results/flow_results.hpp"

namespace kingpost {
namespace {

Vec3 movementAt(const Body& body, const ElementPoint& place) {
  const Cell& cell = body.model().elements[place.element].cell;
  const Vector nodal = body.displacements(body.model().dofsOf(cell, 3));
  return Points::Map(nodal.data(), 3, sizeOf(cell.nodes)) * shapeAt(cell.type, place.natural).values;
}

double excessAt(const Body& body, const ElementPoint& place) {
  const CellType linear = topology(body.model().elements[place.element].cell.type).linear;
  return body.solidsOf(place.element).excessAtCorners(place.element).dot(shapeAt(linear, place.natural).values);
}

}  // namespace

Vector steadyPressuresAtProbes(const Model& model, const Water& water) {
  Vector pressures = Vector::Zero(sizeOf(model.definition.probes));
  for (int p = 0; p < sizeOf(model.places.probes); ++p) {
    if (const std::optional<ElementPoint> place = poreWaterAt(model, p))
      pressures[p] = water.porePressure(model, *place);
  }
  return pressures;
}

void recordProbes(const Body& body, double time, const Vector& steadyPressures, std::vector<Curve>& histories) {
  const Model& model = body.model();
  for (int p = 0; p < sizeOf(model.places.probes); ++p) {
    const LocatedProbe& located = model.places.probes[p];
    const Probe& probe = model.definition.probes[p];
    if (located.at.empty()) continue;
    Vec3 moved = movementAt(body, located.at.back());
    if (!located.relativeTo.empty()) moved -= movementAt(body, located.relativeTo.back());
    const std::optional<ElementPoint> place = poreWaterAt(model, p);
    const double excess = place ? excessAt(body, *place) : 0;
    const double pressure = steadyPressures[p] + excess;
    const std::vector<std::pair<std::string, double>> row = {
        {"time", time},
        {"ux", moved.x()},
        {"uy", moved.y()},
        {"uz", moved.z()},
        {"pore_pressure", pressure},
        {"excess_pore_pressure", excess},
        {"head", probe.at.dot(model.up()) + pressure / model.definition.gravity}};
    Curve* history = findNamed(histories, probe.name);
    if (history == nullptr)
      history =
          &histories.emplace_back(Curve{probe.name, std::vector<Quantity>(row.size()), {}, "histories", "histories"});
    for (std::size_t c = 0; c < row.size(); ++c) {
      Quantity& column = history->columns[c];
      column.name = row[c].first;
      column.values.conservativeResize(column.values.size() + 1);
      column.values.tail<1>()[0] = row[c].second;
    }
  }
}

}  // namespace kingpost
