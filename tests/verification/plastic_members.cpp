#include <cmath>

#include "tests/support/project.hpp"
#include "tests/support/slices.hpp"

namespace kingpost::test {
namespace {

/// A beam of 6 m along x in two elements, whose end at x = 0 is clamped.
Project beamWith(const std::string& capacities, const std::string& rest) {
  return {R"(Point(1) = {0, 0, 0}; Point(2) = {3, 0, 0}; Point(3) = {6, 0, 0}; Line(1) = {1, 2}; Line(2) = {2, 3};
             Transfinite Curve{:} = 2; Physical Curve("beam") = {1, 2};)",
          R"(
    [materials]
    steel = { E = 2e8, nu = 0.3, unit_weight = 0 }
    [parts.beam]
    material = "steel"
    orientation = "z"
    section = { shape = "general", area = 0.01, iy = 2e-4, iz = 5e-5, j = 1e-5 }
    )" + capacities +
              R"(
    [supports]
    root = { on = { x = 0 }, fix = "all" }
    )" + rest +
              stagedAnalysis(unstressed, "loads = \"load\"")};
}

double collapseFraction(const Project& project, const Names& settings = {}) {
  project.refusal(3, settings);
  return project.json()["analyses.dig.stages.one.load_fraction"];
}

}  // namespace

TEST_CASE("A propped beam collapses with two hinges on any mesh", "[quick]") {
  const std::string order = GENERATE("mesh.order=1", "mesh.order=2");
  const Project project = beamWith("plastic_moment = [100, 40]", R"(prop = { on = { x = 6 }, fix = ["uy", "uz"] }
    [loads]
    load = { on = { x = 3 }, displacement = { uz = -0.1 } })");
  const Json stage = project.solve({order}).at("dig.stages.one");
  // P = 6 Mp / L.
  CHECK(stage["imposed.load.force.2"] == Approx(-100).epsilon(0.002));
  CHECK(stage["parts.beam.max_moment"] == Approx(100).epsilon(0.002));
  CHECK(collapseFraction(project, {order, "loads.load={ on = { x = 3 }, force = [0, 50, 0] }"}) ==
        Approx(0.8).margin(0.004));
  CHECK_THAT(project.json().text("analyses.dig.message"), Contains("the structure has yielded in 'beam'"));
}

TEST_CASE("Axial force and both moments share a hinge", "[quick]") {
  const Project project = beamWith("plastic_moment = [100, 40]\nplastic_force = 1000", R"([loads]
    load = { on = { x = 6 }, force = [-500, 4, 10] })");
  CHECK(collapseFraction(project) == Approx(1 / (0.5 + std::hypot(0.6, 0.6))).margin(0.003));
  const Json squashed = project.solve({"loads.load={ on = { x = 6 }, displacement = { ux = -0.02 } }"});
  CHECK(squashed["dig.stages.one.imposed.load.force.0"] == Approx(-1000).epsilon(0.001));

  const Project strut = beamWith("plastic_force = 300", R"([loads]
    load = { on = { x = 6 }, force = [-500, 4, 10] })");
  CHECK(collapseFraction(strut) == Approx(0.6).margin(0.003));
}

TEST_CASE("A square slab collapses at the load of its yield lines", "[C]") {
  const Project project(R"(DefineConstant[ count = 4 ];
    Point(1) = {0, 0, 0}; a() = Extrude{3, 0, 0}{ Point{1}; Layers{count}; };
    b() = Extrude{0, 3, 0}{ Curve{a(1)}; Layers{count}; Recombine; }; Physical Surface("slab") = {b(1)};)",
                        R"(
    [materials]
    concrete = { E = 3e7, nu = 0.2, unit_weight = 0 }
    [parts]
    slab = { material = "concrete", thickness = 0.2, plastic_moment = 30 }
    [supports]
    x = { on = { x = 0 }, fix = ["ux", "ry", "rz"] }
    y = { on = { y = 0 }, fix = ["uy", "rx", "rz"] }
    east = { on = { x = 3 }, fix = ["uz", "rx"] }
    north = { on = { y = 3 }, fix = ["uz", "ry"] }
    [loads]
    load = { on = "slab", traction = [0, 0, -25] })" +
                            stagedAnalysis(unstressed, "loads = \"load\""));
  // The exact load of a simply supported square is 24 Mp / L^2 (Prager 1952).
  // The yield lines run across the elements, so the error is in proportion to their size.
  const double coarse = 25 * collapseFraction(project, {"mesh.parameters.count=8"});
  const double fine = 25 * collapseFraction(project, {"mesh.parameters.count=16"});
  CHECK(fine == Approx(20).epsilon(0.05));
  verify("Square slab with a plastic moment: pressure", "extrapolated from 8 and 16 quad8 on half a side",
         2 * fine - coarse, 20, 0.03);
}

TEST_CASE("A moment beyond the capacity, and a factor of safety without soil, are warned of", "[quick]") {
  const Project project =
      beamWith("plastic_moment = 100\nreleases = { end = \"my\" }", R"(props = { on = { x = [3, 6] }, fix = "all" }
    [loads]
    load = { on = "beam", line_force = [0, 0, -200] })");
  CHECK_THAT(project.run({"mesh.order=1", "analyses.dig.stages.one.safety=true"}).err,
             Contains("2.25 times its plastic moment") && Contains("says nothing about the structure"));
}

TEST_CASE("A plastic moment is refused where it has no meaning", "[quick]") {
  const Project project = beamWith("plastic_moment = 100", "[loads]\nload = { on = { x = 6 }, force = [0, 0, 1] }");
  CHECK_THAT(project.refusal(2, {"materials.steel.model=von-mises", "materials.steel.fy=3e5"}), Contains("from fy"));
  CHECK_THAT(project.refusal(2, {"parts.beam={ material = \"steel\", area = 1, plastic_moment = 1 }"}),
             Contains("no effect"));
  CHECK_THAT(project.refusal(2, {"parts.beam.plastic_moment=\"3 kNm/m\""}), Contains("kNm"));
}

}  // namespace kingpost::test
