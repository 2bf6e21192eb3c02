#include <cmath>

#include "tests/support/project.hpp"
#include "tests/support/slices.hpp"

namespace kingpost::test {
namespace {

const std::vector<double> timeFactors = {0.01, 0.05, 0.1, 0.2, 0.5, 1};

/// Soil with Eoed = 10 MPa and c = 1e-6 m2/s, loaded suddenly with 100 kPa. Stage N ends at the Nth time factor, for a
/// length of 1 m.
std::string consolidating(double poisson, const std::string& rest) {
  std::string stages;
  for (std::size_t i = 0; i < timeFactors.size(); ++i)
    stages += nextStage(std::to_string(i),
                        fmt::format("duration = {}", 1e6 * (timeFactors[i] - (i > 0 ? timeFactors[i - 1] : 0))));
  return fmt::format(R"(
    [parts.soil]
    material = "soil"
    [materials]
    soil = {{ E = {}, nu = {}, unit_weight = 0, drainage = "undrained", permeability = 9.81e-10 }}
    )",
                     1e4 * (1 + poisson) * (1 - 2 * poisson) / (1 - poisson), poisson) +
         rest + stagedAnalysis(unstressed, "loads = \"load\"") + stages;
}

double shearModulusOf(double poisson) { return 1e4 * (1 - 2 * poisson) / (2 - 2 * poisson); }

/// Holds a result of each stage to its value, and lists the one that is furthest off.
void verifyInTime(const std::string& problem, const std::string& mesh, const Json& analyses, const std::string& key,
                  double unit, const std::vector<double>& expected) {
  const auto valueAt = [&](std::size_t i) { return analyses[fmt::format("dig.stages.{}.{}", i, key)] / unit; };
  std::size_t worst = 0;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    if (std::abs(valueAt(i) / expected[i] - 1) > std::abs(valueAt(worst) / expected[worst] - 1)) worst = i;
  }
  verify(fmt::format("{}, worst of {} times", problem, expected.size()), mesh, valueAt(worst), expected[worst], 0.02);
}

/// A box from the origin to (length, 0.1, 1).
std::string grid(double length, int columns, int rows, double progression, const std::string& type) {
  return sliceOf(fmt::format(R"(
    Point(1) = {{0, 0, 0}}; Point(2) = {{{0}, 0, 0}}; Point(3) = {{{0}, 0, 1}}; Point(4) = {{0, 0, 1}};
    Line(1) = {{1, 2}}; Line(2) = {{2, 3}}; Line(3) = {{3, 4}}; Line(4) = {{4, 1}}; Curve Loop(1) = {{1:4}}; Plane Surface(1) = {{1}};
    Transfinite Curve{{1, 3}} = {1}; Transfinite Curve{{-2, 4}} = {2} Using Progression {3}; Transfinite Surface{{1}};)",
                             length, columns + 1, rows + 1, progression),
                 type, 0.1);
}

constexpr const char* loadedColumn = R"(
  [boundary]
  base = "fixed"
  sides = "rollers"
  [loads]
  load = { on = { z = 1 }, pressure = 100 }
  [probes]
  top = { at = [0.05, 0.05, 1] }
  base = { at = [0.05, 0.05, 0] }
)";

}  // namespace

TEST_CASE("Terzaghi's column", "[C]") {
  const auto [type, order] = GENERATE(table<std::string, int>({{"hex20", 2}, {"tet10", 2}, {"hex20", 1}}));
  const Project project(grid(0.1, 1, 20, 1, type), consolidating(0.3, loadedColumn));
  const Json analyses = project.solve({fmt::format("mesh.order={}", order)});
  const std::string mesh = "20 rows of " + (order == 1 ? "hex8" : type);
  verifyInTime("Terzaghi: degree of consolidation", mesh, analyses, "probes.top.displacement.2", -0.01,
               {0.11284, 0.25231, 0.35682, 0.50409, 0.76395, 0.93126});
  verifyInTime("Terzaghi: pressure at the base", mesh, analyses, "probes.base.pore_pressure", 100,
               {1, 0.99687, 0.94931, 0.77231, 0.37078, 0.10798});
  CHECK(analyses["dig.stages.5.time"] == Approx(1e6));
  CHECK(analyses.list("dig.stages.5.histories.top.uz").back() ==
        Approx(analyses["dig.stages.5.probes.top.displacement.2"]));
}

TEST_CASE("A column consolidates in one stage, waits for a limit, and does not oscillate", "[C]") {
  const Project project(grid(0.1, 1, 10, 1, "hex20"), consolidating(0.3, loadedColumn));
  const auto after = [&](const std::string& keys) {
    return project
        .solve({R"(analyses.dig.stages=[{ name = "load", loads = "load" }, { name = "wait", )" + keys + " }]"})
        .at("dig.stages.wait");
  };
  CHECK(after("duration = 1e6")["probes.base.pore_pressure"] == Approx(10.798).epsilon(0.02));
  const Json waited = after("until_excess = 10.798");
  CHECK(waited["time"] == Approx(1e6).epsilon(0.02));
  CHECK(waited["max_excess_pore_pressure"] <= 10.798);
  for (const char* duration : {"1e-3", "1", "30", "1000"})
    CHECK(after(std::string("duration = ") + duration)["max_excess_pore_pressure"] == Approx(100).epsilon(0.01));
  CHECK(after("duration = \"100 yr\"")["probes.top.displacement.2"] == Approx(-0.01).epsilon(1e-3));

  // Under a load that grows evenly up to T = 1, U = 1 - (1 - 0.9855 exp(-pi^2 / 4)) / 3 (Olson 1977).
  const Json ramp = project.solve({R"(analyses.dig.stages=[{ name = "load", loads = "load", duration = 1e6 }])"});
  CHECK(ramp["dig.stages.load.probes.top.displacement.2"] == Approx(-0.006945).epsilon(0.01));

  CHECK_THAT(project.refusal(2, {"analyses.dig.stages.1.drained=true"}), Contains("leave out one of the two"));
  CHECK_THAT(project.refusal(2, {"materials.soil={ E = 1e4, nu = 0.3, unit_weight = 0 }"}),
             Contains("needs a 'permeability'"));
}

TEST_CASE("Soil keeps its pressure for a wait whatever its drainage, and dry soil has none", "[quick]") {
  const Project project(grid(0.1, 1, 6, 1, "hex20"), consolidating(0.3, loadedColumn));
  const std::string stages =
      R"(analyses.dig.stages=[{ name = "load", loads = "load", duration = 1 }, { name = "next", )";
  const Json waited = project.solve({"materials.soil.drainage=drained", stages + "until_excess = 10.798 }]"});
  CHECK(waited["dig.stages.next.time"] == Approx(1e6).epsilon(0.03));
  CHECK_THAT(project.run({"materials.soil.drainage=drained", stages + "add = [] }]"}).err,
             Contains("100 kPa of excess pore pressure at once"));
  CHECK_THAT(project.refusal(2, {"heads.typo={ on = { x = 9 } }"}), Contains("selects no face of soil"));
  const Json dry =
      project.solve({"analyses.dig.flow=steady", "analyses.dig.water.soil=dry", stages + "duration = 1 }]"});
  CHECK(dry["dig.stages.next.probes.top.displacement.2"] == Approx(-0.01).epsilon(1e-3));
}

TEST_CASE("A well drains a cell of one element about as Barron says", "[quick]") {
  const Project project(grid(0.1, 1, 1, 1, "hex20"), consolidating(0.3, loadedColumn));
  const Json analyses = project.solve(
      {"materials.soil.permeability=[9.81e-10, 1e-16]", "analyses.dig.flow=steady", "analyses.dig.water_level=1",
       "wells.drain={ at = [0.05, 0.05], screen = [0, 1], level = 1, diameter = 0.0066 }",
       R"(analyses.dig.stages=[{ name = "load", loads = "load" }, { name = "wait", duration = 2600 }])"});
  // U = 1 - exp(-8 Th / F), with Th = 0.204 and F = 2.10. One element cannot follow the pressure around the drain.
  CHECK(analyses["dig.stages.wait.probes.top.displacement.2"] - analyses["dig.stages.load.probes.top.displacement.2"] ==
        Approx(-0.0054).epsilon(0.25).scale(0));
}

TEST_CASE("Mandel's slab between rigid plates", "[C]") {
  const auto [poisson, pressures] =
      GENERATE(table<double, std::vector<double>>({{0, {1.0590, 1.1365, 1.1518, 1.0493, 0.7027, 0.3563}},
                                                   {0.2, {1.0438, 1.0989, 1.0954, 0.9681, 0.5928, 0.2588}}}));
  const Project project(
      grid(1, 16, 2, 1, "hex20") + "Physical Surface(\"plate\") = Surface In BoundingBox{-1, -1, 0.99, 2, 2, 2};",
      consolidating(poisson, R"(plate = { E = 1e9, nu = 0, unit_weight = 0 }
    [parts.plate]
    material = "plate"
    thickness = 1
    [interfaces]
    plate = { c = 0, phi = 0 }
    [supports]
    x = { on = { x = 0 }, fix = "ux" }
    y = { on = "soil", fix = "uy" }
    z = { on = { z = 0 }, fix = "uz" }
    plate = { on = "plate", fix = ["ux", "uy", "rx", "ry", "rz"] }
    [loads]
    load = { on = "plate", traction = [0, 0, -100] }
    [probes]
    centre = { at = [0, 0.05, 0] }
    top = { at = [0, 0.05, 1] })"));
  const Json analyses = project.solve();
  verifyInTime(fmt::format("Mandel, nu = {:g}: pressure", poisson), "16 x 2 hex20", analyses,
               "probes.centre.pore_pressure", 50, pressures);
  if (poisson == 0) return;
  verifyInTime("Mandel, nu = 0.2: strain", "16 x 2 hex20", analyses, "probes.top.displacement.2",
               -50 / shearModulusOf(poisson), {0.5219, 0.5511, 0.5746, 0.6106, 0.6849, 0.7498});
}

TEST_CASE("Cryer's sphere", "[C]") {
  const auto [poisson, pressures] = GENERATE(table<double, std::vector<double>>(
      {{0, {1.2455, 1.5573, 1.4755, 0.9972, 0.2723}}, {0.2, {1.1758, 1.3637, 1.1941, 0.6817, 0.1111}}}));
  // Gmsh's own kernel only approximates a sphere, and each version does so in its own way.
  const Project project(R"(
    SetFactory("OpenCASCADE");
    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 0, 1};
    Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {1, 3}; Curve Loop(1) = {1, 2, -3}; Plane Surface(1) = {1};
    Transfinite Curve{-1, -3} = 13 Using Progression 1.04; Transfinite Curve{2} = 9; Transfinite Surface{1} = {1, 2, 3};
    Recombine Surface{1};
    v() = Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 2}{ Surface{1}; Layers{7}; Recombine; };
    Physical Volume("soil") = {v(1)}; Physical Surface("outside") = {v(3)};)",
                        consolidating(poisson, R"(
    [supports]
    x = { on = { x = 0 }, fix = "ux" }
    y = { on = { y = 0 }, fix = "uy" }
    z = { on = { z = 0 }, fix = "uz" }
    [loads]
    load = { on = "outside", pressure = 100 }
    [probes]
    centre = { at = [0.001, 0.001, 0.001] })"));
  verifyInTime(fmt::format("Cryer, nu = {:g}: pressure", poisson), "12 x 8 x 7 quadratic on an eighth", project.solve(),
               "probes.centre.pore_pressure", 100, pressures);
}

TEST_CASE("A strip on a layer with a smooth base", "[C]") {
  const auto [poisson, settlements, pressures] = GENERATE(table<double, std::vector<double>, std::vector<double>>(
      {{0, {0.2761, 0.3051, 0.3290, 0.3643, 0.4283, 0.4754}, {0.4894, 0.5410, 0.5479, 0.4717, 0.2603, 0.1059}},
       {0.3, {0.2666, 0.2821, 0.2936, 0.3091, 0.3340, 0.3491}, {0.4704, 0.4957, 0.4831, 0.3893, 0.1809, 0.0563}}}));
  const Project project(grid(5, 20, 10, 1.1, "hex20"), consolidating(poisson, R"(
    [supports]
    x = { on = { x = 0 }, fix = "ux" }
    y = { on = "soil", fix = "uy" }
    z = { on = { z = 0 }, fix = "uz" }
    [loads]
    load = { on = { z = 1, x = [0, 1] }, pressure = 100 }
    [probes]
    top = { at = [0, 0.05, 1] }
    base = { at = [0, 0.05, 0] })"));
  const Json analyses = project.solve();
  const std::string name = fmt::format("Strip of Gibson, Schiffman and Pu, nu = {:g}", poisson);
  verifyInTime(name + ": settlement", "20 x 10 hex20", analyses, "probes.top.displacement.2",
               -100 / shearModulusOf(poisson), settlements);
  verifyInTime(name + ": pressure", "20 x 10 hex20", analyses, "probes.base.pore_pressure", 100, pressures);
}

}  // namespace kingpost::test
