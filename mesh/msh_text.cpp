#include "mesh/msh_text.hpp"

#include <cstring>
#include <sstream>

#include "base/errors.hpp"
#include "base/text_file.hpp"

namespace kingpost {
namespace {

/// Gmsh allocates for a count before it reads what is counted.
void checkCount(const std::string& content, const std::string& section, double version, bool isBinary,
                const std::string& where) {
  constexpr double most = 5e7;
  const std::string opening = "\n$" + section;
  for (auto at = content.find(opening); at != std::string::npos; at = content.find(opening, at + 1)) {
    const std::string head = content.substr(at + opening.size(), 200);
    if (!head.starts_with('\n') && !head.starts_with('\r')) continue;
    // Format 4 has the number of blocks first.
    double count = 0;
    if (version >= 4.1 && isBinary) {
      std::uint64_t stored = 0;
      if (head.size() > 16) std::memcpy(&stored, head.data() + 9, sizeof stored);
      count = static_cast<double>(stored);
    } else if (std::istringstream words(head); words >> count && version >= 4) {
      words >> count;
    }
    if (count < 0 || count > most || 4 * count > static_cast<double>(content.size())) {
      reject(where, "${} claims {:.0f} entries, {}", section, count,
             4 * count > static_cast<double>(content.size()) || count < 0 ? "which a file of this size cannot hold"
                                                                          : "and the most is 50,000,000");
    }
  }
}

}  // namespace

std::string checkedMsh(std::string content, const std::string& where) {
  if (auto text = decodeText(content)) content = std::move(*text);
  if (content.starts_with("\xEF\xBB\xBF")) content.erase(0, 3);
  content.erase(0, content.find_first_not_of(" \t\r\n"));
  if (content.empty()) reject(where, "the file is empty");
  const auto format = content.find("$MeshFormat");
  if (format == std::string::npos || (format > 0 && !content.starts_with("$Comments")))
    reject(where, "this is not a Gmsh mesh of format 2.2 or 4.1, which starts with $MeshFormat");
  if (content.find("$EndElements") == std::string::npos)
    reject(where, "the file has no complete $Elements section; it is cut short or was saved before meshing");
  double version = 0;
  int binary = 0;
  std::istringstream(content.substr(format + 11, 50)) >> version >> binary;
  for (const char* section : {"Nodes", "Elements"}) checkCount(content, section, version, binary != 0, where);
  return content;
}

}  // namespace kingpost
