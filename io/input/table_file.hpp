#pragma once

#include <map>

#include "base/files.hpp"
#include "base/input/value.hpp"

namespace kingpost {

struct TableColumns {
  Names known;
  /// The columns are those of `known` in order, whatever a header calls them, and the header may be missing.
  bool byPosition = false;
  std::map<std::string, std::string> aliases;  ///< Other headings, in lower case, for those that are known.
};

/// Reads a table as spreadsheets save it, into a list with a table of values for each row. Commas, semicolons, tabs
/// or spaces separate the cells. A unit in the header, as in "E (MPa)", or in a row of units right below it, goes
/// to the numbers of its column. Lines above the header, comments, empty rows, empty cells and a column of remarks are
/// passed over.
Value readTableFile(const Path& file, const TableColumns& columns, const std::string& where);
/// The same from its text. `name` starts the origin of each row.
Value parseTable(const std::string& text, const TableColumns& columns, const std::string& name);

}  // namespace kingpost
