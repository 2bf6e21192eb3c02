#pragma once

#include "solver/analysis/response.hpp"
#include "solver/staged/body.hpp"
#include "solver/staged/ground.hpp"

namespace kingpost {

/// A body's states as the common summary reads them. Its stresses are total.
class BodyStates final : public States {
 public:
  /// The present state in the first column, with room for more.
  explicit BodyStates(const Body& body, Index columns = 1);
  void record(const Body& body, Index column);

  RowMatrix samples(int element) const override;
  Matrix beamState(const ElementPoint& point) const override;

  Matrix elementForces(int element) const override { return onCuts_.at(element); }

 private:
  /// For each element: the stresses at the corners of a solid or of a shell that can yield, or else the displacements
  /// that would give its forces.
  std::vector<Matrix> recorded_;
  std::vector<bool> isSampled_;
  std::map<int, Matrix> onCuts_;
};

/// The summary of a body under its loads, with the supports' forces on these equations.
Response summariseBody(const Body& body, const LoadCase& load, const std::vector<LoadFactor>& applied,
                       const Equations& equations, const Conditions& conditions, const std::vector<Stations>& stations);

/// The largest rise of the floors that digging has laid open.
std::optional<Extreme> findHeave(const Body& body, const Plan& plan, const std::vector<OpenFace>& faces);

/// Names the place that `motion` strains most among those that yield, and the part that it moves most.
std::string describeYielding(const Body& body, const Vector& motion);

}  // namespace kingpost
