#include <stdexcept>

#include "solver/fem/dof_map.hpp"
#include "solver/fem/equations.hpp"
#include "tests/support/catch.hpp"

namespace kingpost::test {
namespace {

double sumOf(const Tie& tie, const Vector& motion) {
  double sum = 0;
  for (const auto& [dof, weight] : tie.sum) sum += weight * motion[dof];
  return sum;
}

}  // namespace

TEST_CASE("Degrees of freedom are numbered by node and field", "[quick]") {
  using enum DofField;
  const DofMap dofs({DofMap::setOf(Displacement) | DofMap::setOf(PorePressure),
                     {},
                     DofMap::setOf(Displacement) | DofMap::setOf(Rotation),
                     DofMap::setOf(PorePressure)});
  CHECK(dofs.count() == 11);
  CHECK(dofs.index(0, PorePressure) == 3);
  CHECK(dofs.index(2, Rotation, 1) == 8);
  CHECK(dofs.placeOf(10) == DofPlace{3, PorePressure, 0});
  for (int dof = 0; dof < dofs.count(); ++dof) {
    const DofPlace place = dofs.placeOf(dof);
    CHECK(dofs.index(place.node, place.field, place.component) == dof);
  }
  CHECK_THROWS_AS(dofs.index(0, Rotation), std::logic_error);
  CHECK_THROWS_AS(dofs.placeOf(11), std::logic_error);
}

TEST_CASE("Every motion of the equations satisfies chained, repeated and supported ties", "[quick]") {
  const std::vector<Tie> ties = {{{{0, 1}, {1, -0.5}, {2, -0.5}}},
                                 {{{1, 1}, {3, -2}}},
                                 // The sum of the first two.
                                 {{{0, 1}, {2, -0.5}, {3, -1}}},
                                 // Its first term is fixed, so another is eliminated.
                                 {{{5, 1}, {4, -3}}}};
  const Equations equations(7, {5}, ties);
  CHECK(equations.unknowns() == 3);
  REQUIRE(equations.count() == 4);
  CHECK(equations.dofOf(3) == 5);
  const Vector values = Eigen::Vector4d(0.3, -1.1, 2.0, 0.6);
  const Vector motion = equations.expand(values);
  for (const Tie& tie : ties) CHECK(std::abs(sumOf(tie, motion)) < 1e-14);
  CHECK(motion[4] == Approx(0.2));
  CHECK(equations.pick(motion) == values);
  // Forces do the same work in both numberings.
  const Vector forces = Vector::LinSpaced(7, 1, 7);
  CHECK(equations.gatherForces(forces).dot(values) == Approx(forces.dot(motion)));
}

TEST_CASE("Prescribed values reach the tied unknowns, and a contradiction is found", "[quick]") {
  // Both ends are fixed, and each is tied to the middle.
  const Constraints constraints{{{{{1, 1}, {0, -1}}, "left"}, {{{1, 1}, {2, -1}}, "right"}}, {{"end", {0}}}};
  const Equations equations = Equations::under(constraints, 4, {2});
  const PrescribedValues together = {{0, 0.25}, {2, 0.25}};
  CHECK(equations.tieBrokenBy(together) == nullptr);
  CHECK(Vector(equations.expand(equations.prescribe(together))) == Eigen::Vector4d(0.25, 0.25, 0.25, 0));
  const Tie* broken = equations.tieBrokenBy({{2, 0.25}});
  REQUIRE(broken != nullptr);
  CHECK(broken->owner == "right");
  CHECK_THROWS_AS(equations.prescribe({{3, 1.0}}), std::logic_error);
}

}  // namespace kingpost::test
