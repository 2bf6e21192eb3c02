#pragma once

#include "solver/flow/steady_flow.hpp"
#include "solver/results/recovery_points.hpp"
#include "solver/results/results.hpp"

namespace kingpost {

/// The flows of the heads and the wells, and the balance of all.
void addDischarges(const Model& model, const SteadyFlow& flow, const std::set<std::string>& closed, Results& results);

/// The steady head and the flow vector, for ParaView. With `withPressure`, also the pore pressure.
void addFlowFields(const Model& model, const Water& water, const std::vector<RecoveryPoints>& points, bool withPressure,
                   Results& results);

/// The solid of a probe that has pore water, if it has one.
std::optional<ElementPoint> poreWaterAt(const Model& model, int probe);

/// The gradient of the solved head.
Vec3 headGradient(const Model& model, const Water& water, const ElementPoint& point);

/// A place where water comes up out of the ground.
struct Exit {
  double gradient = 0;
  Vec3 at;
  int solid;
};

/// The steepest of those that lead to outlets of this kind, or to any.
std::optional<Exit> steepestExit(const Model& model, const Water& water, const SteadyFlow& flow,
                                 std::optional<Outlet::Kind> kind);

/// Adds the exit gradient with the critical one, and returns a warning if it is near to that.
std::optional<std::string> addExitGradient(const Model& model, const Exit& exit, Results& results);

}  // namespace kingpost
