#include <cmath>

#include "base/algebra.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/pits.hpp"
#include "tests/support/slices.hpp"

// Slender structure that slips and opens against ground which is far stiffer than itself.
namespace kingpost::test {
namespace {

/// The moment of a layer's active thrust below its tension crack, about a point this far under the layer. The friction
/// of a wall takes a part of it.
double rankineMoment(double height, double unitWeight, double cohesion, double friction, double lever) {
  const double active = std::pow(std::tan(pi / 4 - friction / 2), 2);
  const double loaded = height - 2 * cohesion / (unitWeight * std::sqrt(active));
  return active * unitWeight * loaded * loaded / 2 * (lever + loaded / 3);
}

}  // namespace

TEST_CASE("A bar that is grouted in rock slips over the length that its force needs") {
  const int segments = GENERATE(4, 16);
  const Project project(block("tet10", {12, 12, 12}, {3, 3, 4}) + fmt::format(R"(
    Point(101) = {{5.3, 6.4, 12}}; Point(102) = {{5.3, 6.4, 4}}; Line(101) = {{101, 102}};
    Transfinite Curve{{101}} = {}; Physical Curve("bar") = {{101}};)",
                                                                              segments + 1),
                        R"(
    [materials]
    rock = { E = 5e9, nu = 0.25, unit_weight = 24 }
    steel = { E = 2e8, nu = 0.3, unit_weight = 0 }
    [parts]
    block = { material = "rock" }
    bar = { material = "steel", section = { shape = "circle", diameter = 0.04 }, skin_resistance = 200 }
    [boundary]
    base = "fixed"
    sides = "rollers"
    [loads]
    pull = { on = { group = "bar", z = 12 }, force = [0, 0, 700] }
    [probes]
    head = { at = [5.3, 6.4, 12], part = "bar" })" +
                            stagedAnalysis("inactive = \"bar\"", "add = \"bar\"\nloads = \"pull\""));
  // In rigid ground the force falls by the skin resistance t for each metre, so the head moves by P^2 / (2 t EA).
  const double slip = 700.0 * 700 / (2 * 200 * 2e8 * pi * 0.02 * 0.02);
  verify("Bar grouted in rigid rock: slip of its head", fmt::format("{} line3", segments),
         project.solve()["dig.stages.one.probes.head.displacement.2"], slip, segments == 4 ? 0.02 : 0.002);

  // The grout holds 1600 kN.
  for (const std::string solver : {"direct", "iterative"}) {
    CHECK_THAT(project.kingpost("run case.toml -o out --set loads.pull.force=[0,0,2000] --solver " + solver).err,
               Contains("cannot stand") && Contains("moves most in 'bar'"));
    CHECK(project.json()["analyses.dig.stages.one.load_fraction"] == Approx(0.8).epsilon(0.005));
  }
}

TEST_CASE("Anchors in rock are prestressed without a long search for their slip") {
  const std::string solver = GENERATE("direct", "iterative");
  const Pit pit(
      R"(anchors = [{ name = "row", depth = 1, spacing = 2, dip = 20, free_length = 6, grout_length = 5, material = "steel", area = 1e-3, skin_resistance = 100, prestress = 150 }])",
      "until = \"install-row\"");
  for (const char* modulus : {"5e4", "5e7", "5e9"}) {
    REQUIRE(
        pit.kingpost(fmt::format("run case.toml -o out --solver {} --set materials.sand.E={}", solver, modulus)).code ==
        0);
    const Json stage = pit.json().at("analyses.dig.stages.install-row");
    CHECK(stage["members.row.0.max_axial_force"] == Approx(150));
    CHECK(stage["iterations"] < 200);
  }
}

/// The wall comes away from the rock, so it holds the fill as a cantilever from the floor of the pit. That is a
/// thousand times softer than the fill, which slides as a wedge until the wall carries it.
TEST_CASE("A slender wall in front of rock carries the fill above the rock, and no more") {
  const std::string modulus = GENERATE("2e5", "5e6");
  const Pit pit("\n[interfaces.wall]\nstrength = 0.67");
  const Json dug =
      pit.solve(
             {R"(materials.fill={ model = "mohr-coulomb", E = 3e4, nu = 0.3, c = 5, phi = 32, unit_weight = 19 })",
              R"(materials.rock={ model = "mohr-coulomb", E = 1, nu = 0.25, c = 300, phi = 40, unit_weight = 24 })",
              "materials.rock.E=" + modulus, "materials.steel.unit_weight=78", "materials.steel.fy=1600 MPa",
              R"(basement.layers=[{ name = "top", bottom = 3, material = "fill" }, { name = "bed", bottom = 20, material = "rock" }])",
              R"(basement.wall={ material = "steel", thickness = 0.15, toe = 11 })", "basement.levels=[8]",
              "basement.raft.thickness=0.5", "basement.margin=22",
              "basement.mesh={ size = 4, far_size = 20, growth = 0.8 }", "analyses.dig.steps=5"})
          .at("dig.stages.formation");
  const double moment = rankineMoment(3, 19, 5, 32 * degree, 5.5);
  CHECK(dug["parts.wall.max_moment"] < moment);
  CHECK(dug["parts.wall.max_moment"] > moment / 2);
}

}  // namespace kingpost::test
