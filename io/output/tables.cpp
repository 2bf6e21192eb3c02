#include "io/output/tables.hpp"

#include "io/output/components.hpp"
#include "io/output/csv.hpp"

namespace kingpost {
namespace {

std::string modesTable(const ModalResult& modal, const std::optional<SpectrumResult>& spectrum) {
  Names header = {"mode", "period", "frequency", "damping"};
  for (const char* column : {"participation_", "mass_ratio_", "cumulative_"}) {
    for (const char axis : {'x', 'y', 'z'}) header.push_back(column + std::string(1, axis));
  }
  if (spectrum) header.emplace_back("sa");
  Csv csv(header);
  Vec3 cumulative = Vec3::Zero();
  for (int i = 0; i < modal.periods.size(); ++i) {
    cumulative += modal.massRatios.row(i);
    csv.number(i + 1).number(modal.periods[i]).number(1 / modal.periods[i]).number(modal.damping[i]);
    csv.numbers(modal.participation.row(i)).numbers(modal.massRatios.row(i)).numbers(cumulative);
    if (spectrum) csv.number(spectrum->accelerations[i]);
    csv.endRow();
  }
  return csv.content();
}

std::string extremesTable(const std::vector<PartResult>& parts) {
  Csv csv({"part", "quantity", "value", "unit", "x", "y", "z"});
  for (const PartResult& part : parts) {
    for (const Extreme& e : part.extremes)
      csv.text(part.name).text(e.name).number(e.value).text(e.unit).numbers(e.at).endRow();
  }
  return csv.content();
}

std::string readingsTable(const char* owner, const std::vector<Readings>& all) {
  Csv csv({owner, "quantity", "component", "value"});
  for (const Readings& readings : all) {
    for (const auto& [name, values] : readings.quantities) {
      for (Index c = 0; c < values.size(); ++c)
        csv.text(readings.name).text(name).text(componentNames(name)[c]).number(values[c]).endRow();
    }
  }
  return csv.content();
}

std::string profilesTable(const std::vector<Table>& profiles) {
  Names header = namesOf(profiles[0].columns);
  header.insert(header.begin(), "line");
  Csv csv(header);
  for (const Table& profile : profiles) {
    for (Index row = 0; row < profile.columns[0].values.size(); ++row) {
      csv.text(profile.name);
      for (const Quantity& column : profile.columns) csv.number(column.values[row]);
      csv.endRow();
    }
  }
  return csv.content();
}

std::string membersTable(const std::vector<MemberForces>& members) {
  Csv csv({"part", "x", "y", "z", "min_axial_force", "max_axial_force", "max_moment"});
  for (const MemberForces& m : members)
    csv.text(m.part).numbers(m.centre).number(m.leastAxialForce).number(m.greatestAxialForce).number(m.moment).endRow();
  return csv.content();
}

std::string checksTable(const std::vector<Check>& checks) {
  Csv csv({"check", "place", "demand", "limit", "unit", "verdict", "clause", "note"});
  for (const Check& c : checks)
    csv.text(c.name)
        .text(c.place)
        .number(c.demand)
        .number(c.limit)
        .text(c.unit)
        .text(c.verdict)
        .text(c.clause)
        .text(c.note)
        .endRow();
  return csv.content();
}

void addResponseTables(const Response& response, const std::string& prefix,
                       std::map<std::string, std::string>& tables) {
  tables[prefix + "parts"] = extremesTable(response.parts);
  if (!response.supports.empty()) tables[prefix + "reactions"] = readingsTable("support", response.supports);
  if (!response.probes.empty()) tables[prefix + "probes"] = readingsTable("probe", response.probes);
  if (!response.wallProfiles.empty()) tables[prefix + "wall"] = profilesTable(response.wallProfiles);
  if (!response.cuts.empty()) tables[prefix + "cuts"] = readingsTable("cut", response.cuts);
  if (!response.checks.empty()) tables[prefix + "checks"] = checksTable(response.checks);
  if (!response.troughs.empty()) tables[prefix + "troughs"] = profilesTable(response.troughs);
  if (!response.members.empty()) tables[prefix + "members"] = membersTable(response.members);
}

}  // namespace

std::string formatColumns(const Table& table) {
  Names header = namesOf(table.columns);
  if (!table.labels.empty()) header.insert(header.begin(), "name");
  Csv csv(header);
  for (Index row = 0; row < table.columns[0].values.size(); ++row) {
    if (!table.labels.empty()) csv.text(table.labels[row]);
    for (const Quantity& column : table.columns)
      csv.number(std::isfinite(column.values[row]) ? std::optional(column.values[row]) : std::nullopt);
    csv.endRow();
  }
  return csv.content();
}

std::map<std::string, std::string> formatTables(const AnalysisResult& result) {
  std::map<std::string, std::string> tables;
  if (result.modal) tables["modes"] = modesTable(*result.modal, result.spectrum);
  if (result.response) addResponseTables(*result.response, "", tables);
  if (!result.stages.empty())
    addResponseTables(*result.stages.back().response, result.stages.back().name + ".", tables);
  for (const Table& table : result.tables) tables[table.name] = formatColumns(table);
  if (!result.wallEnvelopes.empty()) tables["envelopes"] = profilesTable(result.wallEnvelopes);
  return tables;
}

}  // namespace kingpost
