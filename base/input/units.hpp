#pragma once

#include <optional>
#include <string>

#include "base/text.hpp"

namespace kingpost {

enum class Dimension {
  Ratio,
  Length,
  Area,
  SecondMoment,
  Angle,
  Time,
  Velocity,
  Discharge,
  Acceleration,
  Gravities,  ///< An acceleration whose base unit is g.
  Mass,
  MassPerArea,
  Density,
  Force,
  LineForce,
  Moment,
  MomentPerLength,
  Stress,
  ForcePerVolume,
};

/// Base units in one of this unit. Letter case, spaces and the way that powers are written do not matter.
std::optional<double> unitFactor(const std::string& unit, Dimension dimension);
Names unitNames(Dimension dimension);
/// The first that has this unit.
std::optional<Dimension> dimensionOf(const std::string& unit);
/// The first in which this unit needs no factor.
std::optional<Dimension> dimensionOfBaseUnit(const std::string& unit);

/// How many g an acceleration's unit is. Analyses multiply by the case's gravity, so an absolute unit is divided by it.
std::optional<double> gravitiesIn(const std::string& unit, double gravity);

struct WrittenQuantity {
  double number;
  std::string unit;
};

/// Splits "8 MPa". A decimal comma is taken unless it could be grouping thousands.
std::optional<WrittenQuantity> parseQuantity(const std::string& text);

/// In base units, whatever its dimension.
std::optional<double> parseAnyQuantity(const std::string& text);

/// True for such as "4,000" with `mark` a comma: a number in which the mark may be decimal or may group thousands.
bool mayGroupThousands(const std::string& number, char mark);

}  // namespace kingpost
