#include "solver/analysis/static_analysis.hpp"

namespace kingpost {

void accumulate(LoadCase& sum, const LoadCase& load, double factor) {
  sum.forces += factor * load.forces;
  for (const auto& [beam, intensity] : load.beamLoads)
    sum.beamLoads.try_emplace(beam, Vec3::Zero()).first->second += factor * intensity;
  for (const auto& [dof, value] : load.displacements) sum.displacements[dof] += factor * value;
  for (const auto& [cut, share] : load.onCuts)
    sum.onCuts.try_emplace(cut, Vec6::Zero()).first->second += factor * share;
}

LoadCase combineLoads(const Model& model, const std::vector<LoadFactor>& loads) {
  LoadCase sum{{}, Vector::Zero(model.dofCount())};
  for (const auto& [index, factor] : loads) accumulate(sum, model.loads[index], factor);
  return sum;
}

std::vector<int> imposedDofs(const Model& model, const LoadCase& load) {
  std::map<int, double> free = load.displacements;
  for (const Support& support : model.supports) {
    for (const int dof : support.dofs) free.erase(dof);
  }
  std::vector<int> dofs;
  dofs.reserve(free.size());
  for (const auto& entry : free) dofs.push_back(entry.first);
  return dofs;
}

std::vector<Readings> imposedForces(const States& states, const std::vector<LoadFactor>& loads) {
  std::vector<Readings> readings;
  for (const LoadFactor& used : loads) {
    const LoadCase& load = states.model().loads[used.load];
    std::vector<int> dofs;
    dofs.reserve(load.displacements.size());
    for (const auto& entry : load.displacements) dofs.push_back(entry.first);
    if (!dofs.empty()) readings.push_back({load.name, {{"force", states.combine(states.resultant(dofs))}}});
  }
  return readings;
}

States statesUnder(const LoadCase& load, const LinearSystem& system) {
  const Model& model = system.model();
  const Equations& equations = system.equations();
  const Vector forces = equations.gatherForces(load.forces);
  Vector imposed = Vector::Zero(model.dofCount());
  for (const auto& [dof, value] : load.displacements) imposed[dof] = value;

  // The second pass is a step of iterative refinement, which slender shells and beams need for their reactions.
  Matrix solution = equations.pick(imposed);
  for (int pass = 0; pass < 2; ++pass) solution += system.solve(forces - multiply(system.stiffness(), solution));

  States states(model, equations.expand(solution));
  states.bear(load);
  states.setReactions(equations, multiply(system.stiffness(), solution) - forces);
  return states;
}

Response solveStatic(const StaticAnalysis& analysis, const LinearSystem& system,
                     const std::vector<Stations>& stations) {
  const States states = statesUnder(combineLoads(system.model(), analysis.loads), system);
  Response response = summarise(states, stations);
  response.imposed = imposedForces(states, analysis.loads);
  return response;
}

}  // namespace kingpost
