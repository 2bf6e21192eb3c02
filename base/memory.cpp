#include "base/memory.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>

#include <filesystem>
#include <fstream>
#include <limits>
#include <stdexcept>
#include <string>

namespace kingpost {

void releaseFreedMemory() { malloc_trim(0); }

double availableMemory() {
  double bytes = std::numeric_limits<double>::max();
  std::ifstream info("/proc/meminfo");
  for (std::string word; info >> word;) {
    if (double kilobytes = 0; word == "MemAvailable:" && info >> kilobytes) bytes = 1024 * kilobytes;
  }
  // A scheduler's limit is on some group above the process's own.
  std::string membership;
  std::getline(std::ifstream("/proc/self/cgroup"), membership);
  for (std::filesystem::path group = membership.starts_with("0::") ? membership.substr(3) : "/";;
       group = group.parent_path()) {
    if (double limit = 0; std::ifstream("/sys/fs/cgroup" / group.relative_path() / "memory.max") >> limit)
      bytes = std::min(bytes, limit);
    if (!group.has_relative_path()) break;
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0) {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) - 4096 * pages);
  }
  return bytes;
}

void requireMemory(double bytes) {
  if (bytes > 2e9 || bytes > availableMemory()) releaseFreedMemory();
  const double available = availableMemory();
  if (bytes <= available) return;
  throw std::runtime_error(fmt::format(
      "this needs about {:.2f} GB more memory, and {:.2f} GB is available; use a coarser mesh or fewer modes",
      bytes / 1e9, available / 1e9));
}

}  // namespace kingpost
