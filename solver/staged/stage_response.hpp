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

 private:
  /// For each element: a solid's stresses at its corners, or else the displacements that would give its forces.
  std::vector<Matrix> recorded_;
};

/// Adds effective stresses, pore pressures, plastic strains, settlement troughs and the forces of each member.
void addGroundResults(const Body& body, const States& states, const std::vector<Stations>& stations,
                      Response& response);

/// The largest rise of the floors that digging has laid open.
std::optional<Extreme> findHeave(const Body& body, const Plan& plan, const std::vector<OpenFace>& faces);

/// Names the place that `motion` strains most among those that yield, and the part that it moves most.
std::string describeYielding(const Body& body, const Vector& motion);

}  // namespace kingpost
