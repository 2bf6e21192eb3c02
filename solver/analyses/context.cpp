#include "solver/analyses/context.hpp"

#include <fmt/core.h>
#include <utility>

#include "solver/model/imposed.hpp"
#include "solver/model/loads.hpp"
#include "solver/model/rotations.hpp"

namespace kingpost {
namespace {

bool hasUndrainedSoil(const Model& model) {
  return std::any_of(model.elements.begin(), model.elements.end(), [&](const ModelElement& element) {
    return model.definition.materials[element.material].water.drainage == Drainage::Undrained;
  });
}

/// Point loads keep the edges of tri3 shells between them straight, which makes another model.
std::shared_ptr<const Body> bodyUnder(const std::shared_ptr<const Body>& finished, const LoadCase& load) {
  const std::vector<ModelElement>& elements = finished->model().elements;
  const auto isTri3 = [](const ModelElement& element) { return element.cell.type == CellType::Tri3; };
  if (load.pointNodes.empty() || std::none_of(elements.begin(), elements.end(), isTri3)) return finished;
  const auto model = std::make_shared<Model>(finished->model());
  keepHeldEdgesStraight(*model, load.pointNodes);
  return std::make_shared<const Body>(model);
}

}  // namespace

AnalysisContext::AnalysisContext(const Analysis& analysis, SharedWork& shared, Journal& journal, Reporter& reporter,
                                 Observer observer)
    : name_(analysis.name), shared_(shared), journal_(journal), reporter_(reporter), observer_(std::move(observer)) {
  if (analysis.from) {
    stage_ = shared.keptStages.at(*analysis.from);
    assertThat(stage_ != nullptr, "the stage that an analysis starts from has run");
    body_ = {stage_, &stage_->body};
    load_ = stage_->load;
    return;
  }
  const Model& finished = shared.finished->model();
  load_ = combineLoads(finished, analysis.procedure->loads());
  body_ = bodyUnder(shared.finished, load_);
  // Line loads put no moments on the edges that have become straight.
  if (body_ != shared.finished) load_ = combineLoads(model(), analysis.procedure->loads());
  // Without undrained soil the conditions make no difference, and all analyses share one system.
  conditions_.drains = !analysis.procedure->isDynamic() || !hasUndrainedSoil(finished);
}

void AnalysisContext::replaceModel(std::shared_ptr<const Model> changed) {
  body_ = std::make_shared<const Body>(std::move(changed));
  points_.reset();
}

void AnalysisContext::shakeBody(std::shared_ptr<const Body> shaken) {
  unshaken_ = std::exchange(body_, std::move(shaken));
  conditions_.drains = false;
}

void AnalysisContext::warn(const std::string& text) const {
  reporter_.warn(fmt::format("analysis '{}': {}", name_, text));
}

void AnalysisContext::keepResults(const Results& results) {
  const auto kept = shared_.keptResults.find(name_);
  if (kept != shared_.keptResults.end())
    kept->second = {body_, recoveryPoints(), results, std::move(kept->second.envelope)};
}

void AnalysisContext::keepEnvelope(const Results& envelope) {
  if (const auto kept = shared_.keptResults.find(name_); kept != shared_.keptResults.end())
    kept->second.envelope = envelope;
}

const std::vector<RecoveryPoints>& AnalysisContext::recoveryPoints() {
  if (!points_) points_ = recoveryPointsOf(model(), load_.loadedNodes());
  return *points_;
}

LinearSystem& AnalysisContext::systemOf(const std::shared_ptr<const Body>& body, const Conditions& conditions,
                                        const LoadCase& load) {
  std::unique_ptr<LinearSystem>& last = shared_.system;
  const std::vector<int> held = imposedDofs(body->model(), load);
  if (!last || &last->body() != body.get() || last->conditions() != conditions || last->imposedDofs() != held) {
    last.reset();
    last =
        std::make_unique<LinearSystem>(body, conditions, held, shared_.memoryInModes,
                                       body == shared_.finished ? shared_.cache.inputs : "", shared_.cache, reporter_);
  }
  return *last;
}

Results AnalysisContext::peaksOnce(const std::function<Results()>& combine) {
  SolutionCache& cache = shared_.cache;
  if (cache.inputs.empty() || body_ != shared_.finished) return combine();
  if (!cache.peaks.contains(name_)) cache.peaks.emplace(name_, combine());
  return cache.peaks.at(name_);
}

void AnalysisContext::releaseSystem() {
  shared_.system.reset();
  shared_.cache.dynamics.clear();
  shared_.cache.solver.reset();
}

void AnalysisContext::finishStage(const AnalysisResult& result, const Body& body, const LoadCase& load,
                                  const std::vector<RecoveryPoints>& points) {
  if (const auto kept = shared_.keptStages.find({result.name, result.stages.back().name});
      kept != shared_.keptStages.end())
    kept->second = std::make_shared<const KeptStage>(KeptStage{body, load, result.latest()});
  if (observer_) observer_(result, body.model(), points);
}

}  // namespace kingpost
