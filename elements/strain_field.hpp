#pragma once

#include <functional>

#include "elements/quadrature.hpp"

namespace kingpost {

/// An element's strains at its quadrature points as linear functions of its degrees of freedom.
/// Solids and shells both reduce to this.
struct StrainField {
  const Rule* rule = nullptr;
  Matrix strains;   ///< The rows of each point in turn.
  Vector measures;  ///< The volume or area that each point stands for.

  Index components() const { return strains.rows() / measures.size(); }
  auto at(Index point) { return strains.middleRows(point * components(), components()); }
  auto at(Index point) const { return strains.middleRows(point * components(), components()); }

  /// The integral of B' s, with a column of stresses s for each point.
  Vector forces(const Matrix& stresses) const;
  /// The integral of B' D B.
  Matrix stiffness(const Matrix& modulus) const;
  /// The integral of B' D B, with a modulus D for each point.
  Matrix stiffness(const std::function<Matrix(Index)>& modulusAt) const;
  /// Removes the last columns, which belong to modes within the element, by minimising the energy over those modes.
  void condense(int internalModes, const Matrix& modulus);
  /// Gives each point of a solid the mean volumetric strain of all, which is the B-bar method.
  void averageVolumeChange();
  /// `output` times the strains, extrapolated to each corner in turn.
  Matrix atCorners(const Matrix& output) const;
};

}  // namespace kingpost
