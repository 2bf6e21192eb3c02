#include "solver/analyses/common_keys.hpp"
#include "solver/analyses/time_history/time_history.hpp"

namespace kingpost {
namespace {

void readOpenBoundary(const Field& table, const ModelDefinition& model, OpenBoundary& boundary) {
  boundary.isCompliant = table.chooses("base", "compliant");
  if (boundary.isCompliant && table.has("rock")) {
    const Field rock = table["rock"];
    const double density = rock.number("unit_weight") / model.gravity;
    const double nu = rock.number("nu");
    boundary.rock = {{2 * (1 + nu) * density * std::pow(rock.number("vs"), 2), nu}, density};
  }
  using enum OpenBoundary::Sides;
  boundary.sides =
      table.choice<OpenBoundary::Sides>("sides", {{"held", Held}, {"absorbing", Absorbing}, {"free-field", FreeField}});
  const auto isSolid = [](const Part& part) { return part.kind() == PartKind::Solid; };
  if ((boundary.isCompliant || boundary.sides != Held) && std::none_of(model.parts.begin(), model.parts.end(), isSolid))
    table[boundary.isCompliant ? "base" : "sides"].fail("waves can leave only through solids, and the model has none");
  if (boundary.sides == Held) {
    if (boundary.isCompliant && (model.boundary.sides == Side::Rollers || model.boundary.sides == Side::Fixed ||
                                 model.boundary.sides == Side::Springs))
      table["base"].fail(
          R"(held sides would shake the soil past its base; give sides = "free-field", or tie them in [boundary])");
    return;
  }
  if (model.boundary.sides == Side::Tied || model.boundary.sides == Side::Springs)
    table["sides"].fail(R"(these take the place of supports; give [boundary] sides = "rollers")");
  if (!table.has("rayleigh_periods"))
    table["sides"].fail("open sides need rayleigh_periods, such as 4 H / Vs and a fifth of it");
  boundary.axes = readLevelAxes(table.find("side_axes"), model);
}

bool canYield(const Part& part, const ModelDefinition& model) {
  if (part.spring() != nullptr) return part.spring()->kind != SpringLaw::Kind::Elastic;
  if (part.bar() != nullptr) return part.bar()->hasLimits();
  return part.embedding() != nullptr || part.hasCapacity() || model.materials[part.material].law->canYield();
}

void readLinearity(const Field& table, const ModelDefinition& model, TimeHistoryAnalysis& analysis,
                   Reporter& reporter) {
  const auto anyPart = [&](const auto& test) { return std::any_of(model.parts.begin(), model.parts.end(), test); };
  const bool isNonlinear = table.has("from") || !model.interfaces.empty() ||
                           anyPart([&](const Part& part) { return canYield(part, model); });
  if (analysis.method == TimeHistoryAnalysis::Method::Modal) {
    if (table.has("linear") && !table.flag("linear")) table["linear"].fail("modal superposition is always linear");
    if (!table.has("linear") && anyPart([&](const Part& part) { return canYield(part, model); }))
      reporter.warn(table.where() +
                    ": in modal superposition nothing yields and no gap closes; write linear = true if that is meant");
    return;
  }
  analysis.isLinear = table.has("linear") ? table.flag("linear") : !isNonlinear;
  if (analysis.isLinear) return;
  const bool needsStress = !model.interfaces.empty() || anyPart([&](const Part& part) {
    const SoilStrength* strength = model.materials[part.material].law->soilStrength();
    return strength != nullptr && strength->reference.friction > 0;
  });
  if (needsStress && !table.has("from"))
    table.fail(
        R"(soil without stress has no strength; start from a stage, as with from = "dig", or write linear = true)");
  analysis.closesGaps = table.flag("contact");
  analysis.tolerance = table.number("tolerance");
}

void readShakings(const Field& table, const std::vector<RecordRecipe>& records, TimeHistoryAnalysis& analysis) {
  const auto add = [&](const Vec3& direction, const Field& name) {
    analysis.shakings.push_back({direction, records[name.among(namesOf(records), "record")]});
    analysis.basis.directions.push_back(direction);
  };
  const Field given = table.oneOf({"record", "records"});
  if (given.label() == "record") return add(table["direction"].direction(), given);
  for (const Field& entry : given.entries()) add(Vec3::Unit(entry.label()[0] - 'x'), entry);
  if (analysis.shakings.empty()) given.fail("give a record for x, y or z");
}

}  // namespace

ProcedurePointer readTimeHistory(const Field& table, const CaseSoFar& job) {
  const ModelDefinition& model = job.model;
  using enum TimeHistoryAnalysis::Method;
  TimeHistoryAnalysis analysis;
  analysis.method =
      table.choice<TimeHistoryAnalysis::Method>("method", {{"newmark", Newmark}, {"hht", Hht}, {"modal", Modal}});
  if (analysis.method == Modal) {
    analysis.basis = readBasis(table);
    analysis.basis.ritz = table.chooses("basis", "ritz");
    analysis.missingMass = table.flag("missing_mass");
  } else {
    readOpenBoundary(table, model, analysis.boundary);
  }
  if (analysis.method == Hht) analysis.alpha = table.number("alpha");
  readShakings(table, job.records, analysis);
  readLinearity(table, model, analysis, job.reporter);
  analysis.scale = table.number("scale");
  if (const auto periods = table.find("rayleigh_periods")) analysis.rayleighPeriods = readPeriodPair(*periods);
  if (const auto frequency = table.find("max_frequency")) analysis.upperFrequency = frequency->number();
  analysis.frames = table.integer("frames");
  analysis.step = unlimited;
  double duration = 0;
  for (const auto& shaking : analysis.shakings) {
    analysis.step = std::min(analysis.step, shaking.record.source.step);
    duration = std::max(duration, shaking.record.source.duration());
  }
  if (const auto step = table.find("step")) analysis.step = step->number();
  const double steps = std::round(table.numberOr("duration", duration) / analysis.step);
  if (steps < 1 || steps > 1e7) table.fail("this gives {:.0f} steps, but there must be from 1 to 10,000,000", steps);
  analysis.steps = static_cast<int>(steps);
  return std::make_shared<TimeHistoryAnalysis>(std::move(analysis));
}

}  // namespace kingpost
