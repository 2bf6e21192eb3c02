#include <fmt/core.h>

#include "io/output/plot.hpp"
#include "io/output/report.hpp"

namespace kingpost {
namespace {

const Vector& valuesIn(const Table& table, const char* name) { return findNamed(table.columns, name)->values; }

std::vector<Names> rowsOf(const Table& table,
                          const std::vector<std::tuple<const char*, const char*, double>>& columns) {
  std::vector<Names> rows(table.columns[0].values.size() + 1);
  for (const auto& [name, heading, factor] : columns) {
    rows[0].emplace_back(heading);
    for (int r = 1; r < sizeOf(rows); ++r)
      rows[r].push_back(fmt::format("{:.5g}", factor * valuesIn(table, name)[r - 1]));
  }
  return rows;
}

void addCycles(const AnalysisResult& result, Html& html) {
  const Table& backbone = *findNamed(result.tables, "backbone");
  const Plot loops{
      "Displacement (mm)",
      "Shear (kN)",
      {{"loops", 1000 * valuesIn(result.history, "displacement"), valuesIn(result.history, "shear")},
       {"backbone", 1000 * valuesIn(backbone, "displacement"), valuesIn(backbone, "shear"), Series::Style::Dashed}},
      false,
      false,
      640};
  html.figure(formatSvg({loops}), "The force against the displacement that is imposed.");
  const Table* cycles = findNamed(result.tables, "cycles");
  if (cycles == nullptr) return;
  const Vector& number = valuesIn(*cycles, "cycle");
  html.figure(
          formatSvg({{"Cycle", "Secant stiffness over the first", {{"", number, valuesIn(*cycles, "stiffness_ratio")}}},
                     {"Cycle", "Energy (kJ)", {{"", number, valuesIn(*cycles, "energy")}}}}),
          "The loss of stiffness, and the energy of each cycle.")
      .table(rowsOf(*cycles, {{"cycle", "Cycle", 1},
                              {"amplitude", "Amplitude (mm)", 1000},
                              {"max_shear", "Push (kN)", 1},
                              {"min_shear", "Pull (kN)", 1},
                              {"stiffness", "Secant (kN/mm)", 0.001},
                              {"energy", "Energy (kJ)", 1}}));
}

void addStoreys(const Table& table, Html& html) {
  const Vector& elevation = valuesIn(table, "elevation");
  const auto plot = [&](const char* label, const char* own, const char* reference, double factor) {
    return Plot{label,
                "Elevation (m)",
                {{"design", factor * valuesIn(table, own), elevation},
                 {"static or limit", factor * valuesIn(table, reference), elevation, Series::Style::Dashed}},
                false,
                true};
  };
  html.heading(3, std::string("Storeys along ") + table.name.back())
      .figure(formatSvg({plot("Storey shear (kN)", "shear", "static_shear", 1),
                         plot("Drift (mm)", "drift", "drift_limit", 1000), plot("Fpx (kN)", "fpx", "fpx_min", 1)}),
              "The scaled modal shear beside the static one, the drift beside its limit, and the diaphragm force "
              "beside its least.")
      .table(rowsOf(table, {{"storey", "Storey", 1},
                            {"weight", "Weight (kN)", 1},
                            {"shear", "Shear (kN)", 1},
                            {"stiffness", "Stiffness (kN/mm)", 0.001},
                            {"displacement", "Elastic displacement (mm)", 1000},
                            {"drift", "Drift (mm)", 1000},
                            {"stability", "Theta", 1},
                            {"edge_ratio", "Edge drift over mean", 1},
                            {"ax", "Ax", 1},
                            {"fpx", "Fpx (kN)", 1}}));
}

}  // namespace

Html describeTables(const AnalysisResult& result) {
  Html html;
  if (findNamed(result.tables, "backbone") != nullptr) addCycles(result, html);
  for (const Table& table : result.tables) {
    if (table.name.starts_with("storeys_")) addStoreys(table, html);
  }
  return html;
}

}  // namespace kingpost
