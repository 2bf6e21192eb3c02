#include <fmt/core.h>

#include <cmath>

#include "tests/support/meshes.hpp"
#include "tests/support/project.hpp"
#include "tests/support/slices.hpp"

namespace kingpost::test {
namespace {

/// Four storeys of 20 by 20 m on a 5 m grid.
constexpr const char* frameBuilding = R"(
[materials]
concrete = { fc = "30 MPa", nu = 0.2, unit_weight = 24 }
[building]
x = [0, 5, 10, 15, 20]
y = [0, 5, 10, 15, 20]
storeys = { count = 4, height = 3 }
mesh_size = 2.5
floors.slab = { material = "concrete", thickness = 0.2, dead = 1, live = 2 }
columns.posts = { material = "concrete", section = { shape = "rectangle", width = 0.5, depth = 0.5 } }
beams.girders = { material = "concrete", section = { shape = "rectangle", width = 0.3, depth = 0.6 } }
[spectra]
site = { code = "asce-7", sds = 1, sd1 = 0.6, s1 = 0.5, tl = 8, risk_category = "II" }
[[analyses]]
name = "code"
type = "seismic-check"
spectrum = "site"
system = "concrete-moment-frame"
R = 8
Cd = 5.5
Omega0 = 3
modes = 12
)";

Json checkBuilding(const Names& settings, const std::string& more = "") {
  const Project project;
  project.write("case.toml", frameBuilding + more);
  return project.solve(settings);
}

std::string floors(const std::string& keys, const std::string& upper = "") {
  const char* slab = R"(material = "concrete", thickness = 0.2)";
  return fmt::format("building.floors={{ slab = {{ {}, {} }}{} }}", slab, keys,
                     upper.empty() ? "" : fmt::format(", upper = {{ {}, {} }}", slab, upper));
}

std::string walls(const std::string& lower, const std::string& upper) {
  return fmt::format(
      R"(building.walls={{ low = {{ material = "concrete", thickness = 0.2, storeys = [1, 2], lines = {} }}, )"
      R"(high = {{ material = "concrete", thickness = 0.2, storeys = [3, 4], lines = {} }} }})",
      lower, upper);
}

/// A shear building of two storeys in Gmsh, with rigid floors of 100 t on columns at the corners.
Project shearBuilding(double lowerStiffness, double halfWidth, double turn = 0) {
  const auto column = [](const char* name, double stiffness) {
    return fmt::format(
               R"({0} = {{ material = "m", section = {{ shape = "general", area = 1e3, iy = {1}, iz = {1}, j = 1e-9 }} }})",
               name, stiffness * 27 / 48 / 1e7) +
           "\n";
  };
  return {fmt::format(R"(For k In {{0:2}}
      For i In {{0:3}}
        Point(10 * k + i + 1) = {{{0} * Sqrt(2) * Cos((2 * i + 1) * Pi / 4 + {1}), {0} * Sqrt(2) * Sin((2 * i + 1) * Pi / 4 + {1}), 3 * k}};
        If (k > 0)
          Line(10 * k + i + 1) = {{10 * k + i - 9, 10 * k + i + 1}};
        EndIf
      EndFor
    EndFor
    Line(31) = {{11, 12}}; Physical Curve("tie") = {{31}};
    Transfinite Curve{{:}} = 2; Physical Curve("lower") = {{11:14}}; Physical Curve("upper") = {{21:24}};)",
                      halfWidth, turn),
          "order = 1\n[parts]\n" + column("lower", lowerStiffness) + column("upper", 1e5) + column("tie", 1) + R"(
    [materials]
    m = { E = 1e7, nu = 0, density = 0 }
    [supports]
    base = { on = { z = 0 }, fix = "all" }
    stiff_beams = { on = { z = [3, 6] }, fix = ["rx", "ry"] }
    [rigid_floors]
    first = { on = { z = 3 } }
    roof = { on = { z = 6 } }
    [masses]
    floors = { on = { z = [3, 6] }, mass = 25 }
    [loads]
    dead = { self_weight = true })" +
              replaced(std::string(frameBuilding).substr(std::string(frameBuilding).find("\n[spectra]")), "modes = 12",
                       "modes = 6\nbasis = \"eigen\"\nlevels = [0, 3, 6]")};
}

/// A steel post of 4 m in so many curves, with 20 t on its head.
Project steelPost(int curves) {
  const std::string analysis = std::string(frameBuilding).substr(std::string(frameBuilding).find("\n[spectra]"));
  return {fmt::format(R"(Point(1) = {{0, 0, 0}};
      For i In {{1:{0}}}
        Point(i + 1) = {{0, 0, 4 * i / {0}}}; Line(i) = {{i, i + 1}};
      EndFor
      Transfinite Curve{{:}} = 1 + 4 / {0}; Physical Curve("post") = {{1:{0}}};)",
                      curves),
          "order = 1\n" +
              replaced(analysis, "modes = 12", "modes = 3\nbasis = \"eigen\"\nlevels = [0, 4]\ndirection = \"x\"") + R"(
    [materials]
    steel = { E = "200 GPa", nu = 0.3, density = 0, fy = "345 MPa" }
    [parts]
    post = { material = "steel", section = { shape = "pipe", diameter = 0.3, thickness = 0.01 } }
    [supports]
    base = { on = { z = 0 }, fix = "all" }
    [masses]
    head = { on = { z = 4 }, mass = 20 }
    [loads]
    dead = { self_weight = true }
    live = { on = { z = 4 }, force = [0, 0, -300] }
    uplift = { on = { z = 4 }, force = [0, 0, 50] }
    push = { on = { z = 4 }, force = [10, 0, 0] })"};
}

}  // namespace

TEST_CASE("A shear building of a user's own mesh has its storey values", "[B][quick]") {
  const Json code = shearBuilding(1e5, 5).solve().at("code");
  verify("Two-storey shear building: period", code["x.period"], 2 * M_PI / std::sqrt(1e3 * 0.381966), 1e-4);
  verify("Two-storey shear building: storey stiffness", code["storeys_x.stiffness.1"], 1e5, 1e-4);
  CHECK(code["x.static_base_shear"] == Approx(1962.0 / 8));
  // The two-storey example of the spectrum tests, at Sa = g / 8 but for the second mode, which is on the ramp's end.
  verify("Two-storey shear building: upper drift", code["storeys_x.drift.1"], 5.5 * 1.93724e-3 * 0.61 * 9.81 / 8, 1e-3);
  CHECK(code["storeys_x.shear.0"] == Approx(1962.0 / 8));
  CHECK(code["storeys_x.stability.0"] == Approx(1962 / 3e5).epsilon(1e-4));
  CHECK(code["storeys_x.drift_limit.0"] == Approx(0.06 / 1.3));
  // An eccentricity e on corner columns at +-a turns the edges by e / (2 a) of the drift.
  CHECK(code["storeys_y.edge_ratio.0"] == Approx(1.05).epsilon(1e-4));
  CHECK(code.text("checks.irregularity_h2.building.verdict") == "not checked");
  CHECK(code.text("checks.irregularity_v5a.building.verdict") == "not checked");
}

TEST_CASE("Each irregularity is found just beyond its limit, and not just within it") {
  const auto both = [](const std::string& type, const Json& has, const Json& lacks) {
    INFO(type << ": " << has["code.checks.irregularity_" + type + ".building.demand"] << " and "
              << lacks["code.checks.irregularity_" + type + ".building.demand"]);
    CHECK(has.text("code.checks.irregularity_" + type + ".building.verdict") == "irregular");
    CHECK(lacks.text("code.checks.irregularity_" + type + ".building.verdict") == "regular");
  };
  both("v1a", shearBuilding(0.69e5, 5).solve(), shearBuilding(0.71e5, 5).solve());
  both("v1b", shearBuilding(0.59e5, 5).solve(), shearBuilding(0.61e5, 5).solve());
  both("h5", shearBuilding(1e5, 5, 0.03).solve(), shearBuilding(1e5, 5, 0.01).solve());
  const Project plain = shearBuilding(1e5, 5);
  const auto weak = [&](int strength) {
    return plain.solve({fmt::format("analyses.code.storey_strengths={{ x = [{}, 100], y = [100, 100] }}", strength)});
  };
  both("v5a", weak(79), weak(81));
  both("v5b", weak(64), weak(66));
  const auto masses = [&](double first, double side) {
    return plain.solve(
        {fmt::format("masses={{ first = {{ on = {{ z = 3 }}, mass = {} }}, roof = {{ on = {{ z = 6 }}, mass = 25 }}, "
                     "side = {{ on = {{ x = 5, z = [3, 6] }}, mass = {} }} }}",
                     first, side)});
  };
  both("v2", masses(25 / 1.52, 0), masses(25 / 1.48, 0));
  // Extra mass m on one side puts the centre 5 m / (50 + m) off, and the ratio is 1.05 and a tenth of that.
  both("h1a", masses(25, 22.5), masses(25, 20.5));
  both("h1b", masses(25, 120), masses(25, 113));

  const auto notched = [](double by) {
    return checkBuilding(
        {floors(fmt::format("extent = [{{ x = [0, 20], y = [0, {0}] }}, {{ x = [0, {0}], y = [0, 20] }}]", 20 - by))});
  };
  both("h2", notched(3.1), notched(2.9));
  const auto pierced = [](double to) {
    return checkBuilding({floors(fmt::format("openings = {{ x = [2, 18], y = [2, {}] }}", to))});
  };
  both("h3", pierced(14.7), pierced(14.3));
  const auto setBack = [](double to) {
    return checkBuilding(
        {fmt::format("building.x=[0, 5, 10, {}, 20]", to),
         floors("storeys = [1, 2]", fmt::format("storeys = [3, 4], extent = {{ x = [0, {}], y = [0, 20] }}", to))});
  };
  both("v3", setBack(15.2), setBack(15.6));
  const Json stacked = checkBuilding({walls("[[[5, 5], [10, 5]]]", "[[[5, 5], [10, 5]]]")});
  both("h4", checkBuilding({walls("[[[5, 5], [10, 5]]]", "[[[5, 5.5], [10, 5.5]]]")}), stacked);
  both("v4", checkBuilding({walls("[[[5, 5], [10, 5]]]", "[[[5.5, 5], [10.5, 5]]]")}), stacked);
}

TEST_CASE("A steel post is checked by the direct analysis method", "[quick]") {
  const Project project = steelPost(1);
  const Json code = project.solve().at("code");
  const double load = 1.4 * 196.2 + 300;
  const double stiffness = code["storeys_x.stiffness.0"];
  const double b2 = 1 / (1 - load / (0.85 * 0.8 * stiffness * 4));
  const double moment = 4 * b2 * (1.3 * code["storeys_x.shear.0"] + 0.001 * load);
  CHECK(code["factored.post.moment"] == Approx(moment));
  CHECK(code.text("checks.direction.y.verdict") == "not checked");
  const std::string ratio = "code.checks.steel_interaction.post.demand";
  CHECK(steelPost(4).solve()[ratio] == Approx(project.solve()[ratio]));

  // Earth pressure that sways the post grows by B2 too, and one that lightens it has the factor 0.9.
  CHECK(project.solve({"analyses.code.earth=push"})["code.factored.post.moment"] == Approx(moment + 4 * b2 * 16));
  CHECK(project.solve({"analyses.code.earth=uplift"})["code.factored.post.axial_force"] ==
        Approx(1.2 * 196.2 + 1.6 * 300 - 0.9 * 50));
  CHECK(project.solve({"analyses.code.base_shear_share=0.6", "parts.post.section.diameter=0.2"})
            .text("code.checks.base_shear.x.verdict") == "fail");
}

TEST_CASE("A section is welded unless the case says that it is rolled") {
  const auto ratio = [](const char* more) {
    return steelPost(1).solve({fmt::format(
        R"(parts.post.section={{ shape = "i", depth = 0.7, width = 0.4, web_thickness = 0.008, flange_thickness = 0.01{} }})",
        more)})["code.checks.steel_interaction.post.demand"];
  };
  CHECK(ratio("") > ratio(", rolled = true"));
}

TEST_CASE("What carries a wall that stops, and the floor that takes its shear, have the overstrength") {
  const Project project;
  project.write("case.toml", frameBuilding + std::string(R"([diaphragms]
    floor = { part = "slab", from = [0, 10, 6], to = [20, 10, 6] })"));
  // The shears of the beam and a column under the upper wall, of the floor, and of a beam elsewhere.
  const auto shears = [&](const char* lower, double meshSize, double omega) {
    const Json results =
        project.solve({walls(lower, "[[[5, 5], [10, 5]]]"), fmt::format("building.mesh_size={}", meshSize),
                       fmt::format("analyses.code.Omega0={}", omega)});
    const std::string table = project.read("out/code.members.csv");
    const auto of = [&](const char* row) { return std::stod(split(table.substr(table.find(row), 200), ',').at(6)); };
    return std::vector{of("girders,7.5,5,6,"), of("posts,5,5,1.5,"), results["code.diaphragms.floor.shear"],
                       of("girders,12.5,5,6,")};
  };
  const char* stacked = "[[[5, 5], [10, 5]]]";
  CHECK_THAT(shears(stacked, 2.5, 3), Catch::Matchers::Approx(shears(stacked, 2.5, 1.3)));
  // On the coarser mesh the wall has no node but the heads of two columns.
  for (const double meshSize : {2.5, 5.0}) {
    const std::vector<double> high = shears("[[[5, 15], [10, 15]]]", meshSize, 3);
    const std::vector<double> low = shears("[[[5, 15], [10, 15]]]", meshSize, 1.3);
    for (int k = 0; k < 3; ++k) CHECK(high[k] > 1.1 * low[k]);
    CHECK(high[3] == Approx(low[3]));
  }
}

TEST_CASE("A design category forbids some irregularities") {
  const Project plain = shearBuilding(1e5, 5);
  const auto verdict = [&](const Names& settings) {
    return plain.solve(settings).text("code.checks.forbidden_irregularities.building.verdict");
  };
  const std::string weak = "analyses.code.storey_strengths={ x = [70, 100], y = [100, 100] }";
  CHECK(verdict({}) == "not checked");
  CHECK(verdict({weak}) == "pass");
  CHECK(verdict({weak, "spectra.site.s1=0.8"}) == "fail");
  const Json twisted = plain.solve({"masses.side={ on = { x = 5, z = [3, 6] }, mass = 120 }", "analyses.code.rho=1"});
  CHECK(twisted.text("code.checks.redundancy.building.verdict") == "fail");
}

TEST_CASE("Cuts balance what lies beyond them", "[B]") {
  const Json results = checkBuilding({}, R"(
    [[analyses]]
    name = "quake"
    type = "response-spectrum"
    spectrum = "site"
    direction = "x"
    modes = 6
    [cuts]
    foot = { at = [10, 10, 0.001], normal = [0, 0, -1] }
    third = { at = [0, 0, 9], normal = [0, 0, -1] }
    [diaphragms]
    roof = { part = "slab", from = [10, 0, 12], to = [10, 20, 12] })" +
                                             staticAnalysis("dead"));
  const double storey = 400 * 5.8 + 24 * (200 * 0.18 + 25 * 3 * 0.25);
  verifyIdentity("Cut through a building: weight above it", "beams and quad4", results["static.cuts.third.force.2"],
                 storey, 1e-9);
  CHECK(results["static.cuts.third.moment.0"] == Approx(10 * storey).epsilon(1e-9));
  CHECK(results["static.cuts.foot.force.2"] == Approx(4 * storey).epsilon(1e-9));
  CHECK(results["quake.cuts.foot.force.0"] == Approx(results["quake.base_shear.0"]).epsilon(1e-6));
  CHECK(results["code.weight"] == Approx(4 * storey - 24 * 25 * 1.5 * 0.25));
  CHECK(results["code.diaphragms.roof.chord_force"] > 0);
  for (const auto& [analysis, phi] : {std::pair("code", 0.6), {"quake", 0.6}, {"static", 0.75}})
    CHECK(results.at(analysis)["checks.diaphragm_crushing.roof.limit"] == Approx(phi * 4 * 660 * std::sqrt(30)));

  for (const std::string type : {"tet10", "hex8"}) {
    const Project project(block(type, {1, 1, 4}, {2, 2, 4}), orderOf(type) + R"(
      [materials]
      m = { E = 1e6, nu = 0.3, unit_weight = 20 }
      [parts]
      block = { material = "m" }
      [boundary]
      base = "fixed"
      [loads]
      wind = { on = { x = 0 }, pressure = 3 }
      [cuts]
      middle = { at = [0.5, 0.5, 1], normal = [0, 0, -1] })" + stagedAnalysis(unstressed, "loads = \"wind\""));
    const Json cut = project.solve().at("dig.stages.one.cuts.middle");
    CHECK_THAT(cut.list("force"), Catch::Matchers::Approx(std::vector{-9.0, 0.0, 60.0}).margin(1e-7));
    CHECK_THAT(cut.list("moment"), Catch::Matchers::Approx(std::vector{0.0, -13.5, 0.0}).margin(1e-7));
  }
}

TEST_CASE("A simply supported diaphragm has the chord force of a beam", "[B][quick]") {
  const Project project(plate("quad4", 40, 10, 16, 4), orderOf("quad4") + R"(
    [materials]
    m = { fc = "25 MPa", nu = 0.2 }
    [parts]
    shell = { material = "m", thickness = 0.2 }
    [supports]
    flat = { on = { z = 0 }, fix = ["uz", "rx", "ry"] }
    left = { on = { x = 0 }, fix = "uy" }
    right = { on = { x = 40 }, fix = "uy" }
    pin = { on = { x = 0, y = 5 }, fix = "ux" }
    [loads]
    quake = { on = "shell", traction = [0, 5, 0] }
    [diaphragms]
    middle = { part = "shell", from = [20, 0, 0], to = [20, 10, 0], chord_distance = 9 }
    end = { part = "shell", kind = "wall", from = [0, 10, 0], to = [0, 0, 0], bar = "10 mm" }
    edge = { part = "shell", kind = "collector", from = [20, 0, 0], to = [20, 5, 0] })" +
                                                           staticAnalysis("quake"));
  const Json result = project.solve().at("static");
  verify("Simply supported diaphragm: chord force", result["diaphragms.middle.chord_force"], 50.0 * 40 * 40 / (8 * 9),
         1e-9);
  CHECK(result["diaphragms.middle.chord_steel"] == Approx(1e4 / 9 / (0.9 * 420e3)));
  CHECK(result["checks.diaphragm_shear.middle.limit"] == Approx(0.75 * 2 * (850 + 1050)));
  CHECK(project.solve({"diaphragms.middle.phi_shear=0.6"})["static.checks.diaphragm_shear.middle.limit"] ==
        Approx(0.6 * 2 * (850 + 1050)));
  CHECK(result["diaphragms.end.friction_steel"] == Approx(1000 / (0.75 * 420e3)));
  // Half of a linear stress: 3 M / (2 d).
  CHECK(result["diaphragms.edge.collector_force"] == Approx(1500).epsilon(0.02));
  CHECK_THAT(project.refusal(2, {"rigid_floors={ all = { on = { z = 0 } } }"}), Contains("rigid floor"));
}

TEST_CASE("A building on a rigid basement has its fixed-base period") {
  const std::string basement = R"(
    [basement]
    plan = [[-2, -2], [22, -2], [22, 22], [-2, 22]]
    levels = [3]
    margin = 10
    layers = [{ name = "rock", bottom = 15, E = 1e10, nu = 0.3, unit_weight = 0 }]
    wall = { material = "rigid", thickness = 1, toe = 6 }
    slabs = { material = "rigid", thickness = 1 }
    raft = { material = "rigid", thickness = 1 }
    mesh = { size = 8 }
    [materials.rigid]
    E = 1e12
    nu = 0.2
    unit_weight = 0)";
  const Json fixed = checkBuilding({});
  const Json sunk = checkBuilding({}, basement);
  for (const char* key : {"code.x.period", "code.y.max_drift", "code.x.modal_base_shear"})
    CHECK(sunk[key] == Approx(fixed[key]).epsilon(0.002));
  CHECK(checkBuilding({"basement.layers.rock.E=2e4"}, basement)["code.x.period"] > 1.05 * fixed["code.x.period"]);
}

}  // namespace kingpost::test
