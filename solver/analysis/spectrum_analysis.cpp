#include "solver/analysis/spectrum_analysis.hpp"

#include "base/errors.hpp"
#include "solver/algebra/dense.hpp"
#include "solver/analysis/response.hpp"
#include "solver/analysis/separation.hpp"

namespace kingpost {
namespace {

/// Codes apply the missing mass at the ground's own acceleration, which is right if all the modes left out are rigid.
/// In a soil model they are far from it, so the spectrum is also read at the response's own Rayleigh period, and the
/// larger value is used.
MissingMass describeMissingMass(const SpectrumAnalysis& analysis, const ShakenShapes& shapes, LinearSystem& system,
                                Index d) {
  const Vec3& direction = analysis.basis.directions[d];
  const ModalBasis& basis = shapes.basis;
  const Index count = basis.modes.count();
  const Vector rest = shapes.displacements.col(count + d);
  MissingMass missing{direction, std::max(0.0, 1 - basis.captured(direction, count)), 0, 0};
  const double energy = rest.dot(multiply(system.stiffness(), rest).col(0));
  if (energy > 1e-16 * (basis.participation * direction).cwiseAbs2().dot(basis.modes.values.cwiseInverse()))
    missing.period = 2 * pi * std::sqrt(rest.dot(multiply(system.mass(analysis.basis.mass), rest).col(0)) / energy);
  missing.acceleration = analysis.scale * std::max(analysis.spectrum.at(0), analysis.spectrum.at(missing.period));
  return missing;
}

void warnOfLimits(const SpectrumAnalysis& analysis, const AnalysisResult& result, const ModalResult& modal,
                  Reporter& reporter) {
  for (const double period : {modal.periods[0], modal.periods[modal.periods.size() - 1]}) {
    if (analysis.spectrum.covers(period)) continue;
    reporter.warn(
        fmt::format("analysis '{}': spectrum '{}' does not reach the period {:.4g} s, so its end value is used",
                    result.name, analysis.spectrum.name, period));
    break;
  }
}

}  // namespace

ShakenShapes::ShakenShapes(const ModalAnalysis& analysis, bool withMissingMass, LinearSystem& system,
                           Reporter& reporter)
    : basis(findBasis(analysis, system, reporter)),
      modal(describeModes(basis, system.model(), system.equations().expand(basis.modes.shapes))),
      displacements(std::move(basis.modes.shapes)) {
  const Index count = basis.modes.count();
  const Index columns = count + (withMissingMass ? sizeOf(analysis.directions) : 0);
  displacements.conservativeResize(Eigen::NoChange, columns);
  mix = Matrix::Zero(columns, columns);
  mix.diagonal().head(count) = basis.modes.values;
  ground = Matrix::Zero(3, columns);
  for (Index column = count; column < columns; ++column) {
    const Vec3& direction = analysis.directions[column - count];
    const Vector participation = basis.participation * direction;
    displacements.col(column) =
        system.solve(basis.inertia * direction) -
        product(displacements.leftCols(count), Vector(participation.cwiseQuotient(basis.modes.values)));
    mix.col(column).head(count) = -participation;
    ground.col(column) = direction;
  }
}

Matrix ShakenShapes::baseShears() const {
  return innerProducts(basis.participation, mix.topRows(basis.modes.count())) + basis.totalMass * ground;
}

void checkCapturedMass(const ModalAnalysis& analysis, bool withMissingMass, const ModalBasis& basis,
                       const std::string& name, Reporter& reporter) {
  if (!basis.meetsTarget) {
    if (!withMissingMass) throw AnalysisError(shortfall(analysis, basis));
    reporter.warn(fmt::format("analysis '{}': {}", name, shortfall(analysis, basis)));
  }
  double least = 1;
  for (const Vec3& direction : analysis.directions)
    least = std::min(least, basis.captured(direction, basis.modes.count()));
  if (least >= 0.9 || (withMissingMass && least >= 0.5)) return;
  reporter.warn(fmt::format(
      "analysis '{}': the modes move only {:.1f}% of the mass, and the rest is {}; use more modes, or basis = \"ritz\"",
      name, 100 * least, withMissingMass ? "taken as one static shape" : "left out"));
}

Matrix spectralAmplitudes(const SpectrumAnalysis& analysis, const ShakenShapes& shapes, LinearSystem& system,
                          Reporter& reporter, AnalysisResult& result) {
  const ModalBasis& basis = shapes.basis;
  checkCapturedMass(analysis.basis, analysis.missingMass, basis, result.name, reporter);
  const Index count = basis.modes.count();
  SpectrumResult spectrum{Vector(count), {}, {}};
  for (Index i = 0; i < count; ++i) {
    const double correction = analysis.correctsDamping ? ec8DampingCorrection(shapes.modal.damping[i]) : 1;
    spectrum.accelerations[i] = analysis.scale * analysis.spectrum.at(shapes.modal.periods[i], correction);
  }
  const Vector perParticipation = spectrum.accelerations.cwiseQuotient(basis.modes.values);
  Matrix amplitudes = Matrix::Zero(shapes.mix.rows(), sizeOf(analysis.basis.directions));
  for (Index d = 0; d < amplitudes.cols(); ++d) {
    const Vec3& direction = analysis.basis.directions[d];
    amplitudes.col(d).head(count) = (basis.participation * direction).cwiseProduct(perParticipation);
    spectrum.capturedMass.push_back(basis.captured(direction, count));
    if (analysis.missingMass)
      amplitudes(count + d, d) =
          spectrum.missingMass.emplace_back(describeMissingMass(analysis, shapes, system, d)).acceleration;
  }
  warnOfLimits(analysis, result, shapes.modal, reporter);
  result.modal = shapes.modal;
  result.spectrum = std::move(spectrum);
  return system.model().definition.gravity * amplitudes;
}

States statesOf(ShakenShapes& shapes, MassKind mass, LinearSystem& system) {
  const Matrix displacements = std::move(shapes.displacements);
  const Index fixed = system.equations().count() - system.equations().unknowns();
  States states(system.model(), system.equations().expand(displacements));
  states.massKind = mass;
  // The states' own storage stays where it is when they move.
  const Eigen::Map<const RowMatrix> all(states.displacements().data(), states.displacements().rows(), states.columns());
  states.holding = [all, mix = shapes.mix, ground = shapes.ground,
                    &model = system.model()](const std::vector<int>& dofs) {
    Matrix accelerations = product(Matrix(all(dofs, Eigen::all)), mix);
    for (int i = 0; i < sizeOf(dofs); ++i) {
      if (const int c = dofs[i] - model.firstDof[model.nodeOfDof(dofs[i])]; c < 3)
        accelerations.row(i) += ground.row(c);
    }
    return accelerations;
  };
  states.setReactions(system.equations(),
                      lastRowsOfProduct(system.stiffness(), displacements, fixed) -
                          product(lastRowsOfProduct(system.mass(mass), displacements, fixed), shapes.mix) -
                          product(shapes.basis.inertia.bottomRows(fixed), shapes.ground));
  return states;
}

void solveSpectrum(const SpectrumAnalysis& analysis, LinearSystem& system, const std::vector<Stations>& stations,
                   Reporter& reporter, AnalysisResult& result) {
  ShakenShapes shapes(analysis.basis, analysis.missingMass, system, reporter);
  reporter.step("combining modes");
  const ModalBasis& basis = shapes.basis;
  const Matrix amplitudes = spectralAmplitudes(analysis, shapes, system, reporter, result);
  States states = statesOf(shapes, analysis.basis.mass, system);
  states.peak =
      PeakCombination(basis.modes, shapes.modal.damping, amplitudes, analysis.combination, analysis.directionRule);
  result.response = summarise(states, stations);
  for (const Separation& separation : system.model().definition.separations) {
    const Vector peaks = states.peak(approachesOf(states, separation));
    addSeparationFigures(separation, {peaks[0], peaks[1]}, {peaks[0] / analysis.scale, peaks[1] / analysis.scale},
                         result.figures);
  }
  // Equal to the sum of the reactions for true modes, and better than it for Ritz vectors.
  result.response->reaction = states.peak(shapes.baseShears());
}

}  // namespace kingpost
