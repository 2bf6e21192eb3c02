#include "io/input/record_file.hpp"

#include <algorithm>
#include <charconv>

#include "base/errors.hpp"
#include "io/input/table_file.hpp"
#include "io/input/units.hpp"

namespace kingpost {
namespace {

bool mentions(const std::string& text, const char* word) { return lowerCase(text).find(word) != std::string::npos; }

void requireAccelerations(const std::string& heading, const std::string& where) {
  for (const char* kind : {"velocity", "displacement"}) {
    if (mentions(heading, kind) && !mentions(heading, "acc"))
      reject(where, "this is a record of {}; give the accelerations, which at PEER are the .AT2 file", kind);
  }
}

double gravitiesOf(const std::string& stated, const RecordHints& hints, const std::string& where) {
  const auto factorOf = [&](const std::string& unit) {
    const auto factor = gravitiesIn(unit, hints.gravity);
    if (!factor || unit.empty())
      reject(where, "'{}' is not a unit of acceleration (units: {})", unit, join(unitNames(Dimension::Acceleration)));
    return *factor;
  };
  if (stated.empty() && !hints.unit)
    reject(where, "the file does not state its unit; give it as unit, or --unit: g, m/s2, cm/s2 and so on");
  const double factor = factorOf(hints.unit.value_or(stated));
  if (!stated.empty() && factorOf(stated) != factor)
    reject(where, "the file's unit is '{}', but '{}' was given", stated, *hints.unit);
  return factor;
}

double stepOf(std::optional<double> stated, const RecordHints& hints, const std::string& where) {
  if (!stated && !hints.step) reject(where, "the file has no times; give the step as dt, or --dt");
  const double step = stated ? *stated : *hints.step;
  if (!(step >= 1e-6 && step <= 100)) reject(where, "the step must lie between 1e-6 and 100 s, but is {:g} s", step);
  if (std::abs(hints.step.value_or(step) - step) > 1e-3 * step)
    reject(where, "the file's step is {:g} s, but {:g} s was given", step, *hints.step);
  return step;
}

/// Fortran's fixed fields may touch, as in ".12E-02-.34E-02". Anything else is refused, unless `skipsWords`.
void scanNumbers(std::string line, bool skipsWords, const std::string& where, std::vector<double>& numbers) {
  if (!skipsWords) std::replace(line.begin(), line.end(), 'D', 'E');
  const char* end = line.data() + line.size();
  for (const char* at = line.data(); at < end;) {
    double value = 0;
    const auto [next, error] = std::from_chars(at, end, value);
    const bool isNumber = error == std::errc() && std::isfinite(value);
    const char after = isNumber ? *next : *at;
    if (!skipsWords && after != '\0' &&
        std::string_view(isNumber ? " \t+-" : " \t+").find(after) == std::string_view::npos)
      reject(where, "'{}' is not a line of numbers", trim(line).substr(0, 80));
    if (isNumber) numbers.push_back(value);
    at = isNumber ? next : at + 1;
  }
}

Record parsePeer(const Names& lines, std::size_t header, const RecordHints& hints, const std::string& name) {
  const auto at = [&](std::size_t line) { return fmt::format("{}:{}", name, line + 1); };
  std::string unit;
  for (std::size_t i = 0; i < header; ++i) {
    const auto units = lowerCase(lines[i]).find("units of");
    if (units != std::string::npos || i + 1 == header) requireAccelerations(lines[i], at(i));
    if (units == std::string::npos) continue;
    unit = trim(lines[i].substr(units + 8));
    unit.resize(std::min(unit.size(), unit.find_first_of(" .,;\t")));
  }
  std::vector<double> stated;
  scanNumbers(lines[header], true, at(header), stated);
  if (stated.size() < 2) reject(at(header), "expected the count and the step, as in NPTS= 4000, DT= .0100 SEC");
  std::vector<double> values;
  for (std::size_t i = header + 1; i < lines.size(); ++i) scanNumbers(lines[i], false, at(i), values);
  if (stated[0] != static_cast<double>(values.size()))
    reject(at(header), "the header says {:.0f} points, but the file has {}", stated[0], values.size());
  return {stepOf(stated[1], hints, at(header)),
          gravitiesOf(unit, hints, name) * Vector::Map(values.data(), sizeOf(values))};
}

/// "0,25" is one number with a decimal comma, or a time and an acceleration. Times would rise from each line to the
/// next.
bool isOneColumn(const Names& lines) {
  int single = 0;
  int others = 0;
  bool rises = true;
  double last = -1e300;
  for (const std::string& raw : lines) {
    std::string line = trim(raw);
    std::erase(line, '"');
    line.resize(line.find_last_not_of(";,") + 1);
    if (line.empty() || !looksNumeric(line.substr(0, line.find_first_of(";| \t")))) continue;
    const auto commas = std::count(line.begin(), line.end(), ',');
    ++(looksNumeric(line) && (commas == 0 || (commas == 1 && line.find('.') == std::string::npos)) ? single : others);
    const double first = parseNumber(line.substr(0, line.find(','))).value_or(last);
    rises = rises && commas > 0 && first > std::exchange(last, first);
  }
  return single > others && !rises;
}

double evenStep(const std::vector<double>& times, const Value& rows) {
  const double step = (times.back() - times.front()) / (sizeOf(times) - 1);
  for (const double usual : {times[1] - times[0], step}) {
    for (int i = 1; i < sizeOf(times); ++i) {
      // First a jump between neighbours, which names the place, and then any slow drift.
      const double wanted = usual == step ? times[0] + i * step : times[i - 1] + usual;
      if (!(std::abs(times[i] - wanted) <= (usual == step ? 0.05 : 0.2) * step))
        reject(rows.items[i].origin,
               "the step is uneven: {:g} s follows {:g} s, where {:g} s was expected; resample the record", times[i],
               times[i - 1], wanted);
    }
  }
  return step;
}

Record parseColumns(const std::string& text, const Names& lines, const RecordHints& hints, const std::string& name) {
  const bool hasTimes = !isOneColumn(lines);
  const Value rows = parseTable(text, {hasTimes ? Names{"time", "acceleration"} : Names{"acceleration"}, true}, name);
  const auto firstLine = static_cast<std::ptrdiff_t>(parseNumber(split(rows.items[0].origin, ':').back()).value_or(1));
  requireAccelerations(join({lines.begin(), lines.begin() + firstLine - 1}), name);
  if (rows.items.size() < 2) reject(name, "a record needs at least two points");
  const auto read = [](const Value& row, const char* key) {
    const Value* cell = row.find(key);
    const auto written = cell == nullptr ? std::nullopt : parseQuantity(cell->text);
    if (!written) reject(row.origin, "expected a number for the {}", key);
    return *written;
  };
  const std::string unit = read(rows.items[0], "acceleration").unit;
  Vector values(rows.items.size());
  std::vector<double> times;
  for (Index i = 0; i < values.size(); ++i) {
    const Value& row = rows.items[i];
    const WrittenQuantity value = read(row, "acceleration");
    if (value.unit != unit) reject(row.origin, "'{}' follows the number, unlike in the first row", value.unit);
    values[i] = value.number;
    if (!hasTimes) continue;
    const WrittenQuantity time = read(row, "time");
    const auto seconds = unitFactor(time.unit, Dimension::Time);
    if (!seconds) reject(row.origin, "'{}' is not a unit of time", time.unit);
    times.push_back(time.number * *seconds);
  }
  return {stepOf(hasTimes ? std::optional(evenStep(times, rows)) : std::nullopt, hints, name),
          gravitiesOf(unit, hints, name) * values};
}

}  // namespace

Record parseRecord(const std::string& text, const RecordHints& hints, const std::string& name) {
  constexpr Index mostPoints = 2000000;
  const Names lines = split(text, '\n');
  const auto last = lines.begin() + std::min(20, sizeOf(lines));
  const auto header = std::find_if(lines.begin(), last, [](const std::string& line) { return mentions(line, "npts"); });
  if (header == last && sizeOf(lines) > 2 * mostPoints) reject(name, "a record may have at most {} points", mostPoints);
  Record record =
      header != last ? parsePeer(lines, header - lines.begin(), hints, name) : parseColumns(text, lines, hints, name);
  if (record.accelerations.size() < 2 || record.accelerations.size() > mostPoints)
    reject(name, "a record needs from 2 to {} points", mostPoints);
  if (!(record.accelerations.lpNorm<Eigen::Infinity>() < 1e6))
    reject(name, "its accelerations pass a million g; check the unit");
  return record;
}

}  // namespace kingpost
