#include "solver/analyses/spectrum/spectrum_analysis.hpp"

#include "solver/analyses/common_keys.hpp"
#include "solver/analyses/context.hpp"
#include "solver/analyses/linear/mode_results.hpp"
#include "solver/analyses/site_response/seismic_outputs.hpp"
#include "solver/results/separation.hpp"
#include "solver/results/summarise.hpp"
#include "solver/seismic/modal_peaks.hpp"

namespace kingpost {
namespace {

struct MissingMass {
  Vec3 direction;
  double ratio;
  double period;
  double acceleration;  ///< In g.
};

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

void reportMissingMass(const MissingMass& missing, int position, Results& results) {
  const auto add = [&](const char* key, Scalar::Value value) {
    results.addDetail({{"missing_mass", key}, std::move(value)}).position = position;
  };
  add("direction", Vector(missing.direction));
  add("ratio", missing.ratio);
  add("period", missing.period);
  add("acceleration", missing.acceleration);
}

void warnOfUncoveredPeriods(const SpectrumAnalysis& analysis, const Vector& periods, const std::string& name,
                            Reporter& reporter) {
  for (const double period : {periods[0], periods[periods.size() - 1]}) {
    if (analysis.spectrum.covers(period)) continue;
    reporter.warn(
        fmt::format("analysis '{}': spectrum '{}' does not reach the period {:.4g} s, so its end value is used", name,
                    analysis.spectrum.name, period));
    return;
  }
}

Exhibit spectrumExhibit(const SpectrumAnalysis& analysis, const Vector& modalPeriods, const Vector& accelerations) {
  const Vector periods = Vector::LinSpaced(600, 0, 1).array().square() * std::max(2.0, 1.2 * modalPeriods[0]);
  const Vector curve = periods.unaryExpr([&](double period) { return analysis.scale * analysis.spectrum.at(period); });
  const Plot plot{
      "Period (s)",
      "Sa (g)",
      {{analysis.spectrum.name, periods, curve}, {"modes", modalPeriods, accelerations, Series::Style::Dots}}};
  return plotExhibit({plot}, "The spectrum, with the acceleration that each mode takes.");
}

/// Their mean, at 5% damping.
Spectrum spectrumOfRecords(const std::vector<Record>& records) {
  Vector periods(82);
  periods << 0, logSpaced(81, 0.01, 100);
  Vector mean = Vector::Zero(periods.size());
  for (const Record& record : records) mean += responseSpectrum(record, periods, 0.05) / sizeOf(records);
  std::vector<SpectrumPoint> points(periods.size());
  for (int i = 0; i < periods.size(); ++i) points[i] = {periods[i], mean[i]};
  return {"the site's base, at 5%", points};
}

void readSpectrumOrSite(const Field& table, const CaseSoFar& job, SpectrumAnalysis& analysis) {
  const SiteResponse* site = analysis.moduli.site.get();
  if (site != nullptr) checkSiteDirections(table, analysis.basis.directions, job.model);
  analysis.takesSiteMotion = site != nullptr;
  if (site == nullptr || table.has("spectrum")) {
    analysis.spectrum = job.spectra.at(table["spectrum"].among(namesOf(job.spectra), "spectrum"));
    const auto isFitted = [&](const RecordRecipe& record) { return record.target.name == analysis.spectrum.name; };
    analysis.takesSiteMotion = site != nullptr && std::all_of(site->records.begin(), site->records.end(), isFitted);
  }
  if (!analysis.takesSiteMotion) warnOfSiteCountedTwice(table["spectrum"], analysis.spectrum, job);
  if (analysis.takesSiteMotion && analysis.correctsDamping)
    job.reporter.warn(
        table.where() +
        ": 'damping_correction' has no effect, because each mode takes the site's motion with its own damping");
}

}  // namespace

Matrix spectralAmplitudes(const SpectrumAnalysis& analysis, const ShakenShapes& shapes, LinearSystem& system,
                          Reporter& reporter, AnalysisResult& result, const Vector& ofRecords) {
  const ModalBasis& basis = shapes.basis;
  checkCapturedMass(analysis.basis, analysis.missingMass, basis, result.name, reporter);
  const Index count = basis.modes.count();
  Vector accelerations(count);
  for (Index i = 0; i < count; ++i) {
    const double correction = analysis.correctsDamping ? ec8DampingCorrection(shapes.modal.damping[i]) : 1;
    accelerations[i] =
        analysis.scale *
        (ofRecords.size() > 0 ? ofRecords[i] : analysis.spectrum.at(shapes.modal.periods[i], correction));
  }
  Results& results = result.results;
  results.exhibits.push_back(spectrumExhibit(analysis, shapes.modal.periods, accelerations));
  reportModes(shapes.modal, results);
  findNamed(results.curves, "modes")->columns.push_back({"sa", accelerations});
  results.addDetail({{"accelerations"}, accelerations, "g"});

  const Vector perParticipation = accelerations.cwiseQuotient(basis.modes.values);
  Matrix amplitudes = Matrix::Zero(shapes.mix.rows(), sizeOf(analysis.basis.directions));
  Vector captured(amplitudes.cols());
  if (!analysis.missingMass) results.addDetail({{"missing_mass"}, Vector()});
  for (int d = 0; d < amplitudes.cols(); ++d) {
    const Vec3& direction = analysis.basis.directions[d];
    amplitudes.col(d).head(count) = (basis.participation * direction).cwiseProduct(perParticipation);
    captured[d] = basis.captured(direction, count);
    if (!analysis.missingMass) continue;
    const MissingMass missing = describeMissingMass(analysis, shapes, system, d);
    amplitudes(count + d, d) = missing.acceleration;
    reportMissingMass(missing, d, results);
  }
  results.addDetail({{"captured_mass"}, captured});
  warnOfUncoveredPeriods(analysis, shapes.modal.periods, result.name, reporter);
  return system.model().definition.gravity * amplitudes;
}

void reportPeaks(const States& states, const ShakenShapes& shapes, AnalysisContext& context, Results& results) {
  Results peaks = context.peaksOnce([&] { return summarise(states, context.recoveryPoints()); });
  std::erase_if(peaks.scalars, [](const Scalar& scalar) { return scalar.path == Names{"reaction"}; });
  for (const char* key : {"base_shear", "reaction"}) results.addReading({key}, states.peak(shapes.baseShears()));
  results.reactionName = "base shear";
  results.append(std::move(peaks));
}

void SpectrumAnalysis::solve(AnalysisContext& context, AnalysisResult& result) const {
  takeModuli(moduli, {moduli.allMotions(), false, basis.directions}, context);
  LinearSystem& system = context.system();
  ShakenShapes shapes(basis, missingMass, system, context.reporter());
  context.reporter().step("combining modes");
  SpectrumAnalysis shaking = *this;
  std::vector<ShakenColumn> freeField;
  ModalPeaks ofRecords;
  if (takesSiteMotion) {
    freeField = context.site(moduli.siteName).shakenBy(moduli.allMotions());
    std::vector<Record> records(freeField.size());
    for (int r = 0; r < sizeOf(records); ++r) records[r] = freeField[r].baseMotion(false);
    shaking.spectrum = spectrumOfRecords(records);
    ofRecords = modalPeaks(records, shapes.modal.periods, shapes.modal.damping);
  }
  const Matrix amplitudes =
      spectralAmplitudes(shaking, shapes, system, context.reporter(), result, ofRecords.accelerations);
  States states = statesOf(shapes, basis.mass, system);
  PeakCombination peaksOf(shapes.basis.modes, shapes.modal.damping, amplitudes, combination, directionRule);
  if (takesSiteMotion && combination == ModalRule::Cqc) {
    // The missing mass of each direction moves with the ground.
    std::vector<Index> columns(amplitudes.rows());
    for (Index c = 0; c < amplitudes.rows(); ++c) columns[c] = std::min(c, shapes.modal.periods.size());
    peaksOf.setCorrelation(ofRecords.correlation(columns, columns));
  }
  states.peak = peaksOf;
  reportPeaks(states, shapes, context, result.results);

  const SeismicOutputs outputs(context.body(), basis.directions, std::move(freeField),
                               takesSiteMotion ? context.site(moduli.siteName).surface : 0);
  outputs.add(states, false, result.results);
  if (const auto warning = outputs.compare(scale, scale * shaking.spectrum.at(0), result.results))
    context.warn(*warning);
  for (const Separation& separation : context.model().definition.separations) {
    const Vector peaks = states.peak(approachesOf(states, separation));
    addSeparationFigures(separation, {peaks[0], peaks[1]}, {peaks[0] / scale, peaks[1] / scale},
                         result.results.scalars);
  }
}

Names SpectrumAnalysis::assumptions() const {
  return {
      linearAssumption,
      "Spectrum results are peak magnitudes. They have no sign, do not occur together, and leave out static loads."};
}

ProcedurePointer readResponseSpectrum(const Field& table, const CaseSoFar& job) {
  SpectrumAnalysis analysis;
  analysis.basis = readBasis(table);
  analysis.moduli = readModuli(table, job);
  analysis.basis.ritz = table.chooses("basis", "ritz");
  analysis.basis.directions = readDirections(table["direction"]);
  if (const auto rule = table.find("direction_rule")) {
    analysis.directionRule =
        rule->choice<DirectionRule>({{"100/30", DirectionRule::HundredThirty}, {"srss", DirectionRule::Srss}});
  } else if (analysis.basis.directions.size() > 1) {
    table["direction"].fail(R"(several directions need direction_rule = "100/30" or "srss")");
  }
  analysis.combination = table.choice<ModalRule>(
      "combination", {{"cqc", ModalRule::Cqc}, {"srss", ModalRule::Srss}, {"abs", ModalRule::Absolute}});
  analysis.missingMass = table.flag("missing_mass");
  analysis.correctsDamping = table.chooses("damping_correction", "ec8");
  analysis.scale = table.number("scale");
  // A smaller factor is a reduction such as Ie / R.
  if (analysis.scale > 1) warnOfScaledSite(table, analysis.moduli, job);
  readSpectrumOrSite(table, job, analysis);
  return std::make_shared<SpectrumAnalysis>(std::move(analysis));
}

}  // namespace kingpost
