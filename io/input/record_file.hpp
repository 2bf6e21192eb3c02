#pragma once

#include <optional>

#include "base/files.hpp"
#include "base/reporter.hpp"
#include "solver/seismic/record.hpp"

namespace kingpost {

/// What the user says of a record. It must agree with what the file says.
struct RecordHints {
  std::optional<double> step;
  std::optional<std::string> unit;
  double gravity = 9.81;
  std::optional<int> channel;
};

/// Reads the file of a strong-motion network, a PEER AT2 file, or a table of accelerations with or without times.
Record readRecordFile(const Path& file, const RecordHints& hints, const std::string& where, Reporter& reporter);
/// The same from its text. `name` starts each message.
Record parseRecord(const std::string& text, const RecordHints& hints, const std::string& name, Reporter& reporter);

}  // namespace kingpost
