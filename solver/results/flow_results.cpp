#include "solver/results/flow_results.hpp"

#include <fmt/core.h>

#include "solver/flow/darcy.hpp"
#include "solver/results/part_outputs.hpp"

namespace kingpost {

void addDischarges(const Model& model, const SteadyFlow& flow, const std::set<std::string>& closed, Results& results) {
  const auto add = [&](const Names& path, double value, const std::string& label) {
    value += 0.0;  // This turns -0 into 0.
    results.addDetail({path, value, "m3/s"});
    results.notes.push_back(fmt::format("{} {:.5g} m3/s ({:.5g} m3/h)", label, value, 3600 * value));
  };
  for (int h = 0; h < sizeOf(model.definition.heads); ++h) {
    const std::string& name = model.definition.heads[h].name;
    if (closed.contains(name)) continue;
    const Outlet outlet{Outlet::Kind::Head, h};
    add({"heads", name, "inflow"}, -flow.outflowTo(outlet), fmt::format("head {}: inflow", name));
    double highest = -unlimited;
    for (int l = 0; l < sizeOf(flow.links); ++l) {
      const FlowLink& link = flow.links[l];
      // Dry soil passes a trace of water, which is no seepage.
      if (link.outlet == outlet && link.onlyDrains && flow.outflows[l] > 1e-3 * link.permeability * link.area)
        highest = std::max(highest, link.elevation);
    }
    if (highest == -unlimited) continue;
    results.addDetail({{"heads", name, "seepage_level"}, highest, "m"});
    results.notes.back() += fmt::format(", and it seeps up to {:.4g} m", highest);
  }
  for (int w = 0; w < sizeOf(model.definition.wells); ++w) {
    const WellDefinition& well = model.definition.wells[w];
    if (closed.contains(well.name)) continue;
    const double level = well.level ? *well.level : flow.wellLevels.at(w);
    add({"wells", well.name, "discharge"}, flow.outflowTo({Outlet::Kind::Well, w}),
        fmt::format("well {}: level {:.4g} m, discharge", well.name, level));
    results.addDetail({{"wells", well.name, "level"}, level, "m"});
  }
  if (model.isStage) add({"pit_inflow"}, flow.outflowTo({Outlet::Kind::Pit}), "inflow to the pit");
  results.addDetail({{"flow_balance", "inflow"}, flow.inflow, "m3/s"});
  results.addDetail({{"flow_balance", "outflow"}, flow.outflow, "m3/s"});
  results.addDetail({{"flow_balance", "iterations"}, flow.iterations});
}

Vec3 headGradient(const Model& model, const Water& water, const ElementPoint& point) {
  const ModelElement& element = model.elements[point.element];
  const Vector& heads = water.solved->atNodes[element.id];
  return gradientsAt(model, point, element.cell.type).transpose() * Vector(heads.array() - heads[0]);
}

void addFlowFields(const Model& model, const Water& water, const std::vector<RecoveryPoints>& points, bool withPressure,
                   Results& results) {
  std::vector<OutputField> fields = {{"head", {"value"}}, {"flow", {"x", "y", "z"}}};
  if (withPressure) fields.push_back({"pore_pressure", {"value"}});
  for (int part = 0; part < sizeOf(points); ++part) {
    RowMatrix sums = RowMatrix::Zero(points[part].count(), 5);
    Vector uses = Vector::Zero(sums.rows());
    const auto [first, end] = model.elementsOfPart(part);
    for (int e = first; e < end; ++e) {
      if (!water.isSolved(model, e)) continue;
      const CellType type = model.elements[e].cell.type;
      for (int a = 0; a < topology(type).nodes; ++a) {
        const int point = points[part].at(e)[a];
        const double head = water.solved->atNodes[model.elements[e].id][a];
        const double depth = head - points[part].position(point).dot(model.up());
        // The gradient has no value at the very tip of a pyramid or a wedge.
        const ElementPoint inside{e, 0.999 * naturalNodes(type).col(a) + 0.001 * naturalCentre(type)};
        sums(point, 0) += head;
        if (depth > -model.tolerance())
          sums.block<1, 3>(point, 1) -= permeabilityOf(model, e).cwiseProduct(headGradient(model, water, inside));
        sums(point, 4) += water.unitWeight * std::max(0.0, depth);
        uses[point] += 1;
      }
    }
    if (uses.sum() > 0)
      addPartFields(part, sizeOf(points), fields, sums.array().colwise() / uses.array().max(1), results);
  }
}

std::optional<ElementPoint> poreWaterAt(const Model& model, int probe) {
  for (const ElementPoint& place : model.places.probes[probe].at) {
    if (model.isPorous(place.element)) return place;
  }
  return std::nullopt;
}

/// The head has a kink at a pumped level within an element, so the gradient there comes from the outflow of that
/// element and its neighbours.
std::optional<Exit> steepestExit(const Model& model, const Water& water, const SteadyFlow& flow,
                                 std::optional<Outlet::Kind> kind) {
  std::optional<Exit> steepest;
  const auto keep = [&](const Exit& exit) {
    if (!steepest || exit.gradient > steepest->gradient) steepest = exit;
  };
  struct Plane {
    Vec3 at;
    Vec2 sums = Vec2::Zero();  ///< The outflow, and what a gradient of one would give.
  };
  std::map<int, Plane> ofPlanes;
  for (int l = 0; l < sizeOf(flow.links); ++l) {
    const FlowLink& link = flow.links[l];
    if ((kind && link.outlet.kind != *kind) || link.normal.dot(model.up()) < 0.5) continue;
    if (link.form == FlowLink::Form::Plane) {
      ofPlanes.try_emplace(link.point.element, Plane{link.position}).first->second.sums +=
          Vec2(flow.outflows[l], link.permeability * link.area);
    } else if (flow.isOpen[l]) {
      keep(
          {std::max(0.0, -headGradient(model, water, link.point).dot(link.normal)), link.position, link.point.element});
    }
  }
  for (const auto& [e, own] : ofPlanes) {
    const std::vector<int>& nodes = model.poreNodes[e];
    Vec2 sums = Vec2::Zero();
    for (const auto& [other, plane] : ofPlanes) {
      const std::vector<int>& others = model.poreNodes[other];
      if (std::find_first_of(nodes.begin(), nodes.end(), others.begin(), others.end()) != nodes.end())
        sums += plane.sums;
    }
    keep({sums[0] / sums[1], own.at, e});
  }
  return steepest;
}

std::optional<std::string> addExitGradient(const Model& model, const Exit& exit, Results& results) {
  results.addDetail({{"exit_gradient"}, exit.gradient});
  results.addDetail({{"exit_gradient_at"}, Vector(exit.at)});
  const Material& material = model.materialOf(exit.solid);
  const double critical = material.water.saturatedDensity - 1;
  if (exit.gradient >= 1e-3)
    results.notes.push_back(fmt::format("exit gradient {:.3g} at {}", exit.gradient, formatPoint(exit.at)));
  if (critical <= 0) return std::nullopt;
  results.addDetail({{"critical_gradient"}, critical});
  constexpr double usualFactor = 1.5;
  if (usualFactor * exit.gradient < critical) return std::nullopt;
  return fmt::format(
      "water comes up out of '{}' at {} with a gradient of {:.3g}, and the critical gradient is {:.3g}, so the soil "
      "may boil or pipe",
      model.partOf(exit.solid).name, formatPoint(exit.at), exit.gradient, critical);
}

}  // namespace kingpost
