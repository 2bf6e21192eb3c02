#include <cmath>

#include "tests/support/meshes.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

constexpr const char* cantilever = R"(
  [materials]
  m = { E = 1e7, nu = 0.3, unit_weight = 50 }
  [parts]
  beam = { material = "m", section = { shape = "rectangle", width = 0.2, depth = 0.1 } }
  [supports]
  root = { on = "root", fix = "all" }
  [probes]
  tip = { at = [6, 0, 0] }
  root = { at = [0, 0, 0] }
)";

}  // namespace

TEST_CASE("The straight cantilever in beams", "[A][quick]") {
  for (const std::string type : {"line2", "line3"}) {
    const Json results = Project(line({6, 0, 0}, 1), orderOf(type) + cantilever + R"(
      [loads]
      tip = { on = "tip", force = [1, 1, 1], moment = [2, 0, 0] })" +
                                                         staticAnalysis("tip"))
                             .solve()
                             .at("static.probes");
    verify("Cantilever, " + type + ": stretch", "1 element", results["tip.displacement.0"], 3e-5, 0.02);
    verify("Cantilever, " + type + ": in plane", "1 element", results["tip.displacement.1"], 0.1081, 0.02);
    verify("Cantilever, " + type + ": out of plane", "1 element", results["tip.displacement.2"], 0.4321, 0.02);
    CHECK_THAT(results.list("root.beam_force"), Catch::Matchers::Approx(std::vector{1.0, 1.0, 1.0}));
    CHECK_THAT(results.list("root.beam_moment"), Catch::Matchers::Approx(std::vector{2.0, -6.0, 6.0}));
  }
}

TEST_CASE("A beam gives the same deflection and moment in any direction", "[A]") {
  const double root14 = std::sqrt(14.0);
  for (const auto& [name, end, load] : std::vector<std::tuple<std::string, std::array<double, 3>, std::string>>{
           {"x", {root14, 0, 0}, "[0, 3, 4]"},
           {"z", {0, 0, root14}, "[3, 4, 0]"},
           {"(1, 2, 3)", {1, 2, 3}, "[4.472135955, -2.2360679775, 0]"}}) {
    const Json beam = Project(line(end, 3), R"(
      [materials]
      m = { E = 1e7, nu = 0.3 }
      [parts]
      beam = { material = "m", section = { shape = "general", area = 0.1, iy = 1e-3, iz = 1e-3, j = 1e-3 } }
      [supports]
      root = { on = "root", fix = "all" }
      [loads.tip]
      on = "tip"
      force = )" + load + staticAnalysis("tip"))
                          .solve()
                          .at("static.parts.beam");
    verify("Beam along " + name + ": deflection", "3 line3", beam["max_displacement"], 5 * 14 * root14 / 3e4, 1e-8);
    verifyIdentity("Beam along " + name + ": moment", "3 line3", beam["max_moment"], 5 * root14, 1e-8);
  }
}

TEST_CASE("Releases, orientation and the load along a beam", "[A]") {
  const Project project(line({6, 0, 0}, 3), std::string(cantilever) + R"(
    [supports.tip]
    on = "tip"
    fix = "all"
    [loads]
    dead = { self_weight = true })" + staticAnalysis("dead"));
  verify("Fixed beam under its weight: moment", "3 line3", project.solve()["static.parts.beam.max_moment"], 36.0 / 12,
         1e-9);
  const std::string pinned = R"(parts.beam.releases={ start = ["my"], end = ["my"] })";
  const Json flat = project.solve({pinned}).at("static");
  verify("Released beam under its weight: moment", "3 line3", flat["parts.beam.max_moment"], 36.0 / 8, 1e-9);
  verify("Released beam under its weight: deflection", "3 line3", flat["parts.beam.max_displacement"],
         5 * 1296 / (384 * 1e7 * 0.2e-3 / 12) + 4.5 / (1e7 / 2.6 * 0.02 * 5 / 6), 1e-9);
  const Json onEdge =
      project.solve({R"(parts.beam.releases={ start = "mz", end = "mz" })", "parts.beam.orientation=y"});
  CHECK(onEdge["static.parts.beam.max_displacement"] == Approx(flat["parts.beam.max_displacement"] / 4).epsilon(0.003));
}

TEST_CASE("A pin-jointed truss needs no supports for its rotations", "[quick]") {
  const Project project(R"(
    Point(1) = {0, 0, 0}; Point(2) = {8, 0, 0}; Point(3) = {4, 0, 3}; Line(1) = {1, 3}; Line(2) = {2, 3};
    Physical Curve("bars") = {1, 2};)",
                        R"(
    [materials]
    m = { E = 2e8, nu = 0.3 }
    [parts.bars]
    material = "m"
    section = { shape = "pipe", diameter = 0.2, thickness = 0.01 }
    releases = { start = ["my", "mz"], end = ["t", "my", "mz"] }
    [supports]
    feet = { on = { z = 0 }, fix = "all" }
    apex = { on = { z = 3 }, fix = "uy" }
    [loads]
    apex = { on = { z = 3 }, force = [0, 0, -60] })" +
                            staticAnalysis("apex"));
  const Json bars = project.solve().at("static.parts.bars");
  CHECK(bars["max_axial_force"] == Approx(50));
  CHECK(bars["max_moment"] < 1e-8);
  CHECK_THAT(project.refusal(2, {"loads.apex.moment=[0, 1, 0]"}), Contains("every beam is released"));
}

}  // namespace kingpost::test
