#include "io/input/file_header.hpp"

#include <algorithm>
#include <map>
#include <regex>

#include "base/algebra.hpp"
#include "base/errors.hpp"
#include "base/input/units.hpp"
#include "io/input/table_text.hpp"

namespace kingpost {
namespace {

/// Longer lines are prose or data, and would exhaust the stack of a regular expression.
constexpr std::size_t longestHeaderLine = 300;

/// Without quotes, the marks of a comment, and a spreadsheet's empty cells.
std::string bareLine(std::string line) {
  line = plainCharacters(line.substr(0, longestHeaderLine));
  std::erase(line, '"');
  line.erase(0, line.find_first_not_of("#%!/*' \t"));
  line.resize(line.find_last_not_of(",; \t") + 1);
  return line;
}

bool hasAnyOf(const std::string& text, const Names& parts) {
  return std::any_of(parts.begin(), parts.end(),
                     [&](const std::string& part) { return text.find(part) != std::string::npos; });
}

/// Such a line speaks of a peak, or of what the numbers once were.
bool isAside(const std::string& lower) {
  return hasAnyOf(lower, {"peak", "pga", "max", "from", "origin", "convert", "scaled to"});
}

Measure measureOfName(const std::string& name) {
  using enum Measure;
  static const std::map<Measure, std::regex> patterns = {
      {Count, std::regex("n|i|no|nr|number|row|step|index|samples?|points?|nomor|urutan|langkah")},
      {Time, std::regex("t|tn|times?|waktu|period[aes]?")},
      {Frequency, std::regex("f|fn|freq[a-z]*|frek[a-z]*|omega|ω")},
      {Acceleration, std::regex("a|p?sa|acc[a-z]*|percepatan")},
      {Velocity, std::regex("p?sv|vel[a-z]*|kecepatan")},
      {Displacement, std::regex("p?sd|dis|disp[a-z]*|perpindahan")}};
  // The N of "N/kg" is no count.
  if (lowerCase(name).find("n/kg") != std::string::npos) return Unknown;
  static const Names qualifiers = {"natural", "circular", "angular",  "oscillator", "spectral", "pseudo",   "damped",
                                   "ground",  "relative", "absolute", "vibration",  "respons",  "spektrum", "spektral"};
  for (const std::string& word : wordsBetween(lowerCase(name), "_-.,/([])")) {
    if (contains(qualifiers, word) || word.ends_with('%')) continue;
    for (const auto& [measure, pattern] : patterns) {
      if (std::regex_match(word, pattern)) return measure;
    }
    break;
  }
  return Unknown;
}

Heading readHeading(const std::string& text, const std::string& where) {
  Heading heading{text, measureOfName(text), {}, where};
  const Names words = wordsBetween(text, "_,([])");
  Names candidates;
  // As in "acc_cm_s2" and "Sa/g".
  if (words.size() > 1) candidates.push_back(words[words.size() - 2] + "/" + words.back());
  candidates.insert(candidates.end(), words.rbegin(), words.rend());
  if (const auto slash = text.find('/'); slash != std::string::npos) candidates.push_back(trim(text.substr(slash + 1)));
  for (const std::string& candidate : candidates) {
    const Measure measure = measureOfUnit(candidate);
    // A letter in a name, as the S of "acc_S", is a unit only if it suits the name.
    const bool isPlainly = measure == Measure::Acceleration || measure == Measure::Frequency ||
                           (words.size() == 1 && text == lowerCase(text)) ||
                           hasAnyOf(text, {"(" + candidate + ")", "[" + candidate + "]"});
    if (measure == Measure::Unknown || (measure != heading.measure && !isPlainly)) continue;
    if (candidate == "in" && words.back() != "in") continue;
    heading.unit = shortUnit(candidate);
    break;
  }
  return heading;
}

/// The line's cells, if it has this many and could be a heading.
Names headingCells(const std::string& raw, int columns) {
  static const std::regex label("^col[a-z]* *[:=] *", std::regex::icase);
  static const std::array separators = {std::regex(" *[;|\t][ \t]*"), std::regex(" *, *"), std::regex("  +"),
                                        std::regex(R"( +(?![ (\[]))")};
  const std::string line = std::regex_replace(bareLine(raw), label, "");
  Names cells = {line};
  for (std::size_t i = 0; i < separators.size() && sizeOf(cells) != columns; ++i)
    cells.assign(std::sregex_token_iterator(line.begin(), line.end(), separators.at(i), -1), {});
  // Names of several words, as in "Period (s) Spectral acceleration (g)".
  if (const auto close = line.find_first_of(")]"); sizeOf(cells) != columns && close < line.size() - 1)
    cells = {line.substr(0, close + 1), trim(line.substr(close + 1))};
  if (sizeOf(cells) != columns || cells[0].find_first_of(":=") != std::string::npos ||
      std::any_of(cells.begin(), cells.end(), looksNumeric))
    return {};
  return cells;
}

std::string withoutBrackets(std::string cell) {
  std::erase_if(cell, [](char c) { return std::string_view("()[]").find(c) != std::string_view::npos; });
  return trim(cell);
}

bool isBareUnit(const std::string& cell) { return measureOfUnit(withoutBrackets(cell)) != Measure::Unknown; }

/// In a row of units, a cell in which no unit was found, or that has a factor as in "0.001 g", counts as a whole.
bool isOddUnit(const std::string& cell, const Heading& heading) {
  if (heading.measure != Measure::Unknown || cell.find_first_not_of("-()[] ") == std::string::npos) return false;
  const bool hasFactor = cell.find_first_of("01") != std::string::npos && cell.find('%') == std::string::npos;
  return heading.unit.empty() || (hasFactor && !isBareUnit(cell));
}

/// Matches a key at the start of a field, then perhaps its unit, its number, and perhaps a unit again.
std::regex keyedNumber(const std::string& keys) {
  return std::regex("(?:^|[,;@(\t]|  ) *(?:" + keys + R"() *[(\[]? *(s|secs?|seconds?|ms|msec|hz)?[)\]]?[ \t:=,;]+)" +
                    R"(((?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?)(?:/([0-9]+))? *[(\[]?([a-z]*))");
}

/// In s, where it has a unit of time.
std::optional<double> findNumber(const std::string& line, const std::regex& pattern) {
  std::smatch match;
  if (!std::regex_search(line, match, pattern)) return std::nullopt;
  const auto number = parseNumber(join(split(match.str(2), ','), "."));
  if (!number) return std::nullopt;
  const std::string unit = shortUnit(match.str(match[1].matched ? 1 : 4));
  return *number / parseNumber(match.str(3)).value_or(1) * unitFactor(unit, Dimension::Time).value_or(1);
}

void readNumbers(const std::string& line, const std::string& where, FileHeader& header) {
  static const std::regex step = keyedNumber(
      R"((?:.* (?=dt *=))?dt|delta ?t|time ?(?:step|interval|increment)|sampl(?:e|ing) ?(?:interval|period|time))");
  static const std::regex rate = keyedNumber("sampl(?:e|ing) ?(?:rate|freq|frequency)|samples per second");
  static const std::regex count = keyedNumber(
      "ndata|npts|npoints|nsamples|(?:total )?(?:number|no\\.?) of (?:data )?(?:points|samples|values|data)");
  static const std::regex scale = keyedNumber("scal(?:e|ing) ?factor");
  if (const auto found = findNumber(line, step)) header.step = {*found, where};
  if (const auto found = findNumber(line, rate); found && !header.step) header.step = {1 / *found, where};
  // A comma after a count parts cells, unless it groups thousands.
  if (std::smatch match; std::regex_search(line, match, count)) {
    std::string digits = match.str(2);
    if (mayGroupThousands(digits, ',') || mayGroupThousands(digits, '.')) digits.erase(digits.size() - 4, 1);
    if (const auto found = parseNumber(split(digits, ',')[0])) header.count = {*found, where};
  }
  if (const auto found = findNumber(line, scale)) header.scale = {*found, where};
}

void readWords(const std::string& line, const std::string& where, FileHeader& header) {
  static const std::regex units(
      R"((?:^|[,;\t]|  |\d s?(?:ec)? ?) *(?:(?:data|time|acc[a-z]*|sa|[xy]) )?(?:units?|satuan)(?: of acc[a-z]*)? *[:=,;\t]+(.*))");
  static const std::regex type(R"(^(?:data ?type|type of data|record type|type|quantity|data) *[:=,;\t]+(.*))");
  static const std::regex prose(
      R"((?:\bunits? (?:of |are |is )?|\bin (?!units)|\bdalam (?:satuan )?|[(\[])([^ ,;)\]]+))");
  std::smatch match;
  if (std::regex_search(line, match, type)) header.type = {trim(match.str(1)), where};
  if (std::regex_search(line, match, units)) {
    const Names words = wordsBetween(match.str(1), ",;\t=([])");
    const auto first = [&](const auto& test) { return std::find_if(words.begin(), words.end(), test); };
    const auto time = first([](const std::string& word) { return measureOfUnit(word) == Measure::Time; });
    const auto unit = first([](const std::string& word) { return measureOfUnit(word) == Measure::Acceleration; });
    // After "dt =", a unit of time is the step's own.
    if (time != words.end() && first([](const std::string& word) { return word == "dt"; }) > time)
      header.timeUnit = {shortUnit(*time), where};
    if (unit != words.end() || (time == words.end() && !words.empty()))
      header.unit = {shortUnit(unit != words.end() ? *unit : join(words, " ")), where};
  } else if (!header.unit && !isAside(line)) {
    for (std::sregex_iterator at(line.begin(), line.end(), prose), end; at != end; ++at) {
      if (measureOfUnit(at->str(1)) == Measure::Acceleration) header.unit = {shortUnit(at->str(1)), where};
    }
  }
}

}  // namespace

std::string shortUnit(const std::string& unit) {
  static const std::map<std::string, std::string> spelled = {
      {"second", "s"},  {"seconds", "s"},   {"secs", "s"},          {"detik", "s"},  {"det", "s"},
      {"dtk", "s"},     {"msec", "ms"},     {"milliseconds", "ms"}, {"gals", "gal"}, {"g's", "g"},
      {"hertz", "Hz"},  {"cps", "Hz"},      {"1/s", "Hz"},          {"hz", "Hz"},    {"feet", "ft"},
      {"inches", "in"}, {"rad/s", "rad/s"}, {"rad/sec", "rad/s"},   {"metres", "m"}, {"meters", "m"}};
  const auto found = spelled.find(lowerCase(unit));
  return found == spelled.end() ? unit : found->second;
}

Measure measureOfUnit(const std::string& unit) {
  const std::string name = shortUnit(unit);
  if (name.empty()) return Measure::Unknown;
  if (name == "Hz" || name == "rad/s") return Measure::Frequency;
  if (gravitiesIn(name, 1)) return Measure::Acceleration;
  if (unitFactor(name, Dimension::Time)) return Measure::Time;
  if (unitFactor(name, Dimension::Velocity)) return Measure::Velocity;
  return unitFactor(name, Dimension::Length) ? Measure::Displacement : Measure::Unknown;
}

Measure measureOfType(const std::string& type) {
  for (const std::string& word : wordsBetween(type, "_-,;\t")) {
    if (const Measure measure = measureOfName(word); word.size() > 1 && measure >= Measure::Acceleration)
      return measure;
  }
  return Measure::Unknown;
}

std::vector<Heading> findHeadings(const Names& above, int columns, const std::string& name) {
  std::vector<Heading> found(columns, {.where = name});
  std::map<int, std::string> oddUnits;
  int linesLeft = 3;
  for (int i = sizeOf(above) - 1; i >= 0 && linesLeft > 0; --i) {
    if (bareLine(above[i]).find_first_not_of("-=_+|,; \t") == std::string::npos) continue;
    --linesLeft;
    const Names cells = headingCells(above[i], columns);
    bool isNamed = false;
    for (int c = 0; c < sizeOf(cells); ++c) {
      // A line that says no more than "Peak (g)" is not about its column, unless it stands right above it.
      if (linesLeft < 2 && isAside(lowerCase(cells[c]))) continue;
      Heading heading = readHeading(cells[c], fmt::format("{}:{}", name, i + 1));
      if (linesLeft == 2 && std::any_of(cells.begin(), cells.end(), isBareUnit) && isOddUnit(cells[c], heading))
        oddUnits[c] = withoutBrackets(cells[c]);
      if (heading.measure == Measure::Unknown && heading.unit.empty()) continue;
      if (!found[c].unit.empty()) heading.unit = found[c].unit;
      isNamed = isNamed || heading.measure != Measure::Unknown;
      found[c] = heading;
    }
    if (!isNamed) continue;
    // Only below a row of names was that a row of units.
    for (const auto& [c, unit] : oddUnits) {
      if (linesLeft < 2) found[c].unit = unit;
    }
    break;
  }
  return found;
}

FileHeader readFileHeader(const Names& above, const std::string& name) {
  constexpr int mostLines = 1000;
  FileHeader header;
  for (int i = 0; i < std::min(sizeOf(above), mostLines); ++i) {
    const std::string line = join(split(lowerCase(bareLine(above[i])), '_'), " ");
    const std::string where = fmt::format("{}:{}", name, i + 1);
    readNumbers(line, where, header);
    readWords(line, where, header);
  }
  return header;
}

std::vector<TitleUnit> unitsInTitle(const std::string& line) {
  if (isAside(lowerCase(line))) return {};
  const Names words = wordsBetween(bareLine(line), ",;:=\t([])");
  std::vector<TitleUnit> units;
  bool isListed = false;
  for (int i = 1; i < sizeOf(words); ++i) {
    const std::string before = lowerCase(words[i - 1]);
    isListed = isListed || before == "unit" || before == "units" ||
               (before == "satuan" && (dimensionOf(words[i]) || words[i].find('/') != std::string::npos));
    const bool hasSubject = (before == "in" || before == "dalam") && i > 1;
    if ((isListed || hasSubject) && words[i] != "in")
      units.push_back({hasSubject ? words[i - 2] : "", shortUnit(words[i])});
  }
  return units;
}

}  // namespace kingpost
