#pragma once

#include "solver/model/open_water.hpp"

namespace kingpost {

/// Warns of pore pressure behind a bare face that no open water holds back.
void warnOfBareWetSoil(const Model& model, const Water& water, const std::vector<OpenFace>& faces,
                       const std::string& where, Reporter& reporter);
/// Warns of water that the table puts into a closed room.
void warnOfFloodedRooms(const Model& model, const Water& water, const std::vector<OpenFace>& faces,
                        const std::string& where, Reporter& reporter);

}  // namespace kingpost
