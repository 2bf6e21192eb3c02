#include "app/commands.hpp"
#include "app/console.hpp"
#include "base/errors.hpp"
#include "io/case/case_file.hpp"
#include "io/output/csv.hpp"
#include "io/output/plot.hpp"
#include "io/output/results_folder.hpp"

namespace kingpost {
namespace {

using SoilReadings = std::vector<SoilReading>;

std::vector<Plot> plotsOf(const SoilTest& test, const SoilReadings& readings) {
  const auto column = [&](double SoilReading::*member, double factor = 1) {
    Vector values(sizeOf(readings));
    for (Index i = 0; i < values.size(); ++i) values[i] = factor * readings[i].*member;
    return values;
  };
  const Vector strain = column(&SoilReading::strain, 100);
  const Vector axial = column(&SoilReading::axialStress);
  if (test.kind == SoilTestKind::Oedometer) {
    return {{"Vertical stress (kPa)", "Vertical strain (%)", {{"", axial, strain}}, true},
            {"Vertical stress (kPa)", "Lateral stress (kPa)", {{"", axial, column(&SoilReading::lateralStress)}}}};
  }
  const bool isTriaxial = test.kind == SoilTestKind::Triaxial;
  const std::string driven = isTriaxial ? "Axial strain (%)" : "Shear strain (%)";
  std::vector<Plot> plots;
  const auto add = [&](const std::string& xLabel, const Vector& x, const char* yLabel, const Vector& y) {
    plots.push_back({xLabel, yLabel, {{"", x, y}}});
  };
  add(driven, strain, isTriaxial ? "q (kPa)" : "Shear stress (kPa)",
      column(isTriaxial ? &SoilReading::q : &SoilReading::shearStress));
  add(driven, strain, test.undrained ? "Excess pore pressure (kPa)" : "Compaction (%)",
      test.undrained ? column(&SoilReading::porePressure) : column(&SoilReading::volumetricStrain, 100));
  add("p' (kPa)", column(&SoilReading::p), "q (kPa)", column(&SoilReading::q));
  return plots;
}

}  // namespace

ExitCode soiltestCommand(const CaseOptions& options, const std::string& materialName, const SoilTest& test) {
  Console console;
  const std::vector<Material> materials = CaseFile(options.file, options.settings).readMaterials(console);
  const Material* material =
      materialName.empty() && materials.size() == 1 ? materials.data() : findNamed(materials, materialName);
  if (material == nullptr)
    reject("--material", "name one of the case's materials{}", suggest(materialName, namesOf(materials)));
  if (test.undrained && test.kind == SoilTestKind::Oedometer)
    reject("--undrained", "an undrained oedometer sample cannot deform");
  const SoilReadings readings = runSoilTest(*material, test);

  Csv csv({"strain", "volumetric_strain", "axial_stress", "lateral_stress", "shear_stress", "p", "q", "pore_pressure"});
  for (const SoilReading& r : readings)
    csv.numbers(std::array{r.strain, r.volumetricStrain, r.axialStress, r.lateralStress, r.shearStress, r.p, r.q,
                           r.porePressure})
        .endRow();
  const Path folder = options.outputFolder();
  makeOutputFolder(folder);
  writeFile(folder / "soiltest.csv", csv.content());
  writeFile(folder / "soiltest.svg", formatSvg(plotsOf(test, readings)));
  const SoilReading& last = readings.back();
  printResult(fmt::format(
      "{} at {:.4g}% strain: axial {:.6g} kPa, lateral {:.6g} kPa, p' {:.6g} kPa, q {:.6g} kPa\nresults are in {}\n",
      material->name, 100 * last.strain, last.axialStress, last.lateralStress, last.p, last.q, folder.string()));
  return Done;
}

}  // namespace kingpost
