#pragma once

#include "solver/model/model.hpp"
#include "solver/nonlinear/strength_reduction.hpp"
#include "solver/results/results.hpp"

namespace kingpost {

/// Adds a motion at collapse to the fields of a stage, and a section through it to the report.
void addMechanism(const Model& model, const Vector& motion, StageResult& stage);

void addFactorOfSafety(double factor, bool isLowerBound, Results& results);

/// Adds the factor of safety with its curve and its mechanism. It returns what the user must know before relying on the
/// factor, if there is anything.
std::optional<std::string> addSafety(const Model& model, const SafetyCurve& curve, StageResult& stage);

}  // namespace kingpost
