#include "base/text_file.hpp"

#include <iconv.h>

#include <optional>

#include "base/errors.hpp"

namespace kingpost {
namespace {

std::optional<std::string> toUtf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t inLeft = bytes.size();
  std::size_t outLeft = text.size();
  iconv(converter, &in, &inLeft, &out, &outLeft);
  iconv_close(converter);
  if (inLeft > 0) return std::nullopt;
  text.resize(text.size() - outLeft);
  return text;
}

const char* wideEncoding(const std::string& bytes) {
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return "UTF-16LE";
  return bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0') ? "UTF-16BE" : nullptr;
}

std::optional<std::string> decode(const std::string& bytes) {
  if (const char* wide = wideEncoding(bytes)) return toUtf8(bytes, wide);
  // Other code pages use the five bytes that Windows-1252 leaves out.
  for (const char* encoding : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"}) {
    if (auto text = toUtf8(bytes, encoding)) return text;
  }
  return std::nullopt;
}

}  // namespace

bool isInCodePage(const std::string& bytes) { return wideEncoding(bytes) == nullptr && !toUtf8(bytes, "UTF-8"); }

std::string readTextFile(const Path& file, const std::string& where) {
  auto text = decodeText(readFile(file, where, mostTextBytes));
  if (!text) reject(where, "'{}' is not a text file; save it as UTF-8 text or CSV", file.string());
  return std::move(*text);
}

std::optional<std::string> decodeText(const std::string& bytes) {
  const auto decoded = decode(bytes);
  if (!decoded || decoded->find('\0') != std::string::npos) return std::nullopt;
  std::string_view rest = *decoded;
  while (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  // Old Windows tools end a file with Ctrl-Z.
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);
  std::string text;
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest.substr(i, 2) == "\xC2\xA0") {
      text += ' ';
      ++i;
    } else if (rest.substr(i, 2) != "\r\n") {
      text += rest[i] == '\r' ? '\n' : rest[i];
    }
  }
  return text;
}

}  // namespace kingpost
