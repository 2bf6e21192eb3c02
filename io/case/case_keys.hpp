#pragma once

#include "base/input/key_table.hpp"

namespace kingpost {

/// A table of the key files, such as "case" for the top level. The files are compiled in, and parsed at the first call.
const KeyTable& caseKeys(std::string_view table);

}  // namespace kingpost
