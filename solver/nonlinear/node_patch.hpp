#pragma once

#include "solver/groups/body.hpp"

namespace kingpost {

/// A few unknowns that are brought to equilibrium by themselves, while all others are held (nonlinear elimination:
/// Lanzkron, Rose and Wilkes 1996).
///
/// In a large model, the last iterations often wait for a few nodes: at the tip of a pile, in a flat element, or in
/// soil without stress. A patch around them can afford a new tangent, and one that is nearer the true one, many times
/// for the price of one iteration of the whole.
class NodePatch {
 public:
  /// The unknowns that are marked and their neighbours in `pattern`, unless those are more than `most`.
  static std::optional<NodePatch> around(const std::vector<bool>& isMarked, const SymmetricMatrix& pattern,
                                         const Equations& equations, Index most);

  /// The change of all unknowns that best removes the residual from the patch. `step` is on the degrees of freedom.
  /// There is none if most of the residual cannot be removed.
  std::optional<Vector> settle(const Body& body, const Vector& step, const Conditions& conditions,
                               const Vector& residual) const;

 private:
  std::vector<int> unknowns_;
  Equations::Expansion expansion_;  ///< Of those unknowns alone.
  std::vector<bool> isMoved_;       ///< For each degree of freedom.
};

}  // namespace kingpost
