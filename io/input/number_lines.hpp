#pragma once

#include "base/text.hpp"

// Lines of numbers as Fortran programs write them, whose fields may touch, as in ".12E-02-.34E-02".
namespace kingpost {

/// Adds the numbers of a line that has nothing else. Where positive numbers touch, fields of `width` part them.
void appendNumbers(const std::string& line, const std::string& where, std::vector<double>& numbers, int width = 0);

/// Those of a line that has only numbers and blanks, or else nothing.
std::optional<std::vector<double>> numbersOfLine(const std::string& line);

std::vector<double> numbersAmongWords(const std::string& line);

/// The lines of nothing but numbers and blanks that end a text.
struct RowsOfNumbers {
  int firstLine = 0;
  int lines = 0;    ///< That have numbers.
  int perLine = 0;  ///< The count of numbers that most of the lines reach.
  std::vector<double> numbers;
};

RowsOfNumbers rowsAtEnd(const Names& lines);

/// What shows that a text is no table of one or two columns, such as "it has lines of 8 numbers".
std::optional<std::string> unlikeColumns(const Names& lines);

}  // namespace kingpost
