#include "io/input/column_file.hpp"

#include "base/algebra.hpp"
#include "base/errors.hpp"
#include "io/input/table_file.hpp"
#include "io/input/table_text.hpp"

namespace kingpost {
namespace {

/// Cells in different units of one kind are brought to that of the first.
double inUnitOf(const Heading& heading, const WrittenQuantity& written, const std::string& where) {
  const std::string unit = shortUnit(written.unit);
  if (unit == heading.unit || unit.empty()) return written.number;
  for (const Dimension dimension : {Dimension::Time, Dimension::Acceleration}) {
    const auto from = unitFactor(unit, dimension);
    const auto to = unitFactor(heading.unit, dimension);
    if (from && to && !heading.unit.empty()) return written.number * *from / *to;
  }
  reject(where, "'{}' follows the number, unlike in the first row", written.unit);
}

NumberColumn takeColumn(const Value& rows, const std::string& key, const Heading& heading) {
  NumberColumn column{heading};
  for (const Value& row : rows.items) {
    const Value* cell = row.find(key);
    const auto written = cell == nullptr ? std::nullopt : parseQuantity(cell->text);
    if (!written) reject(row.origin, "expected a number for the {}", key);
    if (column.numbers.empty() && !written->unit.empty()) column.heading.unit = shortUnit(written->unit);
    column.numbers.push_back(inUnitOf(column.heading, *written, row.origin));
  }
  return column;
}

bool isAbscissa(const Heading& heading) {
  const Measure measure = heading.measure == Measure::Unknown ? measureOfUnit(heading.unit) : heading.measure;
  return measure == Measure::Time || measure == Measure::Frequency;
}

}  // namespace

ColumnFile parseColumnFile(const std::string& text, const Names& keys, const std::string& name) {
  Names lines = linesOfNumberTable(text);
  Value rows = parseTable(join(lines, "\n"), {keys, true}, name);
  // Below named columns, a line of units comes as a row.
  const auto isUnit = [](const Value& cell) {
    std::string unit = cell.text;
    std::erase_if(unit, [](char c) { return c == '(' || c == ')' || c == '[' || c == ']'; });
    return measureOfUnit(unit) != Measure::Unknown;
  };
  if (const auto& cells = rows.items[0].items; rows.items.size() > 1 && std::all_of(cells.begin(), cells.end(), isUnit))
    rows.items.erase(rows.items.begin());
  ColumnFile file{std::move(lines)};
  file.above.resize(static_cast<std::size_t>(parseNumber(split(rows.items[0].origin, ':').back()).value_or(1)) - 1);
  std::vector<Heading> headings = findHeadings(file.above, sizeOf(keys), name);
  // A first row that lacks its second cell looks like a title.
  if (const std::string last = file.above.empty() ? "" : trim(file.above.back());
      !headings[0].text.empty() && (last.ends_with(',') || last.ends_with(';')) &&
      looksNumeric(last.substr(0, last.size() - 1)))
    reject(fmt::format("{}:{}", name, file.above.size()), "expected a number for the {}", keys.back());
  // The table has already put columns with our own names in order.
  if (const auto& cells = rows.items[0].items; cells.size() == 2 && cells[0].name != keys[0])
    std::reverse(headings.begin(), headings.end());
  for (int c = 0; c < sizeOf(keys); ++c) file.columns.push_back(takeColumn(rows, keys[c], headings[c]));
  if (!isAbscissa(file.columns[0].heading) && isAbscissa(file.columns.back().heading))
    std::reverse(file.columns.begin(), file.columns.end());
  for (const Value& row : rows.items) file.origins.push_back(row.origin);
  file.header = readFileHeader(file.above, name);
  return file;
}

std::string agreedUnit(const Heading& heading, const FileHeader& header) {
  if (!header.unit) return heading.unit;
  const std::string& stated = header.unit->value;
  if (heading.unit.empty()) return stated;
  const auto dimension = dimensionOf(stated);
  // A unit of length is rather that of the model.
  if (dimension && dimension != Dimension::Length &&
      unitFactor(stated, *dimension) != unitFactor(heading.unit, *dimension))
    reject(header.unit->where, "this line gives the unit '{}', but the column has '{}'; correct the one that is wrong",
           stated, heading.unit);
  return heading.unit;
}

}  // namespace kingpost
