#pragma once

#include "base/algebra.hpp"

namespace kingpost {

/// Ground accelerations in g at equal steps from time zero. They are linear in between, and zero afterwards.
struct Record {
  double step = 0;
  Vector accelerations;

  double duration() const { return step * static_cast<double>(accelerations.size() - 1); }
  double at(double time) const;
};

/// Columns: the velocity and the displacement from rest, in g and seconds.
Eigen::MatrixX2d integrate(const Record& record);

struct RecordMeasures {
  double pga;  ///< In g; the rest are in m and s.
  double pgv;
  double pgd;
  double ariasIntensity;
  double significantDuration;  ///< From 5% to 95% of the Arias intensity.
};

RecordMeasures measure(const Record& record, double gravity);

struct SpectralPeak {
  double acceleration;  ///< The pseudo-acceleration in g, with its sign.
  double time;
};

SpectralPeak peakResponse(const Record& record, double period, double damping);

/// Pseudo-accelerations in g.
Vector responseSpectrum(const Record& record, const Vector& periods, double damping);

Vector logSpaced(int count, double first, double last);

/// Takes off the cubic that brings the ground to rest where it began, and leaves the least displacement on the way.
void correctBaseline(Record& record);

}  // namespace kingpost
