#include "solver/flow/steady_flow.hpp"

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/roots.hpp"
#include "base/sorted.hpp"
#include "solver/fem/assembler.hpp"
#include "solver/flow/darcy.hpp"
#include "solver/linalg/linear_solver.hpp"

namespace kingpost {
namespace {

/// Above the free surface, k falls as exp(-y^2). The dryness y is the height above that surface over this share of the
/// element's height.
constexpr double fringeShare = 0.3;
/// The integral of exp(-y^2). The fringe starts this far below the surface, so that it adds no flow on the whole.
constexpr double fringeOffset = 0.886;
constexpr double drynessTolerance = 0.02;
/// A change of pressure from one iteration to the next counts this many times.
constexpr double pressureWeight = 10;
// Where water leaves the side of a clay core, the rule for falling water can keep the iterations from settling. So they
// go in rounds, which start with that rule and end without it.
constexpr int iterationsWithFallingWater = 50;
constexpr int iterationsInRound = 200;
constexpr int mostIterations = 3 * iterationsInRound;

double shareOfFlow(double dryness) { return std::exp(-dryness * dryness); }

/// A value that moves towards its target, by a share that is halved whenever it overshoots.
struct Relaxed {
  /// Returns how far off it was.
  double approach(double target) {
    const double gap = target - value;
    if (gap != 0) share = gap * lastGap < 0 ? share / 2 : std::min(1.0, 1.2 * share);
    lastGap = gap;
    value += share * gap;
    return std::abs(gap);
  }

  double value = 0;
  double share = 0.8;
  double lastGap = 0;
};

/// The level at which a well has this discharge, or minus infinity if it runs dry first. Each point of its screen has
/// an elevation, a head and a conductance. Above the level, water seeps into the well.
double levelOfWell(double discharge, const std::vector<Vec3>& screen) {
  double bottom = unlimited;
  double conductance = 0;
  for (const Vec3& point : screen) {
    bottom = std::min(bottom, point[0]);
    conductance += point[2];
  }
  const auto surplusAt = [&](double depth) {
    double sum = -discharge;
    for (const Vec3& point : screen)
      sum += point[2] * (point[0] < bottom + depth ? point[1] - bottom - depth : std::max(0.0, point[1] - point[0]));
    return sum / conductance;
  };
  return surplusAt(0) < 0 ? -unlimited : bottom + fallingRoot(surplusAt, 1, 1e-9).value_or(0);
}

/// Picard iterations: each solves for the heads with the wet soil and the open links of the one before.
class FlowSolver {
 public:
  FlowSolver(const Model& model, const Water& water, std::vector<FlowLink> links)
      : model_(model),
        equations_(model.poreNodeCount + sizeOf(model.definition.wells), {}, {}),
        heads_(Heads::Zero(equations_.count())) {
    flow_.links = std::move(links);
    const auto fixed = std::find_if(flow_.links.begin(), flow_.links.end(),
                                    [](const FlowLink& link) { return !link.onlyDrains && link.level > -unlimited; });
    if (fixed != flow_.links.end()) datum_ = fixed->level;
    std::vector<int> cellOf(model.elements.size());
    double least = unlimited;
    for (int e = 0; e < sizeOf(model.elements); ++e) {
      if (!water.takesFlow(model, e)) continue;
      cellOf[e] = sizeOf(cells_);
      cells_.push_back({e, model.poreNodes[e]});
      least = std::min(least, permeabilityOf(model, e).minCoeff());
    }
    parallelFor(sizeOf(cells_), [&](int c) { start(cells_[c], water, least); });
    for (int l = 0; l < sizeOf(flow_.links); ++l) {
      const FlowLink& link = flow_.links[l];
      FlowCell& cell = cells_[cellOf[link.point.element]];
      LinkState& state = cell.links.emplace_back(LinkState{l, shapeAt(typeOf(cell), link.point.natural).values});
      // In a stage, the soil starts with its water, and only what that reaches is open.
      if (model.isStage && link.onlyDrains)
        state.openness = water.headAt(model, link.point) > link.outsideHead() + model.tolerance() ? 1 : 0;
      if (link.outlet.kind != Outlet::Kind::Well || !model.definition.wells[link.outlet.index].discharge) continue;
      state.well = model.poreNodeCount + link.outlet.index;
      if (positionOf(cell.unknowns, *state.well) < 0) cell.unknowns.push_back(*state.well);
    }
  }

  SteadyFlow run(Reporter& reporter) {
    const Blocks blocks{sizeOf(cells_), [this](int c) { return cells_[c].unknowns; },
                        [this](int c) { return matrixOf(cells_[c]); }};
    const Blocks diagonal{equations_.count(), [](int i) { return std::vector{i}; }};
    SymmetricMatrix matrix = makePattern(equations_.expansion(), concatenate({blocks, diagonal}));
    const std::unique_ptr<LinearSolver> solver = makeLinearSolver(matrix, matrix.cols());
    std::map<int, int> dryIterations;
    for (bool isSettled = false; !isSettled;) {
      if (++flow_.iterations > mostIterations)
        throw AnalysisError(fmt::format("the free surface of the flow does not settle near {}; refine the mesh there",
                                        formatPoint(worstPlace_)));
      matrix.coeffs().setZero();
      addBlocks(matrix, equations_.expansion(), blocks);
      // Nodes of dry groups, and wells with a level, have no equation.
      for (Index i = 0; i < matrix.cols(); ++i) {
        if (matrix.coeff(i, i) == 0) matrix.coeffRef(i, i) = 1;
      }
      if (!solver->prepare(matrix))
        throw AnalysisError("the flow cannot be solved, because its permeabilities differ too much");
      // The later solves remove the round-off that a large contrast of permeabilities leaves.
      for (int pass = 0; pass < 3; ++pass) heads_ += Vector(solver->solve(unbalancedFlows())).cast<long double>();
      measure();
      isSettled = update();
      constexpr int mostDryIterations = 20;
      for (const auto& [well, level] : flow_.wellLevels) {
        if (level == -unlimited && (isSettled || ++dryIterations[well] == mostDryIterations)) rejectDryWell(well);
      }
      reporter.progress(fmt::format("flow, {} iterations", flow_.iterations), std::nullopt);
    }
    constexpr double balanceTolerance = 1e-3;
    if (std::abs(flow_.inflow - flow_.outflow) >
        balanceTolerance * std::max(flow_.inflow, 1e-3 * grossFlow_) + negligibleFlow_)
      throw AnalysisError(fmt::format("the flow is out of balance: {:.6g} m3/s enter and {:.6g} m3/s leave",
                                      flow_.inflow, flow_.outflow));
    flow_.heads = solvedHeads();
    return std::move(flow_);
  }

 private:
  /// The differences of head that drive water through gravel can be 1e-14 of the heads themselves.
  using Heads = Eigen::VectorX<long double>;

  struct LinkState {
    int link;
    Vector shape;
    std::optional<int> well;  ///< The unknown level of a well with a given discharge.
    double openness = 1;      ///< The factor on its conductance.
    Relaxed dryness;
  };

  struct FlowCell {
    int element;
    std::vector<int> unknowns;  ///< Its nodes, and then its wells.
    Vector elevations;
    double fringe = 0;
    double driest = 0;
    std::vector<Relaxed> dryness;  ///< At each point of the full rule.
    Matrix conduction;
    Matrix rises;      ///< The upward gradient at each point, from the heads. Only cells that have been dry have it.
    Vector pressures;  ///< Of the last iteration, as heads over the fringe.
    std::vector<LinkState> links;
  };

  CellType typeOf(const FlowCell& cell) const { return model_.elements[cell.element].cell.type; }
  Vector headsAbove(const FlowCell& cell, long double level) const {
    return (heads_(model_.poreNodes[cell.element]).array() - (level - datum_)).cast<double>();
  }

  /// Dry soil keeps a trace of permeability, so that its heads have a solution.
  void start(FlowCell& cell, const Water& water, double leastPermeability) const {
    cell.elevations = model_.pointsOf(cell.element).row(model_.definition.up);
    cell.fringe = fringeShare * (cell.elevations.maxCoeff() - cell.elevations.minCoeff());
    const double trace = 1e-4 * leastPermeability / permeabilityOf(model_, cell.element).maxCoeff();
    cell.driest = std::sqrt(-std::log(std::max(trace, 1e-9)));
    cell.dryness.resize(fullRule(typeOf(cell)).points.size());
    const int id = model_.elements[cell.element].id;
    if (water.isSolved(model_, cell.element) || water.givenLevel(id) > -unlimited) {
      const Vector targets = drynessOf(cell, water.isSolved(model_, cell.element)
                                                 ? water.solved->atNodes[id]
                                                 : Vector::Constant(cell.elevations.size(), water.givenLevel(id)));
      for (Index p = 0; p < targets.size(); ++p) cell.dryness[p].value = targets[p];
    }
    conduct(cell);
  }

  /// An element that is wet at all its nodes has no fringe, so a bed under water keeps its full permeability.
  Vector drynessOf(const FlowCell& cell, const Vector& heads) const {
    const Vector suctions = (cell.elevations - heads) / cell.fringe;
    const double offset = std::clamp(suctions.maxCoeff(), 0.0, fringeOffset);
    const std::vector<QuadraturePoint>& points = fullRule(typeOf(cell)).points;
    Vector dryness(points.size());
    for (Index p = 0; p < dryness.size(); ++p)
      dryness[p] = std::clamp(offset + points[p].shape.values.dot(suctions), 0.0, cell.driest);
    return dryness;
  }

  /// Water that leaks into dry soil falls with a gradient of one, so that soil is as permeable as this flow needs. The
  /// suction would say the same in the end, but it depends on all the soil below, and iterations on it do not settle.
  Vector withFallingWater(FlowCell& cell, const Vector& heads, Vector dryness) const {
    if (dryness.isZero(0) || flow_.iterations % iterationsInRound > iterationsWithFallingWater) return dryness;
    if (cell.rises.size() == 0) {
      const std::vector<QuadraturePoint>& points = fullRule(typeOf(cell)).points;
      cell.rises.resize(dryness.size(), heads.size());
      for (Index p = 0; p < dryness.size(); ++p)
        cell.rises.row(p) = gradientsAt(model_, {cell.element, points[p].at}, typeOf(cell)).col(model_.definition.up);
    }
    const Vector gradients = cell.rises * heads;
    for (Index p = 0; p < dryness.size(); ++p) {
      const double needed = std::clamp(gradients[p] * shareOfFlow(cell.dryness[p].value), 1e-300, 1.0);
      dryness[p] = std::min(dryness[p], std::sqrt(-std::log(needed)));
    }
    return dryness;
  }

  void conduct(FlowCell& cell) const {
    Vector factors(cell.dryness.size());
    for (Index p = 0; p < factors.size(); ++p) factors[p] = shareOfFlow(cell.dryness[p].value);
    cell.conduction = conductionOf(model_, cell.element, typeOf(cell), factors);
  }

  Matrix matrixOf(const FlowCell& cell) const {
    const Index nodes = cell.conduction.rows();
    Matrix sum = Matrix::Zero(sizeOf(cell.unknowns), sizeOf(cell.unknowns));
    sum.topLeftCorner(nodes, nodes) = cell.conduction;
    for (const LinkState& state : cell.links) {
      if (state.openness == 0) continue;
      Vector difference = Vector::Zero(sum.rows());
      difference.head(nodes) = state.shape;
      if (state.well) difference[positionOf(cell.unknowns, *state.well)] = -1;
      sum += (state.openness * flow_.links[state.link].conductance * difference).lazyProduct(difference.transpose());
    }
    return sum;
  }

  /// The head in the ground less that outside.
  double dropOver(const FlowCell& cell, const LinkState& state) const {
    return state.shape.dot(
        headsAbove(cell, state.well ? datum_ + heads_[*state.well] : flow_.links[state.link].outsideHead()));
  }

  double outflowOf(const FlowCell& cell, const LinkState& state) const {
    return state.openness == 0 ? 0 : state.openness * flow_.links[state.link].conductance * dropOver(cell, state);
  }

  Vector unbalancedFlows() const {
    Vector flows = Vector::Zero(heads_.size());
    std::set<int> pumping;
    for (const FlowCell& cell : cells_) {
      Vector leaving =
          cell.conduction *
          Vector((heads_(model_.poreNodes[cell.element]).array() - heads_[cell.unknowns[0]]).cast<double>());
      for (const LinkState& state : cell.links) {
        const double outflow = outflowOf(cell, state);
        leaving += outflow * state.shape;
        if (!state.well) continue;
        flows[*state.well] += outflow;
        pumping.insert(*state.well);
      }
      flows(model_.poreNodes[cell.element]) -= leaving;
    }
    for (const int well : pumping)
      flows[well] -= model_.definition.wells[well - model_.poreNodeCount].discharge.value();
    return flows;
  }

  /// Sums the flows. The points of one element can differ in sign where its face as a whole does not.
  void measure() {
    flow_.outflows.resize(flow_.links.size());
    flow_.isOpen.resize(flow_.links.size());
    flow_.inflow = flow_.outflow = negligibleFlow_ = grossFlow_ = 0;
    std::map<Outlet, double> ofOutlets;
    std::map<int, std::vector<Vec3>> screens;
    for (const FlowCell& cell : cells_) {
      double net = 0;
      for (const LinkState& state : cell.links) {
        const FlowLink& link = flow_.links[state.link];
        net += flow_.outflows[state.link] = outflowOf(cell, state);
        ofOutlets[link.outlet] += flow_.outflows[state.link];
        flow_.isOpen[state.link] = state.openness > 0 && !state.well;
        negligibleFlow_ += 1e-18 * state.openness * link.conductance *
                           (1 + std::abs(link.outsideHead() - static_cast<double>(datum_)));
        if (state.well)
          screens[link.outlet.index].emplace_back(link.elevation, state.shape.dot(headsAbove(cell, 0)),
                                                  link.conductance);
      }
      grossFlow_ += std::abs(net) / 2;
    }
    for (const auto& [outlet, net] : ofOutlets) (net > 0 ? flow_.outflow : flow_.inflow) += std::abs(net);
    for (const auto& [well, points] : screens)
      flow_.wellLevels[well] = levelOfWell(model_.definition.wells[well].discharge.value(), points);
  }

  /// Moves the wet soil and the open links towards the present heads, and returns whether they were there already.
  bool update() {
    std::vector<double> errors(cells_.size());
    parallelFor(sizeOf(cells_), [&](int c) {
      FlowCell& cell = cells_[c];
      const Vector heads = headsAbove(cell, 0);
      const Vector targets = withFallingWater(cell, heads, drynessOf(cell, heads));
      const Vector pressures = (heads - cell.elevations).cwiseMax(0) / cell.fringe;
      // Deep in dry soil the dryness need not settle, as long as the wet soil no longer feels it.
      double gap =
          cell.pressures.size() > 0 ? pressureWeight * (pressures - cell.pressures).lpNorm<Eigen::Infinity>() : 0;
      cell.pressures = pressures;
      bool hasChanged = false;
      for (Index p = 0; p < targets.size(); ++p) {
        gap = std::max(gap, std::abs(shareOfFlow(targets[p]) - shareOfFlow(cell.dryness[p].value)));
        hasChanged = cell.dryness[p].approach(targets[p]) > 1e-6 || hasChanged;
      }
      if (hasChanged) conduct(cell);
      if (flow_.iterations == 1 && hasChanged) gap = unlimited;
      for (LinkState& state : cell.links) gap = std::max(gap, updateLink(cell, state, state.shape.dot(heads)));
      errors[c] = gap;
    });
    const auto worst = std::max_element(errors.begin(), errors.end());
    if (worst == errors.end()) return true;
    worstPlace_ = centreOf(model_.mesh, model_.elements[cells_[worst - errors.begin()].element].cell);
    return *worst < drynessTolerance;
  }

  /// Returns how far it was from its proper state, in the measure of the dryness.
  double updateLink(const FlowCell& cell, LinkState& state, double head) const {
    const FlowLink& link = flow_.links[state.link];
    if (state.well) {
      const double gap =
          state.dryness.approach(std::clamp(fringeOffset + (link.elevation - head) / cell.fringe, 0.0, cell.driest));
      state.openness = shareOfFlow(state.dryness.value);
      return gap;
    }
    if (!link.onlyDrains) return 0;
    const double drop = dropOver(cell, state);
    const bool wasOpen = state.openness > 0;
    state.openness = drop > 0 ? 1 : 0;
    if (!wasOpen) return std::max(0.0, drop) / cell.fringe;
    // An open link that lets in more than this share of all water is as wrong as the tolerance allows.
    constexpr double allowedShare = 1e-5;
    return drynessTolerance * std::max(0.0, -drop * link.conductance - negligibleFlow_) /
           (allowedShare * grossFlow_ + 1e-300);
  }

  [[noreturn]] void rejectDryWell(int index) const {
    const WellDefinition& well = model_.definition.wells[index];
    throw AnalysisError(
        fmt::format("the well '{}' runs dry: the ground cannot give it {:.4g} m3/s; lower its discharge, deepen its "
                    "screen, or give it a level",
                    well.name, well.discharge.value()));
  }

  std::shared_ptr<const SolvedHeads> solvedHeads() const {
    const auto solved = std::make_shared<SolvedHeads>();
    solved->atNodes.resize(model_.elementOfId.size());
    solved->levels.resize(model_.elementOfId.size());
    for (const FlowCell& cell : cells_) {
      const int id = model_.elements[cell.element].id;
      const Vector& heads = solved->atNodes[id] = headsAbove(cell, 0);
      const Vector pressures = (heads - cell.elevations) / cell.fringe;
      if (pressures.minCoeff() >= 0 || pressures.maxCoeff() <= 0) {
        solved->levels[id] = pressures.minCoeff() >= 0 ? model_.bounds.max().dot(model_.up()) + 1
                                                       : model_.bounds.min().dot(model_.up()) - 1;
        continue;
      }
      // The free surface has the head of the nodes that are nearest to it.
      const Vector weights = (1e-4 + pressures.array().square()).inverse();
      solved->levels[id] = weights.dot(heads) / weights.sum();
    }
    return solved;
  }

  const Model& model_;
  Equations equations_;
  long double datum_ = 0;
  Heads heads_;  ///< Above the datum.
  std::vector<FlowCell> cells_;
  SteadyFlow flow_;
  double negligibleFlow_ = 0;  ///< What round-off can give.
  double grossFlow_ = 0;       ///< It includes what enters and leaves by the same outlet.
  Vec3 worstPlace_;
};

}  // namespace

double SteadyFlow::outflowTo(const Outlet& outlet) const {
  double sum = 0;
  for (std::size_t l = 0; l < links.size(); ++l) sum += links[l].outlet == outlet ? outflows[l] : 0;
  return sum;
}

SteadyFlow solveSteadyFlow(const Model& model, const Water& water, std::vector<FlowLink> links, Reporter& reporter) {
  return FlowSolver(model, water, std::move(links)).run(reporter);
}

}  // namespace kingpost
