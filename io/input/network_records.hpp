#pragma once

#include "base/reporter.hpp"
#include "io/input/file_header.hpp"

namespace kingpost {

/// One component, as the file of a strong-motion network gives it.
struct NetworkRecord {
  std::string where;  ///< The line of its step.
  double step = 0;
  std::string unit;
  std::vector<double> accelerations;
  std::optional<Stated<double>> peak;  ///< The header's, without its sign.
};

/// Reads K-NET and KiK-net ASCII, CESMD V2 or USGS SMC. Nothing if the lines are in none of these formats.
std::optional<NetworkRecord> parseNetworkRecord(const Names& lines, std::optional<int> channel, const std::string& name,
                                                Reporter& reporter);

/// For a format that has one component in a file.
void requireNoChannel(std::optional<int> channel, const std::string& name);

}  // namespace kingpost
