#pragma once

#include "elements/section.hpp"
#include "materials/material.hpp"

namespace kingpost {

/// The design strengths of a member by AISC 360-16, with K and Cb of one. Pairs are about local y and z, or along them.
struct SteelStrengths {
  double tension;
  double compression;
  Vec2 bending;
  Vec2 shear;
  Vec2 euler;

  /// Of H1.1 and of shear, for an axial force and the sizes of the shears and moments. Moments grow by B1.
  Vec2 ratios(double axial, const Vec2& shears, const Vec2& moments) const;
};

/// `length` is for buckling about y, and `unbraced` for all other buckling. Nothing for a section that the rules here
/// do not cover: any but an I or king cross with a compact web, or a pipe that is not slender.
std::optional<SteelStrengths> steelStrengths(const Section& section, const Elasticity& elasticity, double fy,
                                             double length, double unbraced);

}  // namespace kingpost
