#include "solver/analyses/runner.hpp"

#include "base/errors.hpp"
#include "solver/checks/diaphragm.hpp"
#include "solver/model/imposed.hpp"
#include "solver/model/solver_choice.hpp"
#include "solver/results/design_forces.hpp"

namespace kingpost {
namespace {

int memoryInModes(const std::vector<Analysis>& analyses) {
  int modes = 0;
  for (const Analysis& analysis : analyses) modes = std::max(modes, analysis.procedure->memoryInModes());
  return modes;
}

std::shared_ptr<const Model> unowned(const Model& model) { return {std::shared_ptr<const Model>(), &model}; }

}  // namespace

Runner::Runner(const Model& model, const std::vector<Analysis>& analyses, SolutionCache& cache, Reporter& reporter)
    : shared_{std::make_shared<const Body>(unowned(model)), cache, memoryInModes(analyses)}, reporter_(reporter) {
  for (const Analysis& analysis : analyses) {
    if (analysis.from) shared_.keptStages[*analysis.from];
    for (const std::string& name : analysis.procedure->needs()) shared_.keptResults[name];
  }
}

AnalysisResult Runner::run(const Analysis& analysis, Journal& journal, const Observer& observer) {
  const Procedure& procedure = *analysis.procedure;
  AnalysisResult result{analysis.name, analysis.type};
  try {
    AnalysisContext context(analysis, shared_, journal, reporter_, observer);
    procedure.solve(context, result);
    if (!result.stages.empty()) return result;
    // A set of records has those of each record, and their mean.
    if (hasPlateForces(result.results) && result.results.scalarsUnder("design_forces").empty())
      addDesignForces(context.model(), context.recoveryPoints(), result.results);
    context.keepResults(result.results);
    // An analysis that checks members designs the diaphragms too, for the forces that its code asks.
    if (!procedure.checksMembers()) {
      designDiaphragms(context.model().definition, result.results,
                       procedure.isDynamic() ? DiaphragmLoad::Earthquake : DiaphragmLoad::Static);
    }
    if (observer) observer(result, context.model(), context.recoveryPoints());
  } catch (const AnalysisError& error) {
    result.failure = error.what();
  }
  return result;
}

std::vector<Exhibit> Runner::rehearse(const Analysis& analysis) {
  Journal none;
  AnalysisContext context(analysis, shared_, none, reporter_, {});
  return analysis.procedure->rehearse(context);
}

void checkAnalyses(const Model& model, const std::vector<Analysis>& analyses, Reporter& reporter) {
  for (const Analysis& analysis : analyses) analysis.procedure->check(analysis, model, reporter);
}

double estimateMemory(const Model& model, const std::vector<Analysis>& analyses) {
  const Equations equations = equationsOf(model);
  const SymmetricMatrix pattern = makePattern(equations.expansion(), Body(unowned(model)).stiffness({}));
  const int modes = memoryInModes(analyses);
  std::map<std::pair<SolverWork::Kind, bool>, SolverWork> works;
  for (const Analysis& analysis : analyses) {
    const Procedure& procedure = *analysis.procedure;
    SolverWork work{modes > 0 ? SolverWork::Kind::Modes : SolverWork::Kind::Static, modes, !procedure.isDynamic()};
    if (procedure.takesTimeSteps()) work.kind = SolverWork::Kind::TimeSteps;
    if (procedure.isNonlinear()) work.kind = SolverWork::Kind::Equilibrium;
    work.drains = work.drains && !procedure.isNonlinear();
    work.hasLargeDisplacements = procedure.followsLargeDisplacements();
    works.try_emplace({work.kind, work.hasLargeDisplacements}, work);
  }
  if (works.empty()) works.try_emplace({}, SolverWork{SolverWork::Kind::Static});
  double ofSolver = 0;
  for (const auto& entry : works) {
    const std::unique_ptr<LinearSolver> solver = chooseSolver(pattern, model, equations, entry.second);
    ofSolver = std::max(ofSolver, solver->bytes() + solver->bytesHeld());
  }
  // The stiffness and the mass at 16 bytes an entry, the model, and the program itself.
  return ofSolver + 2 * 16.0 * static_cast<double>(pattern.nonZeros()) + bytesOfModes(modes, equations) +
         2500.0 * sizeOf(model.elements) + 1e8;
}

}  // namespace kingpost
