#include "solver/analyses/staged/staged_analysis.hpp"

#include "base/errors.hpp"
#include "solver/analyses/linear/buckling_modes.hpp"
#include "solver/analyses/staged/construction.hpp"
#include "solver/analyses/staged/safety_results.hpp"
#include "solver/analyses/staged/stage_checks.hpp"
#include "solver/analyses/staged/stage_exhibits.hpp"
#include "solver/checks/diaphragm.hpp"
#include "solver/nonlinear/failure_place.hpp"
#include "solver/results/balance.hpp"

namespace kingpost {
namespace {

void reportOutcome(const StageOutcome& outcome, StageResult& stage) {
  // These go before the results of the stage itself.
  Results rest = std::move(stage.results);
  Results& results = stage.results = Results();
  stage.effort = fmt::format("{} steps, {} iterations", outcome.steps, outcome.iterations);
  results.addDetail({{"load_fraction"}, outcome.loadFraction});
  results.addDetail({{"steps"}, outcome.steps});
  results.addDetail({{"iterations"}, outcome.iterations});
  if (outcome.loadFraction < 1)
    results.notes.push_back(fmt::format("failed at a fraction of {:.3f}", outcome.loadFraction));
  if (const std::optional<double> factor = outcome.earlierFactorOfSafety)
    addFactorOfSafety(*factor, *factor > 0.9999 * SafetyCurve::greatestFactor, results);
  results.append(std::move(rest));
}

/// Adds the stage's checks and its mechanism, and says why it fails if it does.
void judge(const StageOutcome& outcome, const Model& model, StageResult& stage) {
  designDiaphragms(model.definition, stage.results);
  addMechanism(model, outcome.mechanism, stage);
  if (outcome.loadFraction < 1) {
    stage.failure = fmt::format("equilibrium is lost at a fraction of {:.3f}; {}", outcome.loadFraction,
                                describeYielding(model, outcome.mechanism));
  } else if (!stage.results.balance->passes()) {
    stage.failure = describeImbalance(*stage.results.balance);
  }
}

/// Widens the least and greatest deflection, moment and shear at each depth of each wall line.
void addToEnvelopes(const Results& stage, std::vector<Curve>& envelopes) {
  for (const Curve* profile : stage.curvesUnder("wall_profiles")) {
    Curve own{profile->name, {profile->columns[0]}, {}, "wall_envelopes", "envelopes"};
    for (const char* name : {"deflection", "moment", "shear"}) {
      for (const char* bound : {"min_", "max_"})
        own.columns.push_back({bound + std::string(name), profile->column(name)});
    }
    Curve* known = findNamed(envelopes, profile->name);
    if (known == nullptr) known = &envelopes.emplace_back(own);
    for (std::size_t c = 1; c < own.columns.size(); c += 2) {
      known->columns[c].values = known->columns[c].values.cwiseMin(own.columns[c].values);
      known->columns[c + 1].values = known->columns[c + 1].values.cwiseMax(own.columns[c].values);
    }
  }
}

void checkDeflection(double limit, Results& stage) {
  const std::vector<const Curve*> profiles = stage.curvesUnder("wall_profiles");
  if (profiles.empty()) return;
  double deflection = 0;
  for (const Curve* profile : profiles)
    deflection = std::max(deflection, profile->column("deflection").lpNorm<Eigen::Infinity>());
  stage.addDetail({{"deflection_check", "deflection"}, deflection, "m"});
  stage.addDetail({{"deflection_check", "limit"}, limit, "m"});
  stage.addDetail({{"deflection_check", "passes"}, deflection <= limit});
  stage.notes.push_back(fmt::format("wall deflection {:.4g} mm {} the limit of {:.4g} mm", 1000 * deflection,
                                    deflection <= limit ? "is within" : "EXCEEDS", 1000 * limit));
}

void warnOfExcessLeft(const AnalysisResult& result, Reporter& reporter) {
  // Less than this, in kPa, is not worth a word.
  constexpr double negligibleExcess = 0.1;
  const Scalar* excess = result.latest().find({"max_excess_pore_pressure"});
  if (excess == nullptr || excess->number() < negligibleExcess) return;
  reporter.warn(fmt::format(
      "analysis '{}': its last stage, '{}', ends with up to {:.3g} kPa of excess pore pressure, at {}, so it is the "
      "short term; a stage with drained = true gives the long term",
      result.name, result.stages.back().name, excess->number(), formatPoint(*excess->at)));
}

}  // namespace

void StagedAnalysis::check(const Analysis& /*analysis*/, const Model& model, Reporter& reporter) const {
  if (hasLargeDisplacements) warnOfMissingSecondOrder(*model.whole, reporter);
  checkStages(*model.whole, construction, reporter);
}

void StagedAnalysis::solve(AnalysisContext& context, AnalysisResult& result) const {
  Construction site(*this, context);
  site.start();
  for (const Stage& stage : construction.stages) {
    StageResult& own = result.stages.emplace_back(StageResult{stage.name});
    StageOutcome outcome;
    std::vector<RecoveryPoints> points;
    try {
      site.run(stage, outcome);
      points = recoveryPointsOf(site.body().model(), site.load().loadedNodes());
      own.results = site.summarise(points);
      judge(outcome, site.body().model(), own);
    } catch (const AnalysisError& error) {
      own.failure = error.what();
    }
    reportOutcome(outcome, own);
    if (!own.failure) {
      addToEnvelopes(own.results, result.results.curves);
      if (deflectionLimit) checkDeflection(*deflectionLimit, own.results);
    }
    if (!own.failure && stage.findsSafety && !outcome.earlierFactorOfSafety) {
      result.results.exhibits = stageExhibits(result);
      own.isPreliminary = true;
      context.finishStage(result, site.body(), site.load(), points);
      own.isPreliminary = false;
      if (const auto doubt = addSafety(site.body().model(), site.findSafety(stage), own))
        context.reporter().warn(fmt::format("analysis '{}': in stage '{}' {}", result.name, stage.name, *doubt));
    }
    result.results.exhibits = stageExhibits(result);
    if (own.results.balance) context.finishStage(result, site.body(), site.load(), points);
    own.results.fields.clear();
    if (own.failure) throw AnalysisError(fmt::format("stage '{}' cannot stand: {}", stage.name, *own.failure));
  }
  warnOfExcessLeft(result, context.reporter());
}

}  // namespace kingpost
