#pragma once

#include <optional>

#include "base/files.hpp"

namespace kingpost {

inline constexpr double mostTextBytes = 2e8;

/// A text file as UTF-8 with plain line feeds. It may be UTF-8 or UTF-16, with or without a byte-order mark;
/// anything else is taken as Windows-1252.
std::string readTextFile(const Path& file, const std::string& where);

/// The same from its bytes. Nothing if they are not text.
std::optional<std::string> decodeText(const std::string& bytes);

/// Whether they would be taken as Windows-1252, which is a guess.
bool isInCodePage(const std::string& bytes);

}  // namespace kingpost
