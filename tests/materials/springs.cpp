#include <random>

#include "materials/spring.hpp"
#include "tests/support/catch.hpp"

namespace kingpost {
namespace {

double moveTo(const SpringLaw& law, SpringState& state, double stretch, int steps) {
  const double step = (stretch - state.stretch) / steps;
  double slope = 0;
  for (int i = 0; i < steps; ++i) state = integrateForce(law, state, step, slope);
  return state.force;
}

}  // namespace

TEST_CASE("A Takeda spring follows its rules, in one step or many", "[quick]") {
  const SpringLaw law{SpringLaw::Kind::Takeda, 100, 100, 0.1, 0.5};
  for (const int steps : {1, 37}) {
    SpringState state;
    CHECK(moveTo(law, state, 0.5, steps) == Approx(50));
    CHECK(moveTo(law, state, -0.5, steps) == Approx(-50));
    CHECK(moveTo(law, state, 4, steps) == Approx(130));
    // It unloads at half the stiffness, reloads along the same line, and from 1.4 aims at the yield point.
    CHECK(moveTo(law, state, 3, steps) == Approx(80));
    CHECK(moveTo(law, state, 3.5, steps) == Approx(105));
    CHECK(moveTo(law, state, 0.2, steps) == Approx(-50));
    // From zero force at 0.7 it aims at the outer peak.
    CHECK(moveTo(law, state, 2.35, steps) == Approx(65));
    // An inner loop: from 1.05 it aims at the inner peak, and only from there at the yield point.
    CHECK(moveTo(law, state, 0.625, steps) == Approx(-25));
    CHECK(moveTo(law, state, -0.4, steps) == Approx(-75));
    CHECK(moveTo(law, state, -2, steps) == Approx(-110));
  }
}

TEST_CASE("No spring gives out more work than it has taken") {
  using enum SpringLaw::Kind;
  std::mt19937 random(5);
  for (const SpringLaw& law : {SpringLaw{Bilinear, 100, 100, 0.1}, SpringLaw{Takeda, 100, 100, 0.05, 0.4},
                               SpringLaw{Gap, 100, 0, 0, 0, 0.5, 0.6}}) {
    SpringState state;
    double work = 0;
    for (int swing = 0; swing < 200; ++swing) {
      const double step = (std::uniform_real_distribution(-5.0, 5.0)(random) - state.stretch) / 400;
      for (int i = 0; i < 400; ++i) {
        const double before = state.force;
        work += step * (before + moveTo(law, state, state.stretch + step, 1)) / 2;
      }
      REQUIRE(work > -1e-2);
    }
    CHECK(work > 1000);
  }
}

TEST_CASE("A gap gives back the square of its restitution", "[quick]") {
  const SpringLaw law{SpringLaw::Kind::Gap, 100, 0, 0, 0, 1, 0.5};
  SpringState state;
  CHECK(moveTo(law, state, -0.9, 1) == 0);
  CHECK(moveTo(law, state, -3, 5) == Approx(-200));
  CHECK(moveTo(law, state, -2.75, 5) == Approx(-100));
  CHECK(moveTo(law, state, 0, 5) == 0);
  CHECK(moveTo(law, state, -2, 5) == Approx(-100));
}

}  // namespace kingpost
