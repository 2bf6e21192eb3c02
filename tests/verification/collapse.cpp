#include <cmath>
#include <numbers>

#include "tests/support/meshes.hpp"
#include "tests/support/project.hpp"
#include "tests/support/slices.hpp"

namespace kingpost::test {
namespace {

/// Half of a footing 2 m wide on level ground, finest at its edge.
constexpr const char* footing = R"(
  Point(1) = {0, 0, 0, 0.25}; Point(2) = {1, 0, 0, 0.015}; Point(3) = {9, 0, 0, 1.2};
  Point(4) = {9, 0, -5, 2}; Point(5) = {0, 0, -5, 1.5};
  For i In {1:5}
    Line(i) = {i, i % 5 + 1};
  EndFor
  Curve Loop(1) = {1:5}; Plane Surface(1) = {1};)";

}  // namespace

TEST_CASE("A strip footing on weightless soil", "[C]") {
  const std::string type = GENERATE("tet10", "hex20");
  const Project project(sliceOf(footing, type, 0.1), soilInBox + std::string(R"(
    E = 1e5
    nu = 0.3
    unit_weight = 0
    c = 10
    tension_cutoff = false
    [loads]
    push = { on = { z = 0, x = [0, 1] }, displacement = { uz = -0.03 } }
    press = { on = { z = 0, x = [0, 1] }, pressure = 60 })") +
                                                         stagedAnalysis(unstressed, "loads = [\"push\"]"));
  verify("Strip footing, " + type + ": Nc", "2 m, to 15 mm at the edge", project.solve()["dig.stages.one.reaction.2"],
         5.142, 0.03);
  verify("Strip footing, phi = psi = 20, " + type + ": Nc", "2 m, to 15 mm at the edge",
         project.solve({"materials.soil.phi=20", "materials.soil.psi=20"})["dig.stages.one.reaction.2"], 14.835, 0.03);
  project.refusal(3, {"analyses.dig.stages.one.loads=press"});
  verify("Strip footing loaded to collapse, " + type + ": Nc", "2 m, to 15 mm at the edge",
         6 * project.json()["analyses.dig.stages.one.load_fraction"], 5.142, 0.03);
}

TEST_CASE("A smooth circular footing", "[C]") {
  const Project project(R"(
    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {9, 0, 0};
    Point(4) = {9, 0, -5}; Point(5) = {1, 0, -5}; Point(6) = {0, 0, -5};
    For i In {1:6}
      Line(i) = {i, i % 6 + 1};
    EndFor
    Line(7) = {2, 5}; Curve Loop(1) = {1, 7, 5, 6}; Curve Loop(2) = {2, 3, 4, -7};
    Plane Surface(1) = {1}; Plane Surface(2) = {2};
    Transfinite Curve{-1, 5} = 9 Using Progression 1.5; Transfinite Curve{2, -4} = 15 Using Progression 1.45;
    Transfinite Curve{3, 7, -6} = 14 Using Progression 1.45; Transfinite Surface{1, 2}; Recombine Surface{1, 2};
    v[] = Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 2}{ Surface{1}; Layers{4}; Recombine; };
    w[] = Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 2}{ Surface{2}; Layers{4}; Recombine; };
    Physical Volume("soil") = {v[1], w[1]}; Physical Surface("footing") = {v[2]}; Physical Surface("far") = {w[3]};
    Mesh.SecondOrderLinear = 1;)",
                        R"(
    [parts.soil]
    material = "soil"
    [materials]
    soil = { model = "mohr-coulomb", E = 2400, nu = 0.2, unit_weight = 16, c = 1.6, phi = 30, psi = 30, k0 = 0.5 }
    [supports]
    base = { on = { z = -5 }, fix = "all" }
    far = { on = "far", fix = ["ux", "uy"] }
    x = { on = { x = 0 }, fix = "ux" }
    y = { on = { y = 0 }, fix = "uy" }
    [loads]
    push = { on = "footing", displacement = { uz = -0.4 } })" +
                            stagedAnalysis("", "loads = [\"push\"]"));
  // The quarter circle is four straight sectors.
  const double area = 2 * std::sin(std::numbers::pi / 8);
  verify("Smooth circular footing (Cox): pressure", "22 x 13 x 4 on a quarter, graded, quadratic",
         -project.solve()["dig.stages.one.imposed.push.force.2"] / area, 225.6, 0.05);
}

TEST_CASE("A hole in Mohr-Coulomb ground", "[C]") {
  std::string probes;
  for (int i = 0; i <= 100; ++i) probes += fmt::format("r{} = {{ at = [{}, 0, 0] }}\n", i, 1.5 + 0.005 * i);
  const Project project(sliceOf(R"(
    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {40, 0, 0}; Point(4) = {0, 0, 40}; Point(5) = {0, 0, 1};
    Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
    Transfinite Curve{1, -3} = 71 Using Progression 1.085; Transfinite Curve{2, 4} = 9; Transfinite Surface{1};)",
                                "hex20", 0.2) +
                            "faces() = Boundary{ Volume{1}; }; Physical Surface(\"far\") = {Abs(faces(3))};"
                            "Physical Surface(\"hole\") = {Abs(faces(5))};",
                        R"(
    [parts.soil]
    material = "soil"
    [materials]
    soil = { model = "mohr-coulomb", E = "6.77793 GPa", nu = 0.210345, unit_weight = 0, c = "3.45 MPa", phi = 30 }
    [supports]
    x = { on = { x = 0 }, fix = "ux" }
    z = { on = { z = 0 }, fix = "uz" }
    y = { on = { y = 0 }, fix = "uy" }
    [loads]
    far = { on = "far", pressure = "30 MPa" }
    hole = { on = "hole", pressure = "30 MPa" }
    along = { on = { y = 0.2 }, pressure = "30 MPa" }
    hold = { on = { y = 0.2 }, displacement = { uy = 0 } }
    [probes]
    )" + probes + stagedAnalysis(unstressed, R"(loads = ["far", "hole", "along"])") +
                            nextStage("open", "loads = { hole = -1, hold = 1 }"));
  const Json results = project.solve().at("dig.stages.open.probes");
  double peak = 0;
  double radius = 0;
  for (int i = 0; i <= 100; ++i) {
    const double hoop = -results[fmt::format("r{}.stress.2", i)];
    if (hoop > peak) radius = 1.5 + 0.005 * i;
    peak = std::max(peak, hoop);
  }
  verify("Hole in Mohr-Coulomb ground: plastic radius", "70 x 8 hex20 on a quarter, graded", radius, 1.735, 0.03);
  verify("Hole in Mohr-Coulomb ground: peak hoop stress", "70 x 8 hex20 on a quarter, graded", peak, 47990, 0.03);
}

TEST_CASE("A huge quiet block cannot hide the collapse of a cube", "[C]") {
  for (const bool isAlone : {true, false}) {
    const Project project(block("tet10", {1, 1, 1}, {2, 2, 2}) + (isAlone ? "" : R"(
      p = newp; Point(p) = {2, 0, 0}; a[] = Extrude{200, 0, 0}{ Point{p}; Layers{3}; };
      b[] = Extrude{0, 200, 0}{ Curve{a[1]}; Layers{3}; }; c[] = Extrude{0, 0, 200}{ Surface{b[1]}; Layers{3}; };
      Physical Volume("rock") = {c[1]};)"),
                          std::string(R"(
      [materials]
      clay = { model = "mohr-coulomb", E = 3e4, nu = 0.3, unit_weight = 0, c = 50, phi = 0 }
      rock = { E = 1e5, nu = 0.3, unit_weight = 25 }
      [supports]
      z = { on = { z = 0 }, fix = "uz" }
      y = { on = { y = 0 }, fix = "uy" }
      x = { on = { x = 0 }, fix = "ux" }
      [loads]
      little = { on = { group = "block", z = 1 }, pressure = 105 }
      [parts]
      block = { material = "clay" }
      )") + (isAlone ? "" : "rock = { material = \"rock\" }\n[supports.rock]\non = { x = 2 }\nfix = \"ux\"") +
                              stagedAnalysis(unstressed, "loads = [\"little\"]"));
    CHECK_THAT(project.refusal(3), Contains("stage 'one'") && Contains("yields most in 'block'"));
    verify(std::string("Unconfined cube, ") + (isAlone ? "alone" : "beside a huge block") + ": fraction",
           "2 x 2 x 2 tet10", project.json()["analyses.dig.stages.one.load_fraction"], 0.952, 0.005);
  }
}

TEST_CASE("A smooth wall moved from and into sand", "[C]") {
  const Project project(sliceOf(R"(
    Point(1) = {0, 0, 0}; Point(2) = {15, 0, 0}; Point(3) = {15, 0, 5}; Point(4) = {0, 0, 5};
    For i In {1:4}
      Line(i) = {i, i % 4 + 1};
    EndFor
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Mesh.MeshSizeMax = 0.8;)",
                                "tet10") +
                            "Physical Surface(\"wall\") = Surface In BoundingBox{-0.1, -9, -9, 0.1, 9, 9};",
                        R"(
    [parts]
    soil = { material = "soil" }
    wall = { material = "wall", thickness = 0.5 }
    [materials]
    soil = { model = "mohr-coulomb", E = 5e4, nu = 0.3, unit_weight = 18, phi = 30 }
    wall = { E = 3e7, nu = 0.2, unit_weight = 0 }
    [interfaces]
    wall = { strength = 0 }
    [supports]
    wall = { on = "wall", fix = "all" }
    base = { on = { z = 0 }, fix = "uz" }
    back = { on = { x = 15 }, fix = "ux" }
    plane = { on = "soil", fix = "uy" }
    [loads]
    move = { on = "wall", displacement = { ux = 1 } })" +
                            stagedAnalysis("", "loads = { move = -0.02 }"));
  verify("Rankine's active thrust", "tet10 of 0.8 m", project.solve()["dig.stages.one.supports.wall.reaction.0"], 75,
         0.05);
  verify("Rankine's passive thrust", "tet10 of 0.8 m",
         project.solve({"analyses.dig.stages.one.loads.move=0.15"})["dig.stages.one.supports.wall.reaction.0"], 675,
         0.05);
}

}  // namespace kingpost::test
