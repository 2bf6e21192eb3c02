#include "base/input/units.hpp"

#include <algorithm>
#include <map>

#include "base/algebra.hpp"

namespace kingpost {
namespace {

using Units = std::vector<std::pair<std::string, double>>;

const std::map<Dimension, Units>& allUnits() {
  constexpr double g = 9.80665;
  constexpr double inch = 0.0254;
  constexpr double foot = 0.3048;
  constexpr double kip = 0.45359237 * g;
  constexpr double inch2 = inch * inch;
  constexpr double foot2 = foot * foot;
  constexpr double hour = 3600;
  constexpr double day = 24 * hour;
  constexpr double year = 365.25 * day;
  using enum Dimension;
  // clang-format off
  static const std::map<Dimension, Units> units = {
      {Ratio, {{"%", 0.01}, {"-", 1}}},
      {Length, {{"m", 1}, {"cm", 0.01}, {"mm", 0.001}, {"km", 1000}, {"in", inch}, {"ft", foot}}},
      {Area, {{"m2", 1}, {"cm2", 1e-4}, {"mm2", 1e-6}, {"in2", inch2}, {"ft2", foot2}}},
      {SecondMoment, {{"m4", 1}, {"cm4", 1e-8}, {"mm4", 1e-12}, {"in4", inch2 * inch2}}},
      {Angle, {{"deg", 1}, {"degrees", 1}, {"°", 1}, {"rad", 1 / degree}}},
      {Time, {{"s", 1}, {"sec", 1}, {"ms", 0.001}, {"min", 60}, {"h", hour}, {"d", day}, {"day", day}, {"days", day},
              {"weeks", 7 * day}, {"yr", year}, {"year", year}, {"years", year}}},
      {Velocity, {{"m/s", 1}, {"km/s", 1000}, {"cm/s", 0.01}, {"mm/s", 0.001}, {"in/s", inch}, {"ft/s", foot},
                  {"m/d", 1 / day}, {"m/day", 1 / day}, {"m/yr", 1 / year}, {"ft/d", foot / day}}},
      {Discharge, {{"m3/s", 1}, {"m3/min", 1.0 / 60}, {"m3/h", 1 / hour}, {"m3/d", 1 / day}, {"m3/day", 1 / day}, {"l/s", 0.001},
                   {"l/min", 0.001 / 60}}},
      {Acceleration, {{"m/s2", 1}, {"cm/s2", 0.01}, {"mm/s2", 0.001}, {"gal", 0.01}, {"in/s2", inch}, {"ft/s2", foot}, {"g", g}}},
      {Gravities, {{"g", 1}, {"%g", 0.01}, {"mg", 0.001}, {"m/s2", 1 / g}, {"cm/s2", 0.01 / g}, {"gal", 0.01 / g}}},
      {Mass, {{"t", 1}, {"kg", 0.001}, {"lb", 0.45359237e-3}}},
      {MassPerArea, {{"t/m2", 1}, {"kg/m2", 0.001}}},
      {Density, {{"t/m3", 1}, {"kg/m3", 0.001}, {"g/cm3", 1}, {"Mg/m3", 1}}},
      {Force, {{"kN", 1}, {"N", 0.001}, {"MN", 1000}, {"kgf", g / 1000}, {"tf", g}, {"lbf", kip / 1000}, {"kip", kip}, {"kips", kip}}},
      {LineForce, {{"kN/m", 1}, {"N/m", 0.001}, {"N/mm", 1}, {"kN/mm", 1000}, {"MN/m", 1000}, {"kgf/m", g / 1000}, {"tf/m", g},
                   {"kip/ft", kip / foot}, {"kip/in", kip / inch}}},
      {Moment, {{"kNm", 1}, {"Nm", 0.001}, {"Nmm", 1e-6}, {"MNm", 1000}, {"tfm", g}, {"kipft", kip * foot}, {"kipin", kip * inch}}},
      {MomentPerLength, {{"kNm/m", 1}, {"Nm/m", 0.001}, {"MNm/m", 1000}, {"tfm/m", g}, {"kipft/ft", kip}}},
      {Stress, {{"kPa", 1}, {"Pa", 0.001}, {"MPa", 1000}, {"GPa", 1e6}, {"kN/m2", 1}, {"N/m2", 0.001}, {"MN/m2", 1000},
                {"N/mm2", 1000}, {"bar", 100}, {"kgf/cm2", 10 * g}, {"kgf/m2", g / 1000}, {"tf/m2", g},
                {"psi", kip / 1000 / inch2}, {"ksi", kip / inch2}, {"psf", kip / 1000 / foot2}, {"ksf", kip / foot2}}},
      {ForcePerVolume, {{"kN/m3", 1}, {"N/m3", 0.001}, {"MN/m3", 1000}, {"kPa/m", 1}, {"MPa/m", 1000}, {"kgf/m3", g / 1000},
                        {"tf/m3", g}, {"pcf", kip / 1000 / foot2 / foot}}}};
  // clang-format on
  return units;
}

/// Each word of a unit such as "m/detik2" becomes its symbol.
std::string fromIndonesian(const std::string& unit) {
  static const std::map<std::string, std::string> symbols = {
      {"detik", "s"}, {"det", "s"},        {"dtk", "s"},    {"milidetik", "ms"}, {"menit", "min"},  {"jam", "h"},
      {"hari", "d"},  {"minggu", "weeks"}, {"tahun", "yr"}, {"meter", "m"},      {"derajat", "deg"}};
  Names words = split(unit, '/');
  for (std::string& word : words) {
    const std::size_t letters = std::min(word.find_first_of("234"), word.size());
    if (const auto found = symbols.find(word.substr(0, letters)); found != symbols.end())
      word.replace(0, letters, found->second);
  }
  return join(words, "/");
}

std::string normalised(std::string unit) {
  for (const auto& [from, to] :
       {std::pair<std::string, std::string>{"²", "2"}, {"³", "3"}, {"⁴", "4"}, {"·", ""}, {"⁻", "-"}, {"−", "-"}}) {
    if (const auto at = unit.find(from); at != std::string::npos) unit.replace(at, from.size(), to);
  }
  std::erase_if(unit, [](char c) { return c == ' ' || c == '^' || c == '*' || c == '.'; });
  unit = fromIndonesian(lowerCase(unit));
  for (const auto& [from, to] :
       {std::pair<std::string, std::string>{"/sec", "/s"}, {"/sec", "/s"}, {"/s/s", "/s2"}, {"ms-2", "m/s2"}}) {
    if (const auto at = unit.find(from); at != std::string::npos) unit.replace(at, from.size(), to);
  }
  return unit;
}

}  // namespace

std::optional<double> unitFactor(const std::string& unit, Dimension dimension) {
  if (unit.empty()) return 1;
  const std::string wanted = normalised(unit);
  for (const auto& [name, factor] : allUnits().at(dimension)) {
    if (lowerCase(name) == wanted) return factor;
  }
  return std::nullopt;
}

std::optional<Dimension> dimensionOf(const std::string& unit) {
  for (const auto& units : allUnits()) {
    if (!unit.empty() && unitFactor(unit, units.first)) return units.first;
  }
  return std::nullopt;
}

std::optional<Dimension> dimensionOfBaseUnit(const std::string& unit) {
  for (const auto& [dimension, units] : allUnits()) {
    if (std::find(units.begin(), units.end(), std::pair{unit, 1.0}) != units.end()) return dimension;
  }
  return std::nullopt;
}

std::optional<double> gravitiesIn(const std::string& unit, double gravity) {
  if (unit.empty() || lowerCase(unit).ends_with('g')) return unitFactor(unit, Dimension::Gravities);
  const auto factor = unitFactor(unit, Dimension::Acceleration);
  return factor ? std::optional(*factor / gravity) : std::nullopt;
}

Names unitNames(Dimension dimension) {
  Names names;
  for (const auto& unit : allUnits().at(dimension)) names.push_back(unit.first);
  return names;
}

bool mayGroupThousands(const std::string& number, char mark) {
  const auto first = number.find_first_not_of("+-");
  const auto at = number.find(mark);
  return at != std::string::npos && at > first && at - first <= 3 && number[first] != '0' && number.size() == at + 4 &&
         number.find_first_not_of("0123456789", at + 1) == std::string::npos;
}

std::optional<WrittenQuantity> parseQuantity(const std::string& text) {
  const std::string trimmed = trim(text);
  const auto end = std::min(trimmed.find_first_not_of("+-0123456789.,eE"), trimmed.size());
  std::string digits = trimmed.substr(0, end);
  if (mayGroupThousands(digits, ',')) return std::nullopt;
  std::replace(digits.begin(), digits.end(), ',', '.');
  const auto number = parseNumber(digits);
  if (!number) return std::nullopt;
  return WrittenQuantity{*number, trim(trimmed.substr(end))};
}

std::optional<double> parseAnyQuantity(const std::string& text) {
  const auto quantity = parseQuantity(text);
  if (!quantity) return std::nullopt;
  if (quantity->unit == "g") return quantity->number;
  const auto dimension = quantity->unit.empty() ? Dimension::Ratio : dimensionOf(quantity->unit);
  return dimension ? std::optional(quantity->number * *unitFactor(quantity->unit, *dimension)) : std::nullopt;
}

}  // namespace kingpost
