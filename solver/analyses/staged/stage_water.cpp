#include "solver/analyses/staged/stage_water.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "solver/flow/regions.hpp"
#include "solver/model/pore_nodes.hpp"
#include "solver/results/flow_net.hpp"
#include "solver/results/uplift.hpp"

namespace kingpost {
namespace {

void addHeadsAtProbes(const Model& model, const Water& water, const Results& known, Results& results) {
  for (int p = 0; p < sizeOf(model.places.probes); ++p) {
    const std::string& name = model.definition.probes[p].name;
    const std::optional<ElementPoint> place = poreWaterAt(model, p);
    const Scalar* excess = known.find({"probes", name, "excess_pore_pressure"});
    if (!place || excess == nullptr) continue;
    const double head = water.headAt(model, *place) + excess->numbers()[0] / water.unitWeight;
    results.addReading({"probes", name, "head"}, Vector::Constant(1, head), {"value"});
  }
}

/// The largest fall of the steady head on a plumb line under each point of the troughs, in ground that was wet.
void addDrawdown(const Model& model, const Water& water, const Water& initial, Results& results) {
  constexpr int samples = 40;
  const int up = model.definition.up;
  const Locator locator(model);
  for (int t = 0; t < sizeOf(model.places.troughs); ++t) {
    if (model.places.troughs[t].empty()) continue;
    const Trough& trough = model.definition.troughs[t];
    Vector falls = Vector::Zero(sizeOf(trough.distances));
    parallelFor(sizeOf(trough.distances), [&](int d) {
      const Vec3 top = trough.start + trough.distances[d] * trough.direction;
      for (int s = 0; s < samples; ++s) {
        const Vec3 at = top - (s + 0.5) / samples * (top[up] - model.solidBounds.min()[up]) * model.up();
        const auto hit = locator.best(at, model.tolerance(), [&](int e) { return water.isSolved(model, e); });
        if (!hit || initial.porePressure(model, hit->point) == 0) continue;
        // Where the ground has fallen dry, the water has fallen at least to this point.
        falls[d] =
            std::max(falls[d], initial.headAt(model, hit->point) - std::max(at[up], water.headAt(model, hit->point)));
      }
    });
    results.curves.push_back({trough.name,
                              {{"distance", Vector::Map(trough.distances.data(), falls.size())}, {"drawdown", falls}},
                              {},
                              "drawdowns",
                              "drawdowns"});
    Index deepest = 0;
    const double largest = falls.maxCoeff(&deepest);
    results.keepLarger({"max_drawdown"}, largest, "m", trough.start + trough.distances[deepest] * trough.direction);
  }
}

}  // namespace

StageWater::StageWater(Model& model, const Plan& plan, const Stage& stage, const OpenFaceFinder& finder,
                       const std::vector<AxisPlane>& farSides, Reporter& reporter)
    : water(plan.water) {
  if (stage.hasSteadyFlow) addPonds(model, plan, water);
  faces = finder.find(model, water);
  if (!stage.hasSteadyFlow && !stage.consolidates()) return;
  numberPoreNodes(model);
  if (stage.consolidates() && model.poreNodeCount == 0)
    reject(stage.where, "this stage has no porous soil to consolidate");
  links = linksOfStage(model, water, {plan, faces, farSides, stage.hasSteadyFlow});
  if (stage.hasSteadyFlow)
    anchorRegions(model, water,
                  stage.name.empty() ? stage.where : fmt::format("{}: in stage '{}'", stage.where, stage.name), links,
                  reporter);
}

void StageWater::solveFlow(const Model& model, const StageWater* previous, bool isUnchanged, Reporter& reporter) {
  if (previous != nullptr) water.solved = previous->water.solved;
  flow = isUnchanged && previous != nullptr && previous->flow ? *previous->flow
                                                              : solveSteadyFlow(model, water, links, reporter);
  water.solved = flow->heads;
}

std::vector<FlowLink> StageWater::drains() const {
  std::vector<FlowLink> open;
  for (int l = 0; l < sizeOf(links); ++l) {
    const FlowLink::Form form = links[l].form;
    if (form == FlowLink::Form::Face || (form != FlowLink::Form::Anchor && flow && flow->isOpen[l]))
      open.push_back(links[l]);
  }
  return open;
}

Names addWaterResults(const Model& model, const Plan& plan, const StageWater& own, const Water& initial,
                      const std::vector<RecoveryPoints>& points, StageResult& stage) {
  const Water& water = own.water;
  if (!own.flow && own.links.empty() && water.highestLevel() == -unlimited) return {};
  Results results;
  addHeadsAtProbes(model, water, stage.results, results);
  if (own.flow) {
    addDischarges(model, *own.flow, plan.closed, results);
    addDrawdown(model, water, initial, results);
    addFlowFields(model, water, points, false, results);
    if (Exhibit net = flowNet(model, water, *own.flow, " of stage " + stage.name); net.section) {
      net.heading = "Flow in stage " + stage.name;
      net.rows = listExhibit("Flow", results.notes).rows;
      results.exhibits.push_back(std::move(net));
    }
  }
  Names warnings;
  const auto keep = [&](const std::optional<std::string>& warning) {
    if (warning) warnings.push_back(*warning);
  };
  const std::optional<Exit> exit =
      own.flow ? steepestExit(model, water, *own.flow, Outlet::Kind::Pit) : givenExit(model, plan, water, own.faces);
  if (exit && (model.places.dugFloor.empty() || hasBareFloor(model, plan, own.faces))) {
    keep(addExitGradient(model, *exit, results));
    if (!own.flow && exit->gradient == 0)
      results.notes.emplace_back(R"(the given levels have no exit gradient; flow = "steady" finds the real one)");
  }
  keep(addUpliftFactor(model, plan, water, own.faces, results));
  keep(addFlotationFactor(model, plan, water, own.faces, results));
  stage.results.append(std::move(results));
  return warnings;
}

}  // namespace kingpost
