#include "io/input/ags_file.hpp"

#include <algorithm>
#include <map>

#include "base/errors.hpp"
#include "base/input/units.hpp"
#include "io/input/table_text.hpp"

namespace kingpost {
namespace {

struct AgsRow {
  std::string origin;
  Names cells;
};

/// Each list has the word that starts the line as its first cell.
struct AgsGroup {
  std::string cellOf(const Names& cells, const std::string& heading) const {
    const auto column = std::find(headings.begin(), headings.end(), heading);
    return column != headings.end() && column - headings.begin() < sizeOf(cells) ? cells[column - headings.begin()]
                                                                                 : "";
  }
  std::string text(const AgsRow& row, const std::string& heading) const { return cellOf(row.cells, heading); }

  double length(const AgsRow& row, const std::string& heading) const {
    const std::optional<double> number = parseNumber(text(row, heading));
    if (!number || std::abs(*number) > 1e9)
      reject(row.origin, "{} must be a number with a decimal point, not '{}'", heading, text(row, heading));
    const std::string unit = cellOf(units, heading);
    const std::optional<double> factor = unit.empty() ? std::nullopt : unitFactor(unit, Dimension::Length);
    if (!factor) reject(row.origin, "the UNIT line must give {} a unit of length, not '{}'", heading, unit);
    return *number * *factor;
  }

  Names headings;
  Names units;
  std::vector<AgsRow> rows;
};

std::map<std::string, AgsGroup> readAgsGroups(const std::string& text, const std::string& name) {
  std::map<std::string, AgsGroup> groups;
  AgsGroup* group = nullptr;
  int number = 0;
  for (const std::string& line : linesOfTable(text)) {
    const AgsRow row{fmt::format("{}:{}", name, ++number), splitCells(line, ',')};
    if (row.cells.empty()) continue;
    const std::string& kind = row.cells[0];
    if (kind.starts_with("**")) reject(row.origin, "this is an AGS3 file; export it as AGS4");
    if (kind == "GROUP") {
      const bool isWanted = row.cells.size() > 1 && contains({"LOCA", "GEOL"}, row.cells[1]);
      if (isWanted && groups.contains(row.cells[1])) reject(row.origin, "the group {} appears twice", row.cells[1]);
      group = isWanted ? &groups[row.cells[1]] : nullptr;
      continue;
    }
    if (group == nullptr || kind == "TYPE") continue;
    if (kind == "HEADING") {
      group->headings = row.cells;
    } else if (kind == "UNIT") {
      group->units = row.cells;
    } else if (kind != "DATA") {
      reject(row.origin, "a line starts with GROUP, HEADING, UNIT, TYPE or DATA, not with '{}'", kind.substr(0, 40));
    } else if (row.cells.size() > group->headings.size()) {
      reject(row.origin, "this line has more cells than its group has headings");
    } else {
      group->rows.push_back(row);
    }
  }
  return groups;
}

std::vector<Stratum> inOrderOfDepth(std::vector<Stratum> strata) {
  std::stable_sort(strata.begin(), strata.end(), [](const Stratum& a, const Stratum& b) {
    return std::pair(a.top, a.base) < std::pair(b.top, b.base);
  });
  double reached = 0;
  for (const Stratum& stratum : strata) {
    if (std::abs(stratum.top - reached) > 0.011)
      reject(stratum.origin, "this stratum starts at {:g} m, but the log has reached {:g} m", stratum.top, reached);
    reached = stratum.base;
  }
  return strata;
}

}  // namespace

std::vector<BoreholeLog> parseAgs(const std::string& text, const std::string& name) {
  std::map<std::string, AgsGroup> groups = readAgsGroups(text, name);
  for (const char* needed : {"LOCA", "GEOL"}) {
    if (groups[needed].rows.empty())
      reject(name, "it has no data in the group {}; an AGS4 file with LOCA and GEOL is needed", needed);
  }
  const AgsGroup& locations = groups["LOCA"];
  const AgsGroup& geology = groups["GEOL"];
  std::map<std::string, std::vector<Stratum>> strata;
  for (const AgsRow& row : geology.rows) {
    Stratum stratum{row.origin, geology.length(row, "GEOL_TOP"), geology.length(row, "GEOL_BASE"),
                    geology.text(row, "GEOL_DESC")};
    for (const char* heading : {"GEOL_GEOL", "GEOL_GEO2", "GEOL_LEG"})
      stratum.codes.push_back(geology.text(row, heading));
    std::erase(stratum.codes, "");
    if (stratum.base < stratum.top) reject(row.origin, "the base of the stratum lies above its top");
    strata[geology.text(row, "LOCA_ID")].push_back(std::move(stratum));
  }
  // One grid serves the whole file: the national one if it is used at all, or else the local one.
  const bool isNational = std::any_of(locations.rows.begin(), locations.rows.end(),
                                      [&](const AgsRow& row) { return !locations.text(row, "LOCA_NATE").empty(); });
  std::vector<BoreholeLog> logs;
  for (const AgsRow& row : locations.rows) {
    const std::string id = locations.text(row, "LOCA_ID");
    if (findNamed(logs, id) != nullptr) reject(row.origin, "the location '{}' is listed twice", id);
    const auto own = strata.find(id);
    if (own == strata.end()) continue;
    BoreholeLog& log = logs.emplace_back(BoreholeLog{id,
                                                     row.origin,
                                                     {locations.length(row, isNational ? "LOCA_NATE" : "LOCA_LOCX"),
                                                      locations.length(row, isNational ? "LOCA_NATN" : "LOCA_LOCY")},
                                                     std::nullopt,
                                                     inOrderOfDepth(std::move(own->second))});
    if (!locations.text(row, "LOCA_GL").empty()) log.groundLevel = locations.length(row, "LOCA_GL");
    strata.erase(own);
  }
  if (!strata.empty())
    reject(strata.begin()->second[0].origin, "the group LOCA has no location '{}'", strata.begin()->first);
  return logs;
}

}  // namespace kingpost
