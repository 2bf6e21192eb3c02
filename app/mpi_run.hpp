#pragma once

#include "app/commands.hpp"

namespace kingpost {

/// `kingpost run` with MUMPS, on any of the ranks.
ExitCode runOnRanks(const CaseOptions& options);

/// Several ranks without MUMPS each run the case by themselves, which is seldom what was meant.
void warnOfIdleRanks();

}  // namespace kingpost
