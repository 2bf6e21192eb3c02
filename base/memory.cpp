#include "base/memory.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>

#include <fstream>
#include <limits>
#include <stdexcept>
#include <string>

#include "base/control_groups.hpp"

namespace kingpost {

void releaseFreedMemory() { malloc_trim(0); }

double availableMemory() {
  double bytes = std::numeric_limits<double>::max();
  std::ifstream info("/proc/meminfo");
  for (std::string word; info >> word;) {
    if (double kilobytes = 0; word == "MemAvailable:" && info >> kilobytes) bytes = 1024 * kilobytes;
  }
  static const ControlGroups groups;
  bytes = std::min(bytes, groups.freeMemory());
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
