#include "io/input/table_text.hpp"

#include <algorithm>
#include <utility>

#include "base/algebra.hpp"

namespace kingpost {
namespace {

enum class Quoting { Closed, Open, Broken };

/// Where a line leaves a quoted cell, as RFC 4180 has them: a quote opens only at the start of a cell, and closes only
/// at its end. A quote alone at the end of a line is a ditto mark.
Quoting quotingAfter(const std::string& line, bool isOpen) {
  constexpr std::string_view separators = ",;\t| ";
  for (std::size_t at = line.find('"'); at != std::string::npos; at = line.find('"', at + 1)) {
    const bool isLast = at + 1 == line.size();
    if (!isOpen) {
      isOpen = !isLast && (at == 0 || separators.find(line[at - 1]) != std::string_view::npos);
    } else if (line[at + 1] == '"') {
      ++at;
    } else if (isLast || separators.find(line[at + 1]) != std::string_view::npos) {
      isOpen = false;
    } else {
      return Quoting::Broken;
    }
  }
  return isOpen ? Quoting::Open : Quoting::Closed;
}

/// Whether a line has numbers wherever the row above has them before its open quote. It is then a row itself, and the
/// two quotes are stray ones, such as ditto marks.
bool isRowLike(std::string line, const std::string& above, char separator) {
  std::erase(line, '"');
  const Names cells = splitCells(line, separator);
  const Names model = splitCells(above.substr(0, above.rfind('"')), separator);
  bool hasNumbers = false;
  for (std::size_t c = 0; c < std::min(cells.size(), model.size()); ++c) {
    if (!looksNumeric(model[c]) || cells[c].empty()) continue;
    if (!looksNumeric(cells[c])) return false;
    hasNumbers = true;
  }
  return hasNumbers && cells.size() >= model.size();
}

/// With their quotes and their blanks, so that they can be joined again.
Names rawCells(const std::string& line, char separator) {
  Names cells(1);
  bool isQuoted = false;
  for (const char c : line) {
    isQuoted = isQuoted != (c == '"');
    if (c == separator && !isQuoted) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  return cells;
}

/// From the heading of such a column down. In the first column, that word rather starts a line of a header.
void dropRemarks(Names& lines, char separator) {
  std::ptrdiff_t column = 0;
  for (std::string& line : lines) {
    if (column == 0) {
      const Names cells = splitCells(line, separator);
      if (!cells.empty() && looksNumeric(cells[0])) return;
      const auto remarks = std::find_if(cells.begin(), cells.end(), isForRemarks);
      column = remarks == cells.end() ? 0 : remarks - cells.begin();
    }
    Names cells = rawCells(line, separator);
    if (column == 0 || column >= std::ssize(cells)) continue;
    cells.erase(cells.begin() + column);
    line = join(cells, std::string(1, separator));
  }
}

/// For each column up to the last that has a number, whether the rows of numbers fill it anywhere.
std::vector<bool> filledColumns(const Names& lines, char separator) {
  std::vector<bool> filled;
  for (const std::string& line : lines) {
    const Names cells = splitCells(line, separator);
    const auto first = std::find_if(cells.begin(), cells.end(), [](const std::string& cell) { return !cell.empty(); });
    if (first == cells.end() || !looksNumeric(*first)) continue;
    filled.resize(std::max(filled.size(), cells.size()));
    for (std::size_t c = 0; c < cells.size(); ++c) filled[c] = filled[c] || !cells[c].empty();
  }
  return filled;
}

/// The heading of an empty column goes with it. Any other text there, such as a title or a label, stays.
std::string withoutEmptyColumns(const std::string& line, const std::vector<bool>& filled, char separator) {
  Names cells = splitCells(line, separator);
  const Names raw = rawCells(line, separator);
  cells.resize(std::max(raw.size(), filled.size()));
  bool hasStrayText = false;
  bool headsAll = true;
  for (std::size_t c = 0; c < filled.size(); ++c) {
    hasStrayText = hasStrayText || (!filled[c] && !cells[c].empty());
    headsAll = headsAll && (!filled[c] || (!cells[c].empty() && !looksNumeric(cells[c])));
  }
  Names kept;
  for (std::size_t c = 0; c < raw.size(); ++c) {
    if (hasStrayText && !headsAll ? !cells[c].empty() : c >= filled.size() || filled[c]) kept.push_back(raw[c]);
  }
  return join(kept, std::string(1, separator));
}

}  // namespace

Names linesOfTable(const std::string& text) {
  constexpr int mostLinesOfRow = 100;
  Names lines = split(text, '\n');
  if (text.find('"') == std::string::npos) return lines;
  const char separator = findSeparator(lines);
  for (int first = 0; first < sizeOf(lines); ++first) {
    Quoting quoting = quotingAfter(lines[first], false);
    if (quoting != Quoting::Open || isComment(lines[first])) continue;
    int last = first;
    while (quoting == Quoting::Open && ++last < std::min(sizeOf(lines), first + mostLinesOfRow))
      quoting = quotingAfter(lines[last], true);
    const auto isRow = [&](const std::string& line) { return isRowLike(line, lines[first], separator); };
    if (quoting != Quoting::Closed || std::any_of(lines.begin() + first + 1, lines.begin() + last + 1, isRow)) continue;
    for (int next = first + 1; next <= last; ++next) lines[first] += " " + std::exchange(lines[next], {});
  }
  return lines;
}

// A spreadsheet's errors, such as #DIV/0!, start like a comment but stand for a number.
bool isComment(const std::string& line) {
  const std::string text = trim(line);
  const std::string cell = text.substr(0, text.find_first_of(",;| \t"));
  const bool isError = cell.ends_with('!') || cell.ends_with('?') || cell == "#N/A" ||
                       (cell.starts_with("###") && cell.size() < text.size() && text[cell.size()] != ' ');
  return (text.starts_with('#') && !isError) || line.starts_with("sep=");
}

// The likeliest separator is the one on most lines. Commas come after the others, since they may be decimal.
char findSeparator(const Names& lines) {
  const auto linesWith = [&](char c) {
    return std::count_if(lines.begin(), lines.end(), [&](const std::string& line) {
      return !isComment(line) && trim(line).find(c) != std::string::npos;
    });
  };
  const auto filled = std::count_if(lines.begin(), lines.end(),
                                    [](const std::string& line) { return !isComment(line) && !trim(line).empty(); });
  // Numbers with decimal commas and nothing but spaces between them.
  const auto spaced = std::count_if(lines.begin(), lines.end(), [](const std::string& line) {
    Names words = split(trim(line), ' ');
    std::erase(words, "");
    return words.size() > 1 && std::all_of(words.begin(), words.end(), [](const std::string& word) {
             return looksNumeric(word) && !word.starts_with(',') && !word.ends_with(',');
           });
  });
  if (2 * spaced > filled) return ' ';
  for (const char separator : {';', '\t', '|', ','}) {
    if (2 * linesWith(separator) >= filled) return separator;
  }
  return ' ';
}

bool isForRemarks(const std::string& heading) {
  return contains({"remark", "remarks", "note", "notes", "comment", "comments", "description", "keterangan", "catatan"},
                  lowerCase(heading));
}

Names splitCells(const std::string& line, char separator) {
  Names cells(1);
  bool quoted = false;
  int brackets = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    brackets += (c == '(' || c == '[' ? 1 : 0) - (c == ')' || c == ']' ? 1 : 0);
    // Between spaces, a unit in brackets belongs to the word before it.
    const bool joins = separator == ' ' && (brackets > 0 || line[i + 1] == '(' || line[i + 1] == '[');
    if (c == '"') {
      if (quoted && line[i + 1] == '"') {
        cells.back() += line[i++];
      } else {
        quoted = !quoted;
      }
    } else if (c == separator && !quoted && !joins) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) cell = trim(cell);
  if (separator == ' ') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

Names wordsBetween(std::string text, std::string_view separators) {
  std::replace_if(
      text.begin(), text.end(), [&](char c) { return separators.find(c) != std::string_view::npos; }, ' ');
  Names words = split(text, ' ');
  std::erase(words, "");
  return words;
}

std::string plainCharacters(const std::string& text) {
  constexpr char32_t fullWidthOffset = 0xFEE0;
  constexpr std::u32string_view dashes = U"\u2010\u2011\u2012\u2013\u2212\uFE63";
  constexpr std::u32string_view spaces = U"\u2007\u2009\u202F\u3000";
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = [&](std::size_t k) { return static_cast<char32_t>(static_cast<unsigned char>(text[i + k])); };
    // All of them take three bytes in UTF-8.
    const bool hasThreeBytes = (byte(0) & 0xF0) == 0xE0 && i + 2 < text.size();
    const char32_t code = hasThreeBytes ? (byte(0) & 0x0F) << 12 | (byte(1) & 0x3F) << 6 | (byte(2) & 0x3F) : 0;
    char ascii = 0;
    if (code >= '!' + fullWidthOffset && code <= '~' + fullWidthOffset)
      ascii = static_cast<char>(code - fullWidthOffset);
    if (dashes.find(code) != std::u32string_view::npos) ascii = '-';
    if (spaces.find(code) != std::u32string_view::npos) ascii = ' ';
    plain += ascii == 0 ? text[i] : ascii;
    if (ascii != 0) i += 2;
  }
  return plain;
}

Names linesOfNumberTable(const std::string& text) {
  Names lines = linesOfTable(plainCharacters(text));
  const char separator = findSeparator(lines);
  if (separator == ' ') return lines;
  dropRemarks(lines, separator);
  const std::vector<bool> filled = filledColumns(lines, separator);
  const auto count = std::count(filled.begin(), filled.end(), true);
  // ",25" may be one number with a decimal comma.
  const auto hasPoint = [](const std::string& line) {
    return looksNumeric(line) && line.find('.') != std::string::npos;
  };
  if (count == sizeOf(filled) || (separator == ',' && count == 1 && std::none_of(lines.begin(), lines.end(), hasPoint)))
    return lines;
  for (std::string& line : lines) line = withoutEmptyColumns(line, filled, separator);
  return lines;
}

}  // namespace kingpost
