#pragma once

#include "solver/seismic/spectrum.hpp"

// From a site to its design spectrum. Each step adds to a working, and throws an InputError that starts with `where`.
namespace kingpost {

struct BoreholeLayer {
  double bottom;
  std::array<std::optional<double>, 3> measures;  ///< Vs, N and su.
};

/// The class of SNI 1726 from the harmonic means of the top 30 m. The softest measure governs.
std::string classifySite(const std::vector<BoreholeLayer>& layers, const std::string& where, Working& working);

struct GridPoint {
  Vec2 at;  ///< Longitude and latitude.
  Vec2 accelerations;
};

/// Ss and S1, bilinear between the four points of the grid round a place.
Vec2 interpolateGrid(const std::vector<GridPoint>& grid, const Vec2& at, const std::string& where, Working& working);

/// SDS and SD1 from Ss and S1.
Vec2 sniAccelerations(bool is2012, const std::string& siteClass, const Vec2& mapped, const std::string& where,
                      Working& working);

/// `tl` may be unlimited.
CodeSpectrum twoParameterSpectrum(const Vec2& design, double tl, const std::string& where, Working& working);

/// `ground` counts from A, and `type` is 1 or 2.
EurocodeSpectrum eurocodeSpectrum(int ground, int type, double ag, Working& working);

double importanceFactor(int riskCategory);

/// 'A' to 'F'.
char designCategory(const CodeSpectrum& spectrum, const Hazard& hazard);

/// Notes both.
void noteRisk(const CodeSpectrum& spectrum, const Hazard& hazard, Working& working);

}  // namespace kingpost
