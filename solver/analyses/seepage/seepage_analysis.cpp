#include "solver/analyses/common_keys.hpp"
#include "solver/analyses/context.hpp"
#include "solver/flow/regions.hpp"
#include "solver/model/pore_nodes.hpp"
#include "solver/results/flow_net.hpp"
#include "solver/results/flow_results.hpp"

namespace kingpost {
namespace {

/// Steady flow through the finished model, between its heads and its wells.
class SeepageAnalysis final : public Procedure {
 public:
  explicit SeepageAnalysis(std::string where) : where_(std::move(where)) {}

  Names assumptions() const override {
    return {
        "In a seepage analysis, the flow is steady, no water flows above the free surface, and every face without a "
        "head is sealed."};
  }

  void check(const Analysis& /*analysis*/, const Model& model, Reporter& reporter) const override {
    Model porous = model;
    linksOf(porous, reporter);
  }

  void solve(AnalysisContext& context, AnalysisResult& result) const override {
    const auto model = std::make_shared<Model>(context.model());
    std::vector<FlowLink> links = linksOf(*model, context.reporter());
    context.replaceModel(model);
    context.reporter().step("solving");
    Water water(*model->whole);
    const SteadyFlow flow = solveSteadyFlow(*model, water, std::move(links), context.reporter());
    water.solved = flow.heads;

    Results& results = result.results;
    addDischarges(*model, flow, {}, results);
    if (const std::optional<Exit> exit = steepestExit(*model, water, flow, std::nullopt)) {
      if (const auto warning = addExitGradient(*model, *exit, results))
        context.reporter().warn(fmt::format("analysis '{}': {}", result.name, *warning));
    }
    addProbes(*model, water, results);
    addFlowFields(*model, water, context.recoveryPoints(), true, results);
    results.exhibits = {flowNet(*model, water, flow, ""), listExhibit("Flow", results.notes)};
  }

 private:
  std::vector<FlowLink> linksOf(Model& model, Reporter& reporter) const {
    numberPoreNodes(model);
    std::vector<FlowLink> links = linksOfSeepage(model);
    anchorRegions(model, Water(*model.whole), where_, links, reporter);
    return links;
  }

  static void addProbes(const Model& model, const Water& water, Results& results) {
    results.addDetail({{"probes"}, Scalar::Section()});
    for (int p = 0; p < sizeOf(model.places.probes); ++p) {
      const std::optional<ElementPoint> place = poreWaterAt(model, p);
      if (!place) continue;
      const std::string& name = model.definition.probes[p].name;
      const double head = water.headAt(model, *place);
      const double pressure = water.porePressure(model, *place);
      results.addReading({"probes", name, "head"}, Vector::Constant(1, head), {"value"});
      results.addReading({"probes", name, "pore_pressure"}, Vector::Constant(1, pressure), {"value"});
      results.notes.push_back(fmt::format("probe {}: head {:.5g} m, pore pressure {:.5g} kPa", name, head, pressure));
    }
  }

  std::string where_;
};

}  // namespace

ProcedurePointer readSeepage(const Field& table, const CaseSoFar& job) {
  for (const HeadDefinition& head : job.model.heads) {
    if (!head.level)
      table.fail("the head '{}' needs a level, because a seepage analysis has no water table", head.name);
  }
  return std::make_shared<SeepageAnalysis>(table.where());
}

}  // namespace kingpost
