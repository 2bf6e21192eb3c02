#include "io/input/number_lines.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/algebra.hpp"
#include "base/errors.hpp"
#include "io/input/table_text.hpp"

namespace kingpost {
namespace {

/// False at the first thing that is no number, unless `skipsWords`.
bool scanNumbers(std::string line, bool skipsWords, std::vector<double>& numbers) {
  if (!skipsWords) std::replace(line.begin(), line.end(), 'D', 'E');
  const char* end = line.data() + line.size();
  for (const char* at = line.data(); at < end;) {
    double value = 0;
    const auto [next, error] = std::from_chars(at, end, value);
    const bool isNumber = error == std::errc() && std::isfinite(value);
    const char after = isNumber ? *next : *at;
    if (!skipsWords && after != '\0' &&
        std::string_view(isNumber ? " \t+-" : " \t+").find(after) == std::string_view::npos)
      return false;
    if (isNumber) numbers.push_back(value);
    at = isNumber ? next : at + 1;
  }
  return true;
}

std::optional<std::vector<double>> numbersInFields(const std::string& line, int width) {
  std::vector<double> numbers;
  const std::size_t length = line.find_last_not_of(" \t") + 1;
  if (width < 1 || length % width != 0) return std::nullopt;
  for (std::size_t at = 0; at < length; at += width) {
    const auto field = numbersOfLine(line.substr(at, width));
    if (!field || field->size() != 1) return std::nullopt;
    numbers.push_back(field->front());
  }
  return numbers;
}

int medianOf(std::vector<int> counts) {
  if (counts.empty()) return 0;
  const auto middle = counts.begin() + sizeOf(counts) / 2;
  std::nth_element(counts.begin(), middle, counts.end());
  return *middle;
}

}  // namespace

std::optional<std::vector<double>> numbersOfLine(const std::string& line) {
  std::vector<double> numbers;
  if (!scanNumbers(line, false, numbers)) return std::nullopt;
  return numbers;
}

std::vector<double> numbersAmongWords(const std::string& line) {
  std::vector<double> numbers;
  scanNumbers(line, true, numbers);
  return numbers;
}

void appendNumbers(const std::string& line, const std::string& where, std::vector<double>& numbers, int width) {
  auto own = numbersOfLine(line);
  if (!own) own = numbersInFields(line, width);
  if (!own) reject(where, "'{}' is not a line of numbers", trim(line).substr(0, 80));
  numbers.insert(numbers.end(), own->begin(), own->end());
}

RowsOfNumbers rowsAtEnd(const Names& lines) {
  RowsOfNumbers rows{sizeOf(lines)};
  std::vector<int> counts;
  for (; rows.firstLine > 0; --rows.firstLine) {
    const auto own = numbersOfLine(lines[rows.firstLine - 1]);
    if (!own) break;
    if (!own->empty()) counts.push_back(sizeOf(*own));
    rows.numbers.insert(rows.numbers.end(), own->rbegin(), own->rend());
  }
  std::reverse(rows.numbers.begin(), rows.numbers.end());
  rows.lines = sizeOf(counts);
  rows.perLine = medianOf(counts);
  return rows;
}

std::optional<std::string> unlikeColumns(const Names& lines) {
  const char separator = findSeparator(lines);
  std::vector<int> counts;
  int filled = 0;
  bool hasPoints = false;
  for (const std::string& line : lines) {
    const Names cells = splitCells(line, separator);
    if (cells.empty() || isComment(line)) continue;
    ++filled;
    if (numbersAmongWords(cells[0].substr(0, 3)).empty()) continue;
    counts.push_back(separator == ' ' && line.find(',') == std::string::npos ? sizeOf(numbersAmongWords(line))
                                                                             : sizeOf(cells));
    hasPoints = hasPoints || line.find('.') != std::string::npos;
  }
  if (filled > 0 && 20 * sizeOf(counts) < filled) return "it has few lines of numbers or none";
  // Decimal commas between commas make two columns look like four.
  const int columns = medianOf(counts);
  if (columns > 2 && (hasPoints || separator != ',')) return fmt::format("it has lines of {} numbers", columns);
  return std::nullopt;
}

}  // namespace kingpost
