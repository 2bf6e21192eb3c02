#include "io/case/readers.hpp"
#include "io/input/record_file.hpp"

namespace kingpost {
RecordRecipe readRecord(const Field& table, const std::vector<Spectrum>& spectra, const Path& folder, double gravity,
                        Reporter& reporter) {
  RecordRecipe recipe{table.label(), table.where()};
  if (const Field source = table.oneOf({"file", "synthetic"}); source.label() == "file") {
    RecordHints hints{{}, {}, gravity};
    if (const auto step = table.find("dt")) hints.step = step->number();
    if (const auto unit = table.find("unit")) hints.unit = unit->text();
    if (table.has("channel")) hints.channel = table.integer("channel");
    const Path file = folder / source.text();
    recipe.source = readRecordFile(file, hints, source.where(), reporter);
    if (const double peak = recipe.source.accelerations.lpNorm<Eigen::Infinity>(); peak > 5)
      reporter.warn(fmt::format("{}: its peak is {:.4g} g, more than any earthquake has had; check its unit",
                                file.string(), peak));
    if (recipe.source.step >= 1 && !hints.step)
      reporter.warn(
          fmt::format("{}: its step is {:g} s, longer than any accelerograph's; check its times and their unit",
                      file.string(), recipe.source.step));
    recipe.correctsBaseline = table.flag("baseline");
  } else {
    const double step = table.orDefault("dt").within(1e-3, 0.1);
    recipe.source = {step, Vector::Zero(std::lround(table.number("duration") / step) + 1)};
    recipe.seed = table.integer("seed");
  }
  if (table.has("pga") || table.has("scale_to") || table.has("match") || table.has("synthetic")) {
    using enum RecordRecipe::Fit;
    const Field fit = table.oneOf({"pga", "scale_to", "match", "synthetic"});
    recipe.fit = fit.label() == "pga"
                     ? None
                     : (fit.label() == "scale_to" ? Scale : (fit.label() == "match" ? Match : Synthesise));
    if (recipe.fit == None) {
      recipe.peak = readGravities(fit, gravity);
    } else {
      recipe.target = spectra[fit.among(namesOf(spectra), "spectrum")];
      recipe.periods = readPeriodPair(table.orDefault("period_range"));
      if (recipe.fit != Scale &&
          (recipe.periods[0] < 3.99 * recipe.source.step || 2 * recipe.periods[1] > recipe.source.duration()))
        table.fail("this record can be matched only from {:g} to {:g} s; give such a period_range",
                   4 * recipe.source.step, recipe.source.duration() / 2);
      if (!recipe.target.covers(recipe.periods[0]) || !recipe.target.covers(recipe.periods[1]))
        fit.fail("the spectrum does not span {:g} to {:g} s; give a narrower period_range", recipe.periods[0],
                 recipe.periods[1]);
    }
  }
  recipe.scale = table.number("scale");
  return recipe;
}

}  // namespace kingpost
