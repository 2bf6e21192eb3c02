#include <cmath>
#include <numbers>

#include "tests/support/meshes.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

using std::numbers::pi;

constexpr const char* soilColumn = R"(
  [materials]
  soil = { E = 2.6e5, nu = 0.3, density = 2 }
  [parts]
  soil = { group = "*", material = "soil" }
  [boundary]
  base = "fixed"
  sides = "tied"
)";

constexpr const char* flatSpectrum = R"(
  [spectra]
  flat = { points = [[0, "1 m/s2"], [10, "1 m/s2"]] }
  [[analyses]]
  name = "quake"
  type = "response-spectrum"
  spectrum = "flat"
  direction = "x"
  modes = 2
)";

/// Two masses on two springs along x, which are bars of unit length and area.
Project chain(double lowerStiffness, double lowerMass) {
  return {R"(
    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Line(1) = {1, 2}; Line(2) = {2, 3};
    Transfinite Curve{1, 2} = 2; Physical Curve("lower") = {1}; Physical Curve("upper") = {2};)",
          fmt::format("[materials.lower]\nE = {}\nnu = 0\ndensity = 0\n[masses.lower]\non = {{ x = 1 }}\nmass = {}",
                      lowerStiffness, lowerMass) +
              R"(
    [materials.upper]
    E = 610
    nu = 0
    density = 0
    [masses.upper]
    on = { x = 2 }
    mass = 1
    [parts]
    lower = { material = "lower", section = { shape = "rectangle", width = 1, depth = 1 } }
    upper = { material = "upper", section = { shape = "rectangle", width = 1, depth = 1 } }
    [supports]
    base = { on = { x = 0 }, fix = "all" }
    guide = { on = { y = 0 }, fix = ["uy", "uz"] }
    [probes]
    first = { at = [1, 0, 0] }
    second = { at = [2, 0, 0] }
    drift = { at = [2, 0, 0], relative_to = [1, 0, 0] })" +
              flatSpectrum};
}

void verifyColumn(const std::string& name, const std::string& mesh, const Json& modes) {
  verify("Soil column, " + name + ": period", mesh, modes["periods.0"], 0.178885, 1e-4);
  int shearMode = 0;
  for (const double percent : {81.06, 90.06, 93.31}) {
    double sum = 0;
    for (int i = 0; i < modes.size("periods"); ++i) {
      if (modes.list("periods")[i] > 0.178885 / (2 * shearMode + 2)) sum += modes.list("mass_ratios.x")[i];
    }
    verify(fmt::format("Soil column, {}: mass of {} shear modes", name, ++shearMode), mesh, 100 * sum, percent, 5e-4);
  }
}

}  // namespace

TEST_CASE("A soil column with tied sides", "[B]") {
  for (const std::string type : {"hex20", "tet10"})
    verifyColumn(type, "1 x 1 x 20",
                 Project(block(type, {1, 1, 10}, {1, 1, 20}), soilColumn + modalAnalysis(10)).solve().at("modes"));
}

TEST_CASE("Other people's meshes of the soil column") {
  if (!hasSharedData()) return;
  for (const std::string type : {"hex20", "tet10"}) {
    const Project project(sharedFile("meshes/soil_column_" + type + "_v22.msh"),
                          std::string("up = \"y\"") + soilColumn + modalAnalysis(10));
    verifyColumn(type, "a public mesh", project.solve().at("modes"));
  }
}

TEST_CASE("Lumped mass, mass targets and side springs") {
  const Project project(block("hex20", {1, 1, 10}, {1, 1, 20}), soilColumn + modalAnalysis(2));
  CHECK(project.solve({"analyses.modes.mass=lumped"})["modes.periods.0"] == Approx(0.178885).epsilon(0.002));
  CHECK(project.solve({R"(analyses.modes={ name = "modes", type = "modal", mass_target = 0.9 })"})
            .size("modes.periods") == 5);
  // Soft springs on a sliding block give it the period of a rigid body.
  const Json sliding =
      project.solve({"boundary.base=rollers", "boundary.sides=springs", "boundary.spring_stiffness=1"});
  CHECK(sliding["modes.periods.1"] == Approx(2 * pi).epsilon(1e-3));
}

TEST_CASE("Both modes of each pair of a square cantilever are found", "[B]") {
  const Project project(block("hex20", {1, 1, 12}, {2, 2, 12}),
                        replaced(soilColumn, "tied", "free") + modalAnalysis(1));
  // So many modes take the dense solver, which cannot miss one.
  const std::vector<double> all = project.solve({"analyses.modes.modes=400"}).list("modes.periods");
  verifyIdentity("Square cantilever: second period over first", "2 x 2 x 12 hex20", all[1] / all[0], 1, 1e-8);
  for (int count = 1; count <= 10; ++count) {
    CHECK_THAT(project.solve({fmt::format("analyses.modes.modes={}", count)}).list("modes.periods"),
               Catch::Matchers::Approx(std::vector(all.begin(), all.begin() + count)).epsilon(1e-7));
  }
}

TEST_CASE("A massless cantilever with a tip mass has three modes", "[B]") {
  const Project project(line({0, 0, 3}, 60), R"(
    [materials]
    m = { E = 3e7, nu = 0.2, density = 0 }
    [parts]
    beam = { material = "m", section = { shape = "general", area = 0.25, iy = 0.005208333333, iz = 0.005208333333, j = 0.01 } }
    [supports]
    root = { on = "root", fix = "all" }
    [masses]
    tip = { on = "tip", mass = 1 })" + modalAnalysis(10));
  const std::vector<double> periods = project.solve().list("modes.periods");
  REQUIRE(periods.size() == 3);
  for (const int mode : {0, 1, 2}) {
    verify(fmt::format("Massless cantilever: omega squared of mode {}", mode + 1), "60 line3",
           std::pow(2 * pi / periods[mode], 2), mode < 2 ? 17361.1 : 2.5e6, 1e-5);
  }
}

TEST_CASE("Two storeys under a flat spectrum", "[B][quick]") {
  const Project project = chain(610, 1);
  for (const std::string basis : {"eigen", "ritz"}) {
    const Json quake = project.solve({"analyses.quake.basis=" + basis}).at("quake");
    const std::string problem = "Two storeys, CQC, " + basis + ": ";
    verify(problem + "first floor", "2 line3", quake["probes.first.displacement.0"], 3.11197e-3, 1e-5);
    verify(problem + "second floor", "2 line3", quake["probes.second.displacement.0"], 5.02519e-3, 1e-5);
    verify(problem + "base shear", "2 line3", quake["base_shear.0"], 1.89830, 1e-5);
    verify(problem + "upper drift", "2 line3", quake["probes.drift.displacement.0"], 1.93724e-3, 1e-5);
    CHECK(quake["parts.upper.max_axial_force"] == Approx(610 * 1.93724e-3));
  }
  // The effective masses are 1 + 2 / sqrt(5) and 1 - 2 / sqrt(5).
  CHECK(project.solve({"analyses.quake.combination=srss"})["quake.base_shear.0"] == Approx(std::sqrt(3.6)));
  CHECK(project.solve({"analyses.quake.combination=abs"})["quake.base_shear.0"] == Approx(2));
}

TEST_CASE("Modal damping follows strain energy and corrects the spectrum") {
  const Json quake = chain(610, 1)
                         .solve({"materials.lower.damping=0.1", "materials.upper.damping=0.02",
                                 "analyses.quake.damping_correction=ec8"})
                         .at("quake");
  // In the first mode the upper storey drifts 0.618 times as far as the lower.
  const double damping = (0.1 + 0.02 * 0.381966) / 1.381966;
  CHECK(quake["damping.0"] == Approx(damping));
  CHECK(quake["accelerations.0"] == Approx(std::sqrt(10 / (5 + 100 * damping)) / 9.81));
}

TEST_CASE("The missing mass restores the base shear", "[B][quick]") {
  const Project project = chain(1e9, 9);
  const Json quake = project.solve({"analyses.quake.modes=1"}).at("quake");
  verify("Stiff podium: mass captured by one mode", "2 line3", quake["captured_mass.0"], 0.1, 1e-4);
  verify("Stiff podium: base shear with missing mass", "2 line3", quake["base_shear.0"], 9.055, 1e-4);
  CHECK(quake["supports.base.reaction.0"] == Approx(quake["base_shear.0"]));
  CHECK(project.solve({"analyses.quake.modes=1", "analyses.quake.missing_mass=false"})["quake.base_shear.0"] ==
        Approx(1).epsilon(1e-4));
}

TEST_CASE("Directions combine by 100/30 and by SRSS") {
  const Project project(block("hex20", {1, 1, 10}, {1, 1, 10}), std::string(soilColumn) + flatSpectrum);
  const double alone = project.solve()["quake.base_shear.0"];
  const std::string diagonals = "analyses.quake.direction=[[1, 1, 0], [1, -1, 0]]";
  CHECK(project.solve({diagonals, "analyses.quake.direction_rule=srss"})["quake.base_shear.0"] == Approx(alone));
  CHECK(project.solve({diagonals, "analyses.quake.direction_rule=100/30"})["quake.base_shear.0"] ==
        Approx(1.3 * alone / std::sqrt(2)));
  CHECK_THAT(project.refusal(2, {diagonals}), Contains("direction_rule"));
}

TEST_CASE("The SNI 1726:2019 spectrum of the Jakarta site", "[B]") {
  const Project project;
  const Json spectrum(
      project.kingpost("spectrum --code sni-1726-2019 --site-class SE --ss 0.679 --s1 0.298 --tl 20 --json").out);
  // Between the code's columns: Fa from 1.7 at 0.5 g to 1.3 at 0.75 g, and Fv from 3.3 at 0.2 g to 2.8 at 0.3 g.
  verify("SNI 1726:2019, class SE: SDS", spectrum["sds"], 2.0 / 3 * 0.679 * (1.7 - 0.4 * 0.179 / 0.25), 1e-9);
  verify("SNI 1726:2019, class SE: SD1", spectrum["sd1"], 2.0 / 3 * 0.298 * 2.81, 1e-9);
  CHECK(project.kingpost("spectrum --code sni-1726-2019 --site-class SF --ss 0.679 --s1 0.298 --tl 20").code == 2);
}

}  // namespace kingpost::test
