#include "mesh/nastran_cards.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/errors.hpp"

namespace kingpost {
namespace {

constexpr std::size_t smallField = 8;

/// In upper case, without its comment, and with each tab filled up to the next field.
std::string dataOfLine(const std::string& line) {
  std::string data;
  for (const char c : line.substr(0, line.find('$'))) {
    if (c == '\t') {
      data.append(smallField - data.size() % smallField, ' ');
    } else {
      data += static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
    }
  }
  return data;
}

struct NastranLine {
  Names fields;      ///< The name or the mark of a continuation, and then eight fields, or four large ones.
  std::string mark;  ///< Of the continuation that is to follow, without its first character.
};

bool isMark(const std::string& field) {
  return (field.starts_with('+') || field.starts_with('*')) && field.find('.') == std::string::npos;
}

NastranLine splitNastranLine(const std::string& data) {
  constexpr std::size_t markColumn = 72;
  const bool isFree = data.find(',') != std::string::npos;
  Names fields = isFree ? split(data, ',') : Names{data.substr(0, smallField)};
  const std::size_t count = fields[0].find('*') != std::string::npos ? 4 : 8;
  for (std::size_t at = smallField; !isFree && at < std::min(data.size(), markColumn); at += 64 / count)
    fields.push_back(data.substr(at, 64 / count));
  for (std::string& field : fields) field = trim(field);
  std::string mark = !isFree && data.size() > markColumn ? trim(data.substr(markColumn, smallField)) : "";
  if (isFree && fields.size() > 1 && isMark(fields.back()) &&
      (fields.size() == count + 2 || !parseNumber(fields.back()))) {
    mark = fields.back();
    fields.pop_back();
  }
  // Some programs put a whole card in one free line.
  if (fields.size() <= count + 1 || (fields.size() == count + 2 && fields.back().empty())) fields.resize(count + 1);
  return {fields, isMark(mark) ? trim(mark.substr(1)) : ""};
}

}  // namespace

int NastranCard::integer(std::size_t field) const {
  const auto number =
      has(field) && fields[field].find('.') == std::string::npos ? parseNumber(fields[field]) : std::nullopt;
  if (!number || *number != std::round(*number) || std::abs(*number) > 1e9)
    reject(where, "field {} of {} must be a whole number, not '{}'", field + 2, name, has(field) ? fields[field] : "");
  return static_cast<int>(*number);
}

double NastranCard::real(std::size_t field) const {
  if (!has(field)) return 0;
  std::string text = fields[field];
  std::replace(text.begin(), text.end(), 'D', 'E');
  // An exponent needs no letter, as in 1.5-3.
  if (const auto sign = text.find_first_of("+-", 1); sign != std::string::npos && text[sign - 1] != 'E')
    text.insert(sign, "E");
  const auto number = parseNumber(text);
  if (!number) reject(where, "field {} of {} must be a number, not '{}'", field + 2, name, fields[field]);
  return *number;
}

std::vector<NastranCard> readNastranCards(const std::string& text, const std::string& where) {
  const Names lines = split(text, '\n');
  // A whole job has its commands above this line.
  const auto bulk = std::find_if(lines.begin(), lines.end(), [](const std::string& line) {
    return trim(dataOfLine(line)).starts_with("BEGIN BULK");
  });
  std::vector<NastranCard> cards;
  Names comments;
  std::string awaited;
  bool hasEnded = false;
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    const std::string data = dataOfLine(*line);
    if (trim(data).empty()) {
      if (line->find('$') != std::string::npos) comments.push_back(trim(line->substr(line->find('$') + 1)));
      continue;
    }
    hasEnded = hasEnded || trim(data).starts_with("ENDDATA");
    if (hasEnded || (bulk != lines.end() && line <= bulk)) continue;
    const std::string here = fmt::format("{}:{}", where, line - lines.begin() + 1);
    const auto [fields, mark] = splitNastranLine(data);
    const bool continues = fields[0].empty() || isMark(fields[0]);
    const std::string own = fields[0].empty() ? "" : trim(fields[0].substr(1));
    if (!awaited.empty() && (!continues || (!own.empty() && own != awaited)))
      reject(here, "expected the continuation '{}' of the line above; export the cards in order", awaited);
    awaited = mark;
    if (!continues)
      cards.push_back({here, trim(fields[0].substr(0, fields[0].find('*'))), {}, std::exchange(comments, {})});
    if (cards.empty()) reject(here, "this line continues no card");
    cards.back().fields.insert(cards.back().fields.end(), fields.begin() + 1, fields.end());
  }
  if (bulk != lines.end() && !hasEnded) reject(where, "it has BEGIN BULK but no ENDDATA; it may have been cut short");
  if (!awaited.empty()) reject(where, "the continuation '{}' of its last card is missing", awaited);
  cards.push_back({where, "ENDDATA", {}, comments});
  return cards;
}

}  // namespace kingpost
