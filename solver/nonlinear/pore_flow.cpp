#include "solver/nonlinear/pore_flow.hpp"

#include "base/errors.hpp"
#include "solver/flow/darcy.hpp"
#include "solver/groups/solid_group.hpp"

namespace kingpost {

PoreFlow::PoreFlow(const Body& body, const Equations& equations, const std::vector<FlowLink>& drains)
    : elementCount_(sizeOf(body.model().elements)) {
  const Model& model = body.model();
  std::vector<int> numbers(model.poreNodeCount, -1);
  int count = 0;
  for (int e = 0; e < elementCount_; ++e) {
    if (!model.conducts(e)) continue;
    // In steady flow, dry soil is a drain.
    if (const Water& water = body.solidsOf(e).water(); water.solved && !water.isSolved(model, e)) continue;
    PoreCell& cell = cells_.emplace_back(PoreCell{e});
    for (int c = 0; c < topology(model.elements[e].cell.type).corners; ++c) {
      int& number = numbers[model.poreNodes[e][c]];
      if (number < 0) number = count++;
      cell.corners.push_back(number);
    }
  }
  capacities_ = pressures_ = outflow_ = compression_ = Vector::Zero(count);
  Vector volumes = Vector::Zero(count);
  std::vector<Eigen::Triplet<double>> entries;
  for (PoreCell& cell : cells_) addCell(body, cell, entries, volumes);
  pressures_ = pressures_.cwiseQuotient(capacities_);
  Eigen::SparseMatrix<double> onDofs(model.dofCount(), count);
  onDofs.setFromTriplets(entries.begin(), entries.end());
  coupling_ = Eigen::SparseMatrix<double>(equations.expansion().transpose()) * onDofs;
  addDrains(model, drains, volumes);

  equations_.emplace(count, std::vector<int>(), std::vector<Tie>());
  storage_ = matrix_ =
      makePattern(equations_->expansion(), {sizeOf(cells_), [this](int c) { return cells_[c].corners; }});
  solver_ = makeLinearSolver(matrix_, count);
}

void PoreFlow::addCell(const Body& body, PoreCell& cell, std::vector<Eigen::Triplet<double>>& coupling,
                       Vector& volumes) {
  const Model& model = body.model();
  const int e = cell.element;
  const SolidGroup& solids = body.solidsOf(e);
  const Topology& shape = topology(model.elements[e].cell.type);
  double modulus = 0;
  for (const SolidGroup::Point& point : solids.points(e))
    modulus += model.materialOf(e).law->unloadingElasticity(point.state.stress, solids.elevation(point)).tensor()(0, 0);
  modulus /= sizeOf(solids.points(e));

  const Matrix capacity = shapeProducts(shape.linear, model.pointsOf(e).leftCols(shape.corners)) / modulus;
  const Vector lumped = capacity.rowwise().sum();
  cell.lumping = Matrix(lumped.asDiagonal()) - capacity;
  cell.conduction = conductionOf(model, e, shape.linear) / model.definition.gravity;
  cell.diffusivity = cell.conduction.trace() / (2 * lumped.sum());
  cell.isEqualOrder = !shape.isQuadratic();
  capacities_(cell.corners) += lumped;
  volumes(cell.corners) += modulus * lumped;

  // A non-porous solid that lets water pass has no pores to squeeze.
  const Matrix forces = solids.pressureForces(e);
  if (forces.size() == 0) return;
  const std::vector<int> dofs = model.dofsOf(e);
  for (int c = 0; c < shape.corners; ++c) {
    for (int a = 0; a < sizeOf(dofs); ++a) coupling.emplace_back(dofs[a], cell.corners[c], forces(a, c));
  }
  pressures_(cell.corners) += lumped.cwiseProduct(solids.excessAtCorners(e));
  compression_(cell.corners) +=
      solids.sharesOf(e, [](const SolidGroup::Point& point) { return point.state.waterCompression; });
}

void PoreFlow::addDrains(const Model& model, const std::vector<FlowLink>& drains, const Vector& volumes) {
  Vector areas = Vector::Zero(volumes.size());
  Vector conductances = areas;
  for (const FlowLink& link : drains) {
    PoreCell& cell = *std::partition_point(cells_.begin(), cells_.end(),
                                           [&](const PoreCell& other) { return other.element < link.point.element; });
    Vector shape = shapeAt(topology(model.elements[cell.element].cell.type).linear, link.point.natural).values;
    if (link.form != FlowLink::Form::Face) {
      cell.conduction += (link.conductance / model.definition.gravity * shape).lazyProduct(shape.transpose());
      continue;
    }
    shape = (shape.array() > 1e-9).select(shape, 0);
    areas(cell.corners) += link.area * shape;
    conductances(cell.corners) += link.area * link.permeability / model.definition.gravity * shape;
  }
  // A corner on a face stands for half of the thickness of its layer of elements.
  layerConductances_ = conductances.cwiseProduct(areas).cwiseQuotient(2 * volumes);
  layerDiffusivities_ = layerConductances_.cwiseQuotient(2 * capacities_);
}

/// Zero pressure at a face would drain half of an element at once, however short the time. Each corner there drains
/// through a film of soil instead, whose thickness is h x exp(-x - x^2), with x = sqrt(pi c t) / h. The film is the
/// exact boundary layer of a half-space at first, and vanishes as the elements come to resolve that layer. The outflow
/// is then within 5% of the exact one at all times.
Vector PoreFlow::surfaceConductances(double age) const {
  const Eigen::ArrayXd x = (pi * age * layerDiffusivities_).array().sqrt().max(1e-30).min(4);
  return layerConductances_.array() / (x * (-x - x.square()).exp());
}

/// A pressure front that is thinner than an element makes a consistent capacity overshoot. Adding the difference to the
/// lumped capacity cures that (Aguilar and others 2008). It is phased in as soon as any neighbour begins to drain, so
/// that a step without time is undrained. Linear elements always need it, and half as much again.
void PoreFlow::assemble(double age, double weight) {
  Vector fastest = Vector::Zero(pressures_.size());
  for (const PoreCell& cell : cells_) fastest(cell.corners) = fastest(cell.corners).cwiseMax(cell.diffusivity);
  const auto cornersOf = [this](int c) { return cells_[c].corners; };
  const auto lumpingOf = [&](int c) -> Matrix {
    const PoreCell& cell = cells_[c];
    constexpr double phasingRate = 16;
    const double drainedDepth = std::sqrt(pi * age * fastest(cell.corners).maxCoeff());
    return (cell.isEqualOrder ? 1.5 : std::min(1.0, phasingRate * drainedDepth)) * cell.lumping;
  };
  storage_.coeffs().setZero();
  addBlocks(storage_, equations_->expansion(), {sizeOf(cells_), cornersOf, lumpingOf});
  // Water that is sealed in needs a trace of compressibility to have a pressure.
  constexpr double trace = 1e-6;
  storage_.diagonal() += trace * capacities_;
  matrix_.coeffs() = storage_.coeffs();
  addBlocks(matrix_, equations_->expansion(),
            {sizeOf(cells_), cornersOf, [&](int c) -> Matrix { return weight * cells_[c].conduction; }});
  matrix_.diagonal() += weight * surfaceConductances(age);
}

void PoreFlow::prepare(double age, double weight, double carried) {
  assemble(age, weight);
  if (!solver_->prepare(matrix_))
    throw AnalysisError("some soil has no face to drain through, so its excess pore pressure never falls");
  known_ = multiply(storage_, pressures_) - carried * outflow_ + compression_;
}

Vector PoreFlow::pressuresAfter(const Vector& step) const {
  return solver_->solve(known_ - coupling_.transpose() * step);
}

Vector PoreFlow::pressuresLostBy(const Vector& correction) const {
  Vector step = Vector::Zero(coupling_.rows());
  step.head(correction.size()) = correction;
  return solver_->solve(coupling_.transpose() * step);
}

Vector PoreFlow::pressuresAfterDiffusion(double age, double time) {
  assemble(age, time);
  matrix_.diagonal() += capacities_;
  if (!solver_->prepare(matrix_)) return Vector::Zero(pressures_.size());
  return solver_->solve(multiply(storage_, pressures_) + capacities_.cwiseProduct(pressures_));
}

Conditions PoreFlow::conditionsWith(const Vector& pressures) const {
  constexpr int mostCorners = 8;
  const auto atCorners = std::make_shared<Matrix>(Matrix::Zero(mostCorners, elementCount_));
  for (const PoreCell& cell : cells_) atCorners->col(cell.element).head(sizeOf(cell.corners)) = pressures(cell.corners);
  return {true, std::nullopt, atCorners};
}

void PoreFlow::commit(const Vector& step) {
  const Vector next = pressuresAfter(step);
  outflow_ = compression_ - coupling_.transpose() * step - multiply(storage_, next - pressures_);
  pressures_ = next;
  compression_.setZero();
}

}  // namespace kingpost
