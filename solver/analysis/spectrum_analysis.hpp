#pragma once

#include "solver/analysis/modal_analysis.hpp"
#include "solver/analysis/response.hpp"

namespace kingpost {

/// The shapes that an earthquake excites: the modes, then for each direction the static response to the inertia that
/// they leave out.
struct ShakenShapes {
  ShakenShapes(const ModalAnalysis& analysis, bool withMissingMass, LinearSystem& system, Reporter& reporter);

  /// The sum of the inertia forces that hold each shape: rows x, y, z.
  Matrix baseShears() const;

  ModalBasis basis;  ///< Its shapes have moved to `displacements`.
  ModalResult modal;
  Matrix displacements;  ///< On all equations.
  /// The accelerations whose inertia holds each shape: `displacements` times `mix`, and `ground` along x, y and z.
  Matrix mix;
  Matrix ground;
};

/// Warns if the modes move too little of the mass, and fails if they miss a target that nothing makes up for.
void checkCapturedMass(const ModalAnalysis& analysis, bool withMissingMass, const ModalBasis& basis,
                       const std::string& name, Reporter& reporter);

/// The peak factor on each shape, with a column for each direction. Fills in the spectral values.
Matrix spectralAmplitudes(const SpectrumAnalysis& analysis, const ShakenShapes& shapes, LinearSystem& system,
                          Reporter& reporter, AnalysisResult& result);

/// The shapes with their reactions. It takes their displacements.
States statesOf(ShakenShapes& shapes, MassKind mass, LinearSystem& system);

/// Fills in the response, the modes and the spectral values.
void solveSpectrum(const SpectrumAnalysis& analysis, LinearSystem& system, const std::vector<Stations>& stations,
                   Reporter& reporter, AnalysisResult& result);

}  // namespace kingpost
