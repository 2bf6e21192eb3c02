#pragma once

#include "base/text.hpp"

namespace kingpost {

/// One entry of Nastran's bulk data, with the fields of its continuation lines.
struct NastranCard {
  std::string where;
  std::string name;  ///< In upper case.
  Names fields;      ///< After the name.
  Names comments;    ///< Those between the card before it and this one.

  bool has(std::size_t field) const { return field < fields.size() && !fields[field].empty(); }
  int integer(std::size_t field) const;
  /// An empty field is zero.
  double real(std::size_t field) const;
};

/// Reads small, large and free fields. The last card is ENDDATA, and holds the comments at the end.
std::vector<NastranCard> readNastranCards(const std::string& text, const std::string& where);

}  // namespace kingpost
