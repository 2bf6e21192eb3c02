#include <cmath>

#include "base/algebra.hpp"
#include "tests/support/project.hpp"
#include "tests/support/slices.hpp"

namespace kingpost::test {
namespace {

constexpr const char* slope = R"(
  Point(1) = {0, 0, 0}; Point(2) = {32, 0, 0}; Point(3) = {12, 0, 10}; Point(4) = {0, 0, 10};
  For i In {1:4}
    Line(i) = {i, i % 4 + 1};
  EndFor
  Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Mesh.MeshSizeMax = 1.25;)";

std::string slopeCase() {
  return R"(
    [parts.soil]
    material = "soil"
    [materials]
    soil = { model = "mohr-coulomb", E = 1e5, nu = 0.3, unit_weight = 20, c = 10, phi = 20 }
    [supports]
    base = { on = { z = 0 }, fix = "all" }
    back = { on = { x = 0 }, fix = "ux" }
    plane = { on = "soil", fix = "uy" })" +
         stagedAnalysis("initial_stress = \"gravity\"", "safety = true");
}

/// Sand, 5 m high, behind a smooth wall at x = 0. `parts` and `supports` are further lines of those tables.
Project retainedSand(const std::string& geometry, const std::string& parts, const std::string& supports) {
  return {sliceOf(R"(
    DefineConstant[ rows = 8 ];
    Point(1) = {0, 0, 0}; Point(2) = {10, 0, 0}; Point(3) = {10, 0, 5}; Point(4) = {0, 0, 5};
    For i In {1:4}
      Line(i) = {i, i % 4 + 1};
    EndFor
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Transfinite Curve{1, -3} = 9 Using Progression 1.3;
    Transfinite Curve{2, -4} = rows + 1 Using Progression 30^(1 / rows); Transfinite Surface{1};)",
                  "hex20") +
              "Physical Surface(\"wall\") = Surface In BoundingBox{-0.1, -9, -9, 0.1, 9, 9};"
              "Physical Curve(\"foot\") = Curve In BoundingBox{-0.1, -9, -0.01, 0.1, 9, 0.01};" +
              geometry,
          R"(
    [materials]
    soil = { model = "mohr-coulomb", E = 5e4, nu = 0.3, unit_weight = 18, phi = 35, psi = 35 }
    wall = { E = 3e7, nu = 0.2, unit_weight = 0 }
    [interfaces]
    wall = { strength = 0 }
    [parts]
    soil = { material = "soil" }
    )" + parts +
              R"(
    [supports]
    base = { on = { z = 0 }, fix = "uz" }
    back = { on = { x = 10 }, fix = "ux" }
    plane = { on = "soil", fix = "uy" }
    edges = { on = "wall", fix = ["uy", "rx", "rz"] }
    )" + supports +
              stagedAnalysis("initial_stress = \"gravity\"", "safety = true")};
}

/// The factor on tan(phi) at which Rankine's active coefficient of that sand has this value.
double factorAtActive(double coefficient) {
  return std::tan(35 * degree) / std::tan(std::asin((1 - coefficient) / (1 + coefficient)));
}

}  // namespace

TEST_CASE("The factor of safety of a 2:1 slope", "[C]") {
  const std::string type = GENERATE("tet10", "hex20");
  const Project project(sliceOf(slope, type), slopeCase());
  const Json stage = project.solve().at("dig.stages.one");
  verify("Slope of Griffiths and Lane, " + type + ": safety", "1.25 m", stage["factor_of_safety"], 1.38, 0.03);
  const std::vector<double> factors = stage.list("safety_curve.factor");
  CHECK(factors.front() == 1);
  CHECK(factors.back() == stage["factor_of_safety"]);
  CHECK(stage.size("safety_curve.displacement") == sizeOf(factors));
  CHECK_THAT(project.read("out/results.json"), Contains(R"("factor_of_safety_is_lower_bound": false)"));
  CHECK_THAT(project.read("out/report.html"), Contains("levels off at") && Contains("The mechanism of stage one"));
}

TEST_CASE("A factor of safety depends neither on the stiffness nor on the steps, until the movements are absurd",
          "[C]") {
  const Project project(sliceOf(slope, "hex20"), slopeCase());
  const std::string key = "dig.stages.one.factor_of_safety";
  const double factor = project.solve()[key];
  CHECK(project.solve({"materials.soil.E=1e8"})[key] == Approx(factor).epsilon(0.003));
  CHECK(project.solve({"analyses.dig.steps=40"})[key] == Approx(factor).epsilon(0.005));

  const Outcome soft = project.run({"materials.soil.E=200"});
  CHECK_THAT(soft.err, Contains("has not levelled off") && Contains("has moved 0.5 m"));
  CHECK_THAT(soft.out, Contains("factor of safety above"));
  CHECK(project.json()["analyses." + key] < 0.97 * factor);
}

TEST_CASE("A slope that is too steep cannot start", "[C]") {
  const Project project(sliceOf(replaced(slope, "1.25", "4"), "hex20"), slopeCase());
  CHECK_THAT(project.refusal(3, {"materials.soil.c=1"}), Contains("own weight") && Contains("'soil'"));
}

TEST_CASE("A stage is saved before its strength is reduced, and the reduction is not done twice", "[C]") {
  const Project project(sliceOf(replaced(slope, "1.25", "4"), "tet10"), slopeCase() + nextStage("two", ""));
  const double factor = project.solve()["dig.stages.one.factor_of_safety"];
  // A folder in the place of a file cuts the run short.
  for (const std::string blocked : {"dig.one.safety_curve.csv", "dig.two.vtu"}) {
    REQUIRE(project.shell("rm -r out; mkdir -p out/" + blocked + "/x").code == 0);
    REQUIRE(project.run().code == 1);
    CHECK(project.json()["analyses.dig.stages.one.reaction.2"] == Approx(4400).epsilon(0.002));
    std::filesystem::remove_all(project.path("out/" + blocked));
    const std::string said = project.run().err;
    CHECK_THAT(said.substr(said.find("strength reduction")), Contains("resumed"));
    CHECK(project.json()["analyses.dig.stages.one.factor_of_safety"] == factor);
  }
}

TEST_CASE("The base of a braced cut in undrained clay heaves", "[C]") {
  // Half of a trench that is 10 m wide, with smooth and rigid sides down to its floor.
  const double depth = GENERATE(5, 10);
  const Project project(sliceOf(fmt::format("H = {};", depth) + R"(
    DefineConstant[ size = 1 ];
    Point(1) = {0, 0, -H, size}; Point(2) = {5, 0, -H, 0.05 * size}; Point(3) = {5, 0, 0, 1.5 * size};
    Point(4) = {35, 0, 0, 5 * size}; Point(5) = {35, 0, -30, 8 * size}; Point(6) = {0, 0, -30, 5 * size};
    Point(7) = {0, 0, 0, 5};
    For i In {1:6}
      Line(i) = {i, i % 6 + 1};
    EndFor
    Line(7) = {3, 7}; Line(8) = {7, 1};
    Curve Loop(1) = {1:6}; Plane Surface(1) = {1}; Curve Loop(2) = {1, 2, 7, 8}; Plane Surface(2) = {2};)",
                                "hex20", 0.5) +
                            "Physical Volume(\"dig\") = {2};",
                        soilInBox +
                            fmt::format(R"(
    E = 3e4
    nu = 0.3
    unit_weight = 18
    su = 50
    k0 = 1
    drainage = "undrained-su"
    [supports]
    wall = {{ on = {{ x = 5, z = [{}, 0] }}, fix = "ux" }})",
                                        -depth) +
                            stagedAnalysis("", "remove = \"dig\"\nsafety = true"));
  // Terzaghi (1943): at failure, gamma H = su (5.7 + H / (0.7 B)).
  const double expected = 50 * (5.7 + depth / 7) / (18 * depth);
  for (const double size : {3.0, 1.5}) {
    verify(fmt::format("Base heave (Terzaghi), H/B = {:g}: safety", depth / 10),
           fmt::format("hex20, {:g} mm at the corner", 50 * size),
           project.solve({fmt::format("mesh.parameters.size={}", size)})["dig.stages.one.factor_of_safety"], expected,
           0.1);
  }
}

TEST_CASE("A pit in undrained tetrahedra fails at about the same factor on two meshes", "[C]") {
  const Project project;
  project.write("case.toml", R"(
    materials.concrete = { E = 3e7, nu = 0.2, unit_weight = 0 }
    analyses = [{ name = "dig", type = "staged", sequence = "top-down", stages = [{ name = "level-1", safety = true }] }]
    [basement]
    plan = { length = 8, width = 8 }
    levels = [4]
    margin = 8
    layers = [{ name = "clay", bottom = 12, model = "mohr-coulomb", E = 3e4, nu = 0.3, su = 30, drainage = "undrained-su", unit_weight = 18, k0 = 1 }]
    wall = { material = "concrete", thickness = 0.3, toe = 7 }
    raft = { material = "concrete", thickness = 1 }
    mesh = { size = 4, far_size = 8 })");
  const std::string key = "dig.stages.level-1.factor_of_safety";
  const double coarse = project.solve()[key];
  compareRuns("Square pit in undrained clay: safety on a coarse mesh", "tet10 of 4 m against 2 m", coarse,
              project.solve({"basement.mesh.size=2"})[key], 0.1);
  CHECK_THAT(project.read("out/report.html"), Contains("levels off at"));
}

TEST_CASE("A wall yields at its plastic moment while the strength is reduced", "[C]") {
  const Project project =
      retainedSand("", R"(wall = { material = "wall", thickness = 0.5, plastic_moment = "180 kNm/m" })",
                   R"(foot = { on = "foot", fix = ["ux", "ry"] })");
  // The active pressure gives the moment Ka gamma H^3 / 6 at the foot.
  const double expected = factorAtActive(180 / (18 * 125.0 / 6));
  const std::string key = "dig.stages.one.factor_of_safety";
  const double fine = project.solve({"mesh.parameters.rows=16"})[key];
  verify("Cantilever wall with a plastic moment: safety", "16 rows of hex20, graded", fine, expected, 0.03);
  CHECK(std::abs(fine - expected) < 0.7 * (project.solve()[key] - expected));
}

TEST_CASE("A strut yields at its limit while the strength is reduced", "[C]") {
  const Project project = retainedSand(R"(
    head() = Point In BoundingBox{-0.1, -0.1, -0.01, 0.1, 0.1, 0.01};
    Point(99) = {-3, 0, 0}; Line(99) = {99, head(0)}; Physical Curve("strut") = {99};)",
                                       R"(
    wall = { material = "wall", thickness = 1 }
    strut = { material = "wall", area = 0.1, compression_limit = 120 })",
                                       R"(
    slides = { on = "wall", fix = "ry" }
    strut = { on = { x = -3 }, fix = "all" })");
  verify("Wall on a strut that yields: safety", "8 rows of hex20, graded",
         project.solve()["dig.stages.one.factor_of_safety"], factorAtActive(120 / (18 * 25.0 / 2)), 0.03);
}

}  // namespace kingpost::test
