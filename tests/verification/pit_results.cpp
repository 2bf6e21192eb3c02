#include <cmath>

#include "materials/earth_pressure.hpp"
#include "solver/checks/concrete.hpp"
#include "solver/results/building_damage.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/pits.hpp"
#include "tests/support/shaking.hpp"

namespace kingpost::test {
namespace {

constexpr double pipeArea = pi * 0.29 * 0.01;
constexpr const char* roughWall = "\n[interfaces.wall]\nc = 1e4";

}  // namespace

TEST_CASE("The limits of earth pressure are Rankine's on a smooth wall, and Eurocode 7's on a rough one") {
  const Strength sand{10, 30 * degree};
  CHECK(EarthPressure(sand).active(100) == Approx(100.0 / 3 - 20 / std::sqrt(3)));
  CHECK(EarthPressure(sand).passive(100) == Approx(300 + 20 * std::sqrt(3)));
  // With delta = phi, Kp = (1 + sin phi) exp((pi / 2 + phi) tan phi).
  CHECK(EarthPressure({0, 30 * degree}, unlimited).passive(1) == Approx(1.5 * std::exp(2 * pi / 3 / std::sqrt(3))));
  CHECK(EarthPressure({10, 0}, 0, 10).passive(0) == Approx(10 + 5 * pi));
  CHECK(EarthPressure({10, 0}).active(5) == 0);
}

TEST_CASE("The pressures on a wall start at rest, and balance its shear") {
  const bool hasInterface = GENERATE(true, false);
  const Pit pit(std::string(pipeStruts) + (hasInterface ? roughWall : ""), "until = \"formation\"\nwater_level = -2");
  const Json stages = pit.solve({"basement.mesh.size=3"}).at("dig.stages");
  const Json start = stages.at("wall.wall_profiles.side_1");
  REQUIRE(start["depth.10"] == 5);
  for (const std::string face : {"back", "front"}) {
    CHECK(start[face + "_water_pressure.10"] == Approx(3 * 9.81));
    CHECK(start[face + "_earth_pressure.10"] == Approx(0.5 * (100 - 3 * 9.81)).epsilon(0.002));
    CHECK(start[face + "_at_rest_pressure.10"] == Approx(0.5 * (100 - 3 * 9.81)).epsilon(0.002));
  }
  const Json dug = stages.at("formation.wall_profiles.side_1");
  CHECK(dug["front_earth_pressure.10"] == 0);
  const auto net = [&](int i) {
    const auto at = [&](const char* column) { return dug[fmt::format("{}_pressure.{}", column, i)]; };
    return at("back_earth") + at("back_water") - at("front_earth") - at("front_water");
  };
  double thrust = 0;
  for (int i = 1; i <= 10; ++i) thrust += (net(i - 1) + net(i)) / 4;
  const double prop = -stages["formation.members.top.0.min_axial_force"] / 4;
  verifyIdentity(
      std::string("Pressures on a propped wall against its shear, ") + (hasInterface ? "interface" : "bonded"), "slice",
      thrust, prop + dug["shear.10"], 0.03);
}

TEST_CASE("A strut takes its preload and its warmth, and its envelope and check name the stage") {
  const Pit pit(pipeStruts, "until = \"raft\"");
  const Json dig = pit.solve({"basement.struts.top.temperature=20"}).at("dig");
  const auto force = [&](const std::string& stage) {
    return -dig["stages." + stage + ".members.top.0.min_axial_force"];
  };
  const auto closing = [&](const std::string& stage) {
    return 2 * dig["stages." + stage + ".wall_profiles.side_1.deflection.2"];
  };
  CHECK(force("install-top") == Approx(200));
  CHECK(force("warm") - force("formation") ==
        Approx(2e8 * pipeArea * (20 * 1.2e-5 + (closing("warm") - closing("formation")) / 12)).epsilon(1e-3));
  CHECK(force("cool") == Approx(force("formation")).epsilon(1e-4));
  CHECK(dig["member_envelopes.top.min_axial_force"] == -force("warm"));
  CHECK(dig.text("member_envelopes.top.min_axial_force_stage") == "warm");
  CHECK(dig.text("member_envelopes.top.members.0.max_axial_force_stage") == "install-top");
  CHECK(dig["stages.raft.max_heave"] == Approx(dig["stages.formation.max_heave"]).epsilon(1e-3));

  // AISC 360-16, E3-2, over its 12 m.
  const double euler = pi * pi * 2e8 * pi / 64 * (std::pow(0.3, 4) - std::pow(0.28, 4)) / 144;
  REQUIRE(3e5 * pipeArea / euler < 2.25);
  const Json strut = checkNamed(dig, "top: axial force and bending");
  CHECK(strut["value"] ==
        Approx(1.6 * force("warm") / (0.9 * std::pow(0.658, 3e5 * pipeArea / euler) * 3e5 * pipeArea)));
  CHECK(strut.text("stage") == "warm");
  CHECK_THAT(pit.read("out/dig.checks.csv"), Contains("not checked") && Contains("unbraced over 12 and 12 m"));
  CHECK_THAT(pit.read("out/report.html"), Contains("Against hand methods") && Contains("Pressures on"));
}

TEST_CASE("The checks say that large elements miss the shear beside a strut, which a slice spreads along its wall") {
  const Pit pit(pipeStruts);
  const std::string missed = "shear right beside a strut";
  pit.solve();
  CHECK_THAT(pit.read("out/dig.checks.csv"), !Contains(missed));
  pit.makeWhole();
  pit.solve({"basement.plan.length=12"});
  CHECK_THAT(pit.read("out/dig.checks.csv"), Contains(missed));
}

TEST_CASE("Anchors, posts, piles and the wall are held to their rules") {
  const Pit pit(R"(
    anchors = [{ name = "row", depth = 1, spacing = 2, dip = 20, free_length = 6, grout_length = 5, material = "steel", area = 1e-3, skin_resistance = 100, prestress = 150 }]
    slabs = { material = "concrete", thickness = 0.3, connection = "pinned" }
    posts = { material = "steel", spacing = 6, section = { shape = "pipe", diameter = 0.3, thickness = 0.01 } }
    piles = { material = "concrete", toe = 12, section = { shape = "circle", diameter = 0.8 }, skin_resistance = 100, tip_resistance = 400 }
    tower = { weight = 3000 })",
                "deflection_limit = 1e-4\ndesign = { load_factor = 1.5 }");
  const Json dig = pit.solve().at("dig");
  CHECK(dig["stages.install-row.members.row.0.max_axial_force"] == Approx(150));
  CHECK(checkNamed(dig, "row: tendon")["limit"] == Approx(200));
  CHECK(checkNamed(dig, "row: tendon")["value"] == Approx(dig["member_envelopes.row.max_axial_force"]));
  CHECK(checkNamed(dig, "row_grout: pull-out")["limit"] == Approx(250));
  CHECK(checkNamed(dig, "piles: compression")["limit"] == Approx((6 * 100 + 400) / 2.5));
  CHECK(checkNamed(dig, "piles: tension")["limit"] == Approx(200));
  CHECK_THAT(pit.read("out/dig.checks.csv"), Contains("tension while the post is buried"));
  CHECK_THAT(checkNamed(dig, "posts: axial force and bending").text("note"), Contains("unbraced over 5 and 5 m"));
  CHECK(checkNamed(dig, "wall: deflection")["value"] > 1e-4);
  // The tower stands on the post, and does not punch the weightless slab.
  CHECK(checkNamed(dig, "slabs: punching")["value"] < 300);
  CHECK(dig["failed_checks"] >= 1);
  CHECK(checkNamed(dig, "wall: vertical reinforcement, front face")["value"] ==
        Approx(ConcreteStrip{25e3, 420e3, 0.5}.steelFor(1.5 * dig["member_envelopes.wall.max_vertical_moment"]))
            .epsilon(0.02));
  // The post stands 6 m clear of the formation, and its head is free.
  CHECK_THAT(
      checkNamed(pit.solve({"analyses.dig.until=formation", "materials.steel.unit_weight=78", "materials.sand.E=5e9"})
                     .at("dig"),
                 "posts: axial force and bending")
          .text("stage"),
      Contains("formation"));
  CHECK_THAT(pit.read("out/dig.checks.csv"), Contains("unbraced over 16 and 16 m"));
}

TEST_CASE("A slice braces and spreads a strut as the whole pit does") {
  const Pit pit(R"(
    struts = [{ name = "top", depth = 1, at = [[[4, 0], [4, 12]], [[12, 0], [12, 12]], [[20, 0], [20, 12]]], material = "steel", preload = 800, section = { shape = "pipe", diameter = 0.3, thickness = 0.01 } }]
    posts = { material = "steel", at = [[12, 6]], section = { shape = "circle", diameter = 0.3 } }
    piles = { material = "concrete", toe = 12, section = { shape = "circle", diameter = 0.8 } })",
                "until = \"install-top\"");
  const auto noteOf = [](const Json& dig) { return checkNamed(dig, "top: axial force and bending").text("note"); };
  CHECK_THAT(noteOf(pit.solve().at("dig")), Contains("over 6 and 12 m"));
  const Json beside = pit.solve({"basement.posts.at=[[9, 6]]"}).at("dig");
  CHECK_THAT(noteOf(beside), Contains("over 12 and 12 m"));
  const std::string key = "stages.install-top.parts.wall.max_moment";
  CHECK(beside[key] == Approx(pit.solve({"basement.posts.at=[[9, 6]]", "basement.struts.top.at=[[[12, 0], [12, 12]]]",
                                         "basement.struts.top.preload=1200"})["dig." + key]));
}

TEST_CASE("A strip of concrete has the strengths of ACI 318-19") {
  const ConcreteStrip strip{25e3, 420e3, 0.5};
  // 2000 mm2 give a block of 39.53 mm.
  CHECK(strip.steelFor(0.9 * 840 * (0.5 - 0.03953 / 2)) == Approx(0.002).epsilon(1e-4));
  CHECK(strip.mostSteel() == Approx(0.85 * 25 * 0.85 * 0.5 * 3 / 8.1 / 420));
  CHECK(strip.shearStrength(0.008, 0) == Approx(0.75 * 0.66 * std::sqrt(2.0 / 3) * 0.2 * 5000 * 0.5));
  CHECK(strip.shearStrength(0.008, 0.002) == Approx(0.75 * (850 + 840) * 0.5));
  CHECK(strip.punchingStrength({0.4, 0.4}) == Approx(0.75 * 0.33 * std::sqrt(2.0 / 3) * 5000 * 3.6 * 0.5));
}

TEST_CASE("A building's strain is that of a deep beam") {
  CHECK(beamStrain(20, 10, -0.01, 3e-4) == Approx(0.09122e-2).epsilon(1e-4));
  CHECK(beamStrain(20, 10, 0.01, 3e-4) == Approx(0.10595e-2).epsilon(1e-4));
  CHECK(damageCategory(0.10595e-2) == 2);
  // A whole sine sags in its first half and hogs in its second, and a tilt adds nothing.
  const Vector x = Vector::LinSpaced(41, 0, 40);
  const Vector settlements = 0.01 * (pi / 20 * x).array().sin() + 0.002 * x.array();
  CHECK(wallStrain(40, 10, settlements, 3e-4 * x) == Approx(0.10595e-2).epsilon(0.03));
}

TEST_CASE("A neighbour has settled before the dig, and then follows the trough") {
  const Pit pit(
      std::string(pipeStruts) +
      R"(neighbours = [{ name = "house", plan = [[6, -12], [18, -12], [18, -3], [6, -3]], height = 6, pressure = 50 }])");
  const Json dig = pit.solve().at("dig");
  CHECK(dig["stages.wall.neighbours.house.max_settlement"] == Approx(0).margin(1e-8));
  CHECK(dig["stages.wall.loads.house.force.2"] == Approx(-450));
  const Json end = dig.at("stages.formation");
  CHECK(end["neighbours.house.tilt"] ==
        Approx(std::abs(end["troughs.side_1.settlement.8"] - end["troughs.side_1.settlement.32"]) / 9).epsilon(0.01));
  CHECK(dig["neighbours.house.tensile_strain"] >= end["neighbours.house.tensile_strain"]);
  const Json reset = pit.solve({R"(analyses.dig.stages=[{ name = "formation", reset_displacements = true }])"});
  CHECK(reset["dig.stages.formation.neighbours.house.tilt"] == Approx(end["neighbours.house.tilt"]));
}

TEST_CASE("A slab of solids has the moment and the shear of statics") {
  const std::string type = GENERATE("hex20", "tet10", "prism15");
  const Project project(block(type, {8, 1, 0.5}, {32, 1, 2}), orderOf(type) + R"(
    [materials]
    concrete = { E = 3e7, nu = 0, unit_weight = 20 }
    [parts]
    block = { material = "concrete", plate = true }
    [supports]
    left = { on = { x = 0 }, fix = "all" }
    [loads]
    dead = { self_weight = true })" + staticAnalysis("dead"));
  const Json plate = project.solve().at("static.plates.block");
  verifyIdentity("Cantilever slab of " + type + ": moment from its stresses", "32 x 1 x 2", plate["min_moment"], -320,
                 0.02);
  int atMiddle = 0;
  for (const std::string& row : split(project.read("out/static.plates.csv"), '\n')) {
    const Names cells = split(row, ',');
    if (cells.size() < 9 || parseNumber(cells[1]).value_or(0) != Approx(4)) continue;
    CHECK(parseNumber(cells[8]).value() == Approx(40).epsilon(0.1));
    ++atMiddle;
  }
  CHECK(atMiddle == 2);
  CHECK(!plate.has("max_contact_pressure"));
}

TEST_CASE("A pinned raft spans between its walls, and the water presses under it") {
  const Pit pit(std::string(pipeStruts) + R"(
    [supports]
    wall = { on = "wall", fix = "uz" }
    [loads]
    stock = { on = "floors", traction = [0, 0, -10] })",
                R"(stages = [{ name = "stock", after = "raft", loads = "stock" }])");
  // The soil is too soft to carry much.
  const Json raft =
      pit.solve({"basement.raft.connection=pinned", "materials.sand.E=0.5 MPa"}).at("dig.stages.stock.plates.raft");
  CHECK(raft["max_moment"] == Approx(10 * 144 / 8).epsilon(0.03));
  CHECK(raft["min_moment"] > -5);
  // In a slice, nothing varies along a section.
  CHECK(pit.json()["analyses.dig.stages.stock.design_forces.raft.max_moment"] ==
        Approx(raft["max_moment"]).epsilon(0.005));
  REQUIRE(pit.run({"analyses.dig.water_level=-4"}).code == 0);
  CHECK(parseNumber(split(split(pit.read("out/dig.recovery.plates.csv"), '\n')[5], ',')[11]).value() ==
        Approx(2 * 9.81));
}

TEST_CASE("The wall's shear is the slope of its moment beside a pinned slab and a raft") {
  const Pit pit(
      std::string(pipeStruts) + R"(slabs = { material = "concrete", thickness = 0.3, connection = "pinned" })",
      "water_level = 0");
  const Json wall =
      pit.solve({"basement.levels=[2.5, 5]", "basement.mesh.size=4"}).at("dig.stages.recovery.wall_profiles.side_1");
  const std::vector<double> moments = wall.list("moment");
  const std::vector<double> shears = wall.list("shear");
  // Just below the slab, just above the raft, and just below it.
  for (const int i : {6, 9, 13}) CHECK(shears[i] == Approx(moments[i - 1] - moments[i + 1]).margin(8));
}

TEST_CASE("The design shear of a wall is that of its wall line, in a slice and beside the raft of a whole pit") {
  const Pit pit("", "water_level = 0");
  const bool isWhole = GENERATE(false, true);
  if (isWhole) pit.makeWhole();
  const Json dig = pit.solve({isWhole ? "basement.mesh.size=9" : "basement.mesh.size=4"}).at("dig");
  for (const std::string stage : {"formation", "recovery"}) {
    const std::vector<double> shears = dig.list("stages." + stage + ".wall_profiles.side_1.shear");
    const std::vector<double> depths = dig.list("stages." + stage + ".wall_profiles.side_1.depth");
    double greatest = 0;
    for (int i = 0; i < sizeOf(shears); ++i) {
      if (stage == "formation" || depths[i] <= 5 || depths[i] >= 6) greatest = std::max(greatest, std::abs(shears[i]));
    }
    const double design = dig["stages." + stage + ".design_forces.wall.max_shear"];
    CHECK(design > 0.97 * greatest);
    if (!isWhole) CHECK(design < 1.03 * greatest);
  }
}

TEST_CASE("The shear of a wall beside a raft is the same in a slow time history as in a spectrum analysis") {
  const Pit pit(std::string(pipeStruts) + R"(
    [records.ground]
    file = "record.csv"
    [spectra.level]
    points = [[0, 0.1], [10, 0.1]])",
                R"(until = "raft"
    [[analyses]]
    name = "shake"
    type = "time-history"
    from = "dig"
    linear = true
    record = "ground"
    direction = "y"
    [[analyses]]
    name = "quake"
    type = "response-spectrum"
    from = "dig"
    spectrum = "level"
    direction = "y"
    basis = "ritz"
    modes = 1)");
  writeRecord(pit, 1, 20, [](double time) { return 0.05 * (1 - std::cos(pi * time / 20)); });
  const Json both = pit.solve();
  // One Ritz vector has the static shape, so only the size differs.
  const auto shape = [&](const std::string& analysis, int row) {
    const Json wall = both.at(analysis + ".wall_profiles.side_1");
    return wall.list("shear").at(row) / wall["deflection.0"];
  };
  for (const int row : {9, 10, 12, 13}) CHECK(shape("shake", row) == Approx(shape("quake", row)).epsilon(0.05));
}

TEST_CASE("The deflection is checked anywhere on the wall, and pressures do not swing along an element") {
  const Pit pit(std::string(pipeStruts) + R"(
    surcharges = [{ name = "heap", plan = [[0, -6], [8, -6], [8, 0], [0, 0]], pressure = 300 }]
    [walls]
    heap = { part = "wall", top = [5, 0, 0], height = 10, towards = "y" }
    near = { part = "wall", top = [12.1, 12, 0], height = 10, towards = [0, -1, 0] }
    far = { part = "wall", top = [12.9, 12, 0], height = 10, towards = [0, -1, 0] })",
                "until = \"wall\"\ndeflection_limit = 1");
  pit.makeWhole();
  const Json dig = pit.solve({"basement.mesh.size=10"}).at("dig");
  const Json walls = dig.at("stages.wall.wall_profiles");
  CHECK(walls["near.back_earth_pressure.5"] == Approx(walls["far.back_earth_pressure.5"]));
  pit.edit("heap = { part", "# heap = { part");
  const double checked = checkNamed(pit.solve({"basement.mesh.size=10"}).at("dig"), "wall: deflection")["value"];
  REQUIRE(std::abs(walls["heap.deflection.0"]) > 1.1 * std::abs(walls["side_1.deflection.0"]));
  CHECK(checked >= 0.99 * std::abs(walls["heap.deflection.0"]));
}

TEST_CASE("Panels are weak along the wall, and a hinged corner passes no moment") {
  // Two leaves of 4 m meet at a right angle. The far edges are fixed, and one leaf is under pressure.
  const Project project(R"(
    Point(1) = {0, 0, 0}; Point(2) = {4, 0, 0}; Point(3) = {4, 4, 0}; Line(1) = {1, 2}; Line(2) = {2, 3};
    Transfinite Curve{1, 2} = 9; Extrude{0, 0, 1}{ Curve{1, 2}; Layers{1}; Recombine; }
    Physical Surface("wall") = Surface{:};)",
                        R"(
    [materials]
    concrete = { E = 3e7, nu = 0, unit_weight = 0 }
    [parts]
    wall = { material = "concrete", thickness = 0.05, corners = "hinged", horizontal_factor = 0.25 }
    [supports]
    one = { on = { x = 0 }, fix = "all" }
    other = { on = { y = 4 }, fix = "all" }
    [loads]
    push = { on = { y = 0 }, traction = [0, 0.1, 0] }
    [probes]
    middle = { at = [2, 0, 0.5] })" +
                            staticAnalysis("push"));
  const Json hinged = project.solve().at("static");
  verify("Propped panel with a hinged corner: moment", "8 quad8", hinged["parts.wall.max_moment"], 0.1 * 16 / 8, 0.01);
  verify("Propped panel with a hinged corner: deflection", "8 quad8", hinged["probes.middle.displacement.1"],
         0.1 * 256 / (192 * 0.25 * 3e7 * std::pow(0.05, 3) / 12), 0.01);
  CHECK(project.solve({"parts.wall.corners=rigid"})["static.parts.wall.max_moment"] ==
        Approx(0.1 * 16 * 5 / 48).epsilon(0.01));
}

}  // namespace kingpost::test
