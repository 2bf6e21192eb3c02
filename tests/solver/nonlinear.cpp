#include "solver/linalg/dense.hpp"
#include "solver/model/imposed.hpp"
#include "solver/nonlinear/anderson.hpp"
#include "solver/nonlinear/newmark.hpp"
#include "solver/nonlinear/node_patch.hpp"
#include "solver/nonlinear/stepper.hpp"
#include "solver/nonlinear/strength_reduction.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/models.hpp"

namespace kingpost::test {
namespace {

/// A cube of 1 m that is free to shorten and to swell, under a pressure of 1 kPa on its top.
struct PressedCube {
  explicit PressedCube(const std::string& material)
      : body(modelOf(block("hex8", {1, 1, 1}, {1, 1, 1}),
                     orderOf("hex8") + "\n[materials]\nm = { E = 1e4, nu = 0.3, " + material + R"( }
          [parts]
          block = { material = "m" }
          [supports]
          x = { on = { x = 0 }, fix = "ux" }
          y = { on = { y = 0 }, fix = "uy" }
          z = { on = { z = 0 }, fix = "uz" }
          [loads]
          top = { on = { z = 1 }, pressure = 1 })")),
        equations(equationsOf(body.model())),
        unitLoad(equations.gatherForces(body.model().loads[0].forces)) {
    body.startAtRest();
  }

  double settlement() const { return -body.displacements.minCoeff(); }

  Body body;
  Equations equations;
  Vector unitLoad;
  Reporter reporter;
};

}  // namespace

TEST_CASE("Equilibrium finds the strain of a hardening metal in one step, and unloads it", "[quick]") {
  PressedCube cube(R"(model = "von-mises", fy = 50, isotropic_hardening = 1000)");
  Equilibrium equilibrium(cube.body, cube.equations, {}, 1e-7);
  const Vector none = Vector::Zero(cube.equations.count());
  Vector step = none;
  REQUIRE(equilibrium.advance(cube.body, 60 * cube.unitLoad, Conditions(), none, true, step));
  CHECK(cube.settlement() == Approx(60 / 1e4 + 10 / 1e3).epsilon(1e-6));
  step = none;
  REQUIRE(equilibrium.advance(cube.body, none, Conditions(), none, true, step));
  CHECK(cube.settlement() == Approx(10 / 1e3).epsilon(1e-6));
}

TEST_CASE("A step beyond collapse fails, and leaves the body as it was", "[quick]") {
  PressedCube cube(R"(model = "von-mises", fy = 50)");
  Equilibrium equilibrium(cube.body, cube.equations, {}, 0.002);
  const Vector none = Vector::Zero(cube.equations.count());
  Vector step = none;
  REQUIRE(equilibrium.advance(cube.body, 40 * cube.unitLoad, Conditions(), none, true, step));
  const Body before = cube.body;
  step = none;
  CHECK_FALSE(equilibrium.advance(cube.body, 55 * cube.unitLoad, Conditions(), none, true, step));
  CHECK(cube.body.displacements == before.displacements);
  CHECK(cube.body.internalForces({}) == before.internalForces({}));
}

TEST_CASE("The stepper closes in on the collapse load and on the factor of safety", "[quick]") {
  // Without friction the cube fails at twice its cohesion.
  const std::string clay = R"(model = "mohr-coulomb", c = 20, tension_cutoff = false)";
  PressedCube overloaded(clay);
  const Vector none = Vector::Zero(overloaded.equations.count());
  CHECK(Stepper(overloaded.body, overloaded.equations, 100 * overloaded.unitLoad, {}, true, overloaded.reporter)
            .load(overloaded.body, none) == Approx(0.4).margin(0.002));

  PressedCube safe(clay);
  Stepper stepper(safe.body, safe.equations, 16 * safe.unitLoad, {}, true, safe.reporter);
  REQUIRE(stepper.load(safe.body, none) == 1);
  CHECK(stepper.steps() == StepSettings().steps);
  const SafetyCurve curve = reduceStrength(safe.body, safe.equations, {}, true, safe.reporter);
  CHECK(curve.end == SafetyCurve::End::LevelsOff);
  CHECK(curve.factor() == Approx(2.5).epsilon(0.002));
}

TEST_CASE("A patch of nodes comes to equilibrium by itself, and nothing else moves", "[quick]") {
  Body body(modelOf(block("hex8", {8, 1, 1}, {8, 1, 1}), orderOf("hex8") + R"(
    [materials]
    m = { E = 1e4, nu = 0.3, model = "von-mises", fy = 50, isotropic_hardening = 1000 }
    [parts]
    block = { material = "m" }
    [supports]
    end = { on = { x = 0 }, fix = "all" }
    [loads]
    pull = { on = { x = 8 }, pressure = -80 })"));
  body.startAtRest();
  const Equations equations = equationsOf(body.model());
  const Index unknowns = equations.unknowns();
  const Vector residual = equations.gatherForces(body.model().loads[0].forces).head(unknowns);
  std::vector<bool> isLoaded(unknowns);
  for (Index i = 0; i < unknowns; ++i) isLoaded[i] = residual[i] != 0;
  const SymmetricMatrix pattern = makePattern(equations.expansion(), body.stiffness({}));
  CHECK_FALSE(NodePatch::around(isLoaded, pattern, equations, 23));
  const Vector none = Vector::Zero(body.model().dofCount());
  const Vector change =
      NodePatch::around(isLoaded, pattern, equations, 24).value().settle(body, none, {}, residual).value();
  const NodalForces forces = body.forces(equations.expand(change), {});
  REQUIRE(forces.yieldingEnergy > 0);
  const Vector left = residual - equations.gatherForces(forces.internal).head(unknowns);
  for (int i = 0; i < unknowns; ++i) {
    const bool isInside = body.model().mesh.points[body.model().nodeOfDof(equations.dofOf(i))].x() > 6.5;
    CHECK((isInside ? std::abs(left[i]) < 1e-3 * residual.norm() : change[i] == 0));
  }
}

TEST_CASE("Anderson's updates solve a linear problem in as many steps as it has unknowns", "[quick]") {
  constexpr Index size = 5;
  const Matrix a = Matrix::Identity(size, size) + 0.3 * seededVector(size * size, 2).reshaped(size, size);
  const Vector b = seededVector(size, 3);
  Anderson history(size);
  Vector residual = b;
  for (int iteration = 0; iteration <= size + 1; ++iteration) {
    const Vector step = history.direction(residual, residual);
    const Vector drop = product(a, step);
    history.record(step, drop, drop);
    residual -= drop;
  }
  CHECK(residual.norm() < 1e-5 * b.norm());
}

TEST_CASE("Newmark's method lengthens a period by its known share, and keeps the energy", "[quick]") {
  // A unit mass on a unit spring under a sudden unit load. Each step turns it by 2 atan(h / 2).
  constexpr double timeStep = 0.5;
  SymmetricMatrix one(1, 1);
  one.setIdentity();
  Newmark newmark(one, SymmetricMatrix(1, 1), timeStep, 0);
  const Vector load = Vector::Ones(1);
  newmark.start(load, load);
  Vector displacement = Vector::Zero(1);
  for (int n = 1; n <= 20; ++n) {
    const Vector step = (newmark.effectiveLoads(load) - displacement) / (1 + newmark.dynamicStiffness().coeff(0, 0));
    displacement += step;
    newmark.advance(step, load, displacement);
    CHECK(displacement[0] == Approx(1 - std::cos(2 * n * std::atan(timeStep / 2))));
  }
  CHECK(newmark.energies()[0] == Approx(newmark.energies().tail(3).sum()));
}

}  // namespace kingpost::test
