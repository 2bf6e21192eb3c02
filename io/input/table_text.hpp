#pragma once

#include "base/text.hpp"

// The lines and cells of a table, as spreadsheets and word processors leave them.
namespace kingpost {

/// The lines of a text. A line break inside a quoted cell becomes a space, and an empty line then stands for each line
/// that was joined, so that the others keep their numbers.
Names linesOfTable(const std::string& text);

bool isComment(const std::string& line);
bool isForRemarks(const std::string& heading);

/// The likeliest of semicolon, tab, bar, comma and space.
char findSeparator(const Names& lines);

/// The cells of one line, without their quotes and without empty ones at the end.
Names splitCells(const std::string& line, char separator);

/// Each of these characters parts them.
Names wordsBetween(std::string text, std::string_view separators);

/// With ASCII in place of typeset minus signs and spaces, and of full-width letters, digits and marks.
std::string plainCharacters(const std::string& text);

/// The lines of a table that holds only numbers: in plain characters, and without empty columns and remarks.
Names linesOfNumberTable(const std::string& text);

}  // namespace kingpost
