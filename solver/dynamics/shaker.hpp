#pragma once

#include "solver/analysis/spectrum_analysis.hpp"
#include "solver/dynamics/damping.hpp"
#include "solver/staged/staged_analysis.hpp"

namespace kingpost {

/// A run of instants side by side in columns.
struct Instants {
  std::unique_ptr<States> states;
  RowMatrix accelerations;  ///< Of every degree of freedom, the ground's included.
  Matrix ground;            ///< Its acceleration along x, y and z.
  Matrix baseShear;
  Matrix energies;  ///< As Newmark gives them. Modal superposition has none.
};

/// The ground's acceleration in m/s2 after a number of steps.
using GroundMotion = std::function<Vec3(Index)>;

/// One way of taking a model through a record.
class Shaker {
 public:
  virtual ~Shaker() = default;
  /// Goes on from the last call. The instant numbered zero is the start.
  virtual Instants advance(Index first, Index count) = 0;
  virtual void passState(Archive& archive) = 0;
};

/// Integrates each mode exactly. Fills in the result's modes.
std::unique_ptr<Shaker> makeModalShaker(const TimeHistoryAnalysis& analysis, GroundMotion ground, LinearSystem& system,
                                        Reporter& reporter, AnalysisResult& result);

/// `stage` may be null.
std::unique_ptr<Shaker> makeDirectShaker(const TimeHistoryAnalysis& analysis, GroundMotion ground, const Model& model,
                                         const KeptStage* stage, const Rayleigh& rayleigh);

}  // namespace kingpost
