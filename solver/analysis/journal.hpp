#pragma once

#include "base/archive.hpp"
#include "solver/analysis/results.hpp"
#include "solver/analysis/stations.hpp"

namespace kingpost {

/// Where a long analysis puts what it has done so far. This base class keeps nothing.
class Journal {
 public:
  using Description = std::function<void(Archive&)>;
  virtual ~Journal() = default;

  /// Rows of the history, which replace any from `firstRow` on.
  virtual void addRows(const Table& /*rows*/, Index /*firstRow*/) {}
  /// The last of a series of fields at these times. Without station values it has only displacements.
  virtual void addFrame(const std::vector<double>& /*times*/, const Model& /*model*/,
                        const std::vector<Stations>& /*stations*/, const Response& /*response*/) {}
  /// Whether enough time has passed for another checkpoint.
  virtual bool isDue() const { return false; }
  virtual void save(int /*checkpoint*/, const Description& /*state*/) {}
  /// False unless an earlier run of the same case left this checkpoint.
  virtual bool restore(int /*checkpoint*/, const Description& /*state*/) { return false; }
};

inline void pass(Archive& archive, Quantity& quantity) { archive(quantity.name, quantity.values); }
inline void pass(Archive& archive, Readings& readings) { archive(readings.name, readings.quantities); }
inline void pass(Archive& archive, Table& table) { archive(table.name, table.columns); }
inline void pass(Archive& archive, Extreme& extreme) { archive(extreme.name, extreme.unit, extreme.value, extreme.at); }
inline void pass(Archive& archive, PartResult& part) { archive(part.name, part.extremes); }

}  // namespace kingpost
