#include "tests/support/project.hpp"
#include "tests/support/slices.hpp"

namespace kingpost::test {
namespace {

/// Half of a pit that is 20 m wide and 5 m deep, in a layer of 20 m. Its wall is at x = 10, and 10 m long.
Project wetPit(const std::string& soil, const std::string& start, const std::string& dig,
               const std::string& rest = "") {
  return {sliceOf(R"(
    DefineConstant[ size = 2 ];
    Point(1) = {0, 0, 0, 3}; Point(2) = {10, 0, 0, size}; Point(3) = {80, 0, 0, 12}; Point(4) = {80, 0, -20, 12};
    Point(5) = {0, 0, -20, 5}; Point(6) = {0, 0, -5, size}; Point(7) = {10, 0, -5, size / 2}; Point(8) = {10, 0, -10, size / 8};
    Point(9) = {10, 0, -20, 5};
    Line(1) = {1, 2}; Line(2) = {2, 7}; Line(3) = {7, 6}; Line(4) = {6, 1}; Line(5) = {7, 8}; Line(6) = {8, 9}; Line(7) = {9, 5};
    Line(8) = {5, 6}; Line(9) = {2, 3}; Line(10) = {3, 4}; Line(11) = {4, 9};
    Curve Loop(1) = {1:4}; Curve Loop(2) = {-3, 5:8}; Curve Loop(3) = {9, 10, 11, -6, -5, -2};
    Plane Surface(1) = {1}; Plane Surface(2) = {2}; Plane Surface(3) = {3};)",
                  "hex20") +
              R"(Physical Volume("dig") = {1}; Physical Volume("plug") = {2};
    Physical Surface("wall") = Surface In BoundingBox{9.9, -1, -10.1, 10.1, 2, 1};
    Physical Surface("raft") = Surface In BoundingBox{-1, -1, -5.1, 10.1, 2, -4.9};)",
          soilInBox + soil + R"(
    nu = 0.3
    unit_weight = 20
    [materials.concrete]
    E = 3e7
    nu = 0.2
    unit_weight = 20
    [parts.wall]
    material = "concrete"
    thickness = 0.5
    [parts.raft]
    material = "concrete"
    thickness = 1
    [troughs]
    behind = { from = [10.1, 0.5, 0], to = [70, 0.5, 0] }
    [probes]
    top = { at = [10, 0.5, 0], part = "wall" }
    inside = { at = [9.99, 0.5, -7] }
    outside = { at = [10.01, 0.5, -7] }
    )" + rest +
              stagedAnalysis("inactive = [\"raft\"]\n" + start, "remove = \"dig\"\n" + dig)};
}

constexpr const char* strongSand = "E = 5e4\nc = 100\nphi = 35\npermeability = 1e-5";
constexpr const char* stiffClay = "E = 2e4\nc = 12\nphi = 25\npermeability = 1e-9\ndrainage = \"undrained\"";

}  // namespace

TEST_CASE("A pit is pumped, and its far side keeps the table", "[C]") {
  const Project project = wetPit(strongSand, "water_level = 0\nflow = \"steady\"", "");
  const Json stage = project.solve().at("dig.stages.one");
  verify("Pumped pit in stages: inflow", "hex20, graded", stage["pit_inflow"], 0.50740 * 1e-5 * 5, 0.02);
  verify("Pumped pit in stages: exit gradient", "hex20, graded", stage["exit_gradient"], 0.06361 * 5, 0.02);
  CHECK(stage["critical_gradient"] == Approx(20 / 9.81 - 1));
  // The wall has no interface, and the head falls on the way round it.
  CHECK(stage["probes.inside.head"] == Approx(-5 + 2 * 0.06361 * 5).margin(0.05));
  CHECK(stage["probes.outside.head"] > -1.5);
  CHECK(stage["probes.inside.pore_pressure"] == Approx(9.81 * (stage["probes.inside.head"] + 7)));
  CHECK(stage["max_drawdown"] > 1);
  CHECK_THAT(project.read("out/report.html"), Contains("The flow net of stage one") && Contains("Uplift factor"));

  // A pumped level is the floor of the same flow net.
  const Json pumped = project.solve(
      {R"(analyses.dig.stages=[{ name = "one", water = { dig = -5 }}, { name = "two", remove = "dig" }])"});
  CHECK(pumped["dig.stages.two.pit_inflow"] == Approx(stage["pit_inflow"]).epsilon(0.005).scale(0));
  const Json lowered = project.solve({R"(analyses.dig.stages.one.water={ plug = -5.6 })"}).at("dig.stages.one");
  CHECK(lowered["exit_gradient"] > lowered["pit_inflow"] / 1e-4);
  CHECK(lowered["exit_gradient"] < 1.6 * lowered["pit_inflow"] / 1e-4);
  CHECK_THAT(project.run({"materials.soil.unit_weight=14"}).err, Contains("may boil"));
}

TEST_CASE("Steady flow without any flow is the given water", "[C]") {
  const Project project = wetPit(strongSand + std::string("\nsaturated_unit_weight = 22"), "water_level = -6.3", "");
  const Json given = project.solve({"mesh.parameters.size=5"}).at("dig.stages.one");
  const Json steady = project.solve({"mesh.parameters.size=5", "analyses.dig.flow=steady"}).at("dig.stages.one");
  for (const char* key : {"probes.inside.pore_pressure", "uplift_factor"})
    CHECK(steady[key] == Approx(given[key]).epsilon(1e-6));
  // The wet part of a distorted brick is integrated to about a thousandth of its volume.
  CHECK(steady["reaction.2"] == Approx(given["reaction.2"]).margin(0.5));
  CHECK(steady["probes.top.displacement.0"] == Approx(given["probes.top.displacement.0"]).epsilon(1e-3).scale(0));
  CHECK(steady["pit_inflow"] == 0);
}

TEST_CASE("A yielding excavation is undrained in a moment, and drained in ages", "[C]") {
  const Project project =
      wetPit(stiffClay, "water_level = -4\nflow = \"steady\"", "", "[interfaces]\nwall = { strength = 0.7 }");
  const auto with = [&](const std::string& setting) {
    return project.solve({"mesh.parameters.size=2.5", "analyses.dig.stages.one." + setting}).at("dig.stages.one");
  };
  const Json undrained = with("drained=false");
  const Json drained = with("drained=true");
  const Json moment = with("duration=1");
  const Json ages = with("duration=1e13");
  for (const std::string key : {"probes.top.displacement.0", "parts.wall.max_moment"}) {
    const std::string name = key.starts_with("probes") ? "deflection" : "moment";
    compareRuns("Excavation in a second against an undrained stage: " + name, "hex20, graded", moment[key],
                undrained[key], 0.05);
    compareRuns("Excavation in ages against a drained stage: " + name, "hex20, graded", ages[key], drained[key], 0.01);
    CHECK(std::abs(drained[key] / undrained[key] - 1) > 0.15);
  }
}

TEST_CASE("A run goes on after a stage that consolidates", "[C]") {
  const Project project =
      wetPit(stiffClay, "water_level = -4\nflow = \"steady\"",
             "duration = \"20 d\"\n" + nextStage("load", "add = \"raft\"") +
                 nextStage("wait", "duration = \"1 yr\"\n") + nextStage("last", "duration = \"1 yr\""));
  const Names coarse = {"mesh.parameters.size=6", "analyses.dig.steps=2"};
  const Json whole = project.solve(coarse);
  for (const std::string blocked : {"load", "wait"}) {
    REQUIRE(project.shell("rm -r out; mkdir -p out/dig." + blocked + ".vtu/x").code == 0);
    REQUIRE(project.run(coarse).code == 1);
    std::filesystem::remove_all(project.path("out/dig." + blocked + ".vtu"));
    CHECK_THAT(project.run(coarse).err, Contains("resumed"));
    for (const char* key : {"last.probes.top.displacement.0", "last.time", "one.histories.inside.pore_pressure.1"})
      CHECK(project.json()[std::string("analyses.dig.stages.") + key] ==
            Approx(whole[std::string("dig.stages.") + key]).epsilon(1e-9).scale(0));
  }
}

TEST_CASE("A light box is said to float", "[C]") {
  const Project project = wetPit(strongSand, "water_level = -1", "add = \"raft\"");
  CHECK_THAT(project.run({"mesh.parameters.size=5"}).err, Contains("not to float"));
  const Json box = project.json().at("analyses.dig.stages.one.flotation");
  CHECK(box["weight"] == Approx(20 * (0.5 * 10 + 10)));
  CHECK(box["uplift"] == Approx(9.81 * (4.5 * 10 + 0.25 * (9 + 5))));
  // Under water, the floor of a pit has only its own buoyancy against it.
  const Json flooded = project.solve(
      {"mesh.parameters.size=5", R"(analyses.dig.stages=[{ name = "one", remove = "dig", water = { dig = -1 }}])"});
  CHECK(flooded["dig.stages.one.uplift_factor"] == Approx(20 / 9.81).epsilon(1e-3));
}

TEST_CASE("An artesian sand starts with its own head, and a well relieves it", "[quick]") {
  const Project project(R"(Point(1) = {0, 0, 0}; a() = Extrude{4, 0, 0}{ Point{1}; Layers{1}; };
    b() = Extrude{0, 4, 0}{ Curve{a(1)}; Layers{1}; Recombine; };
    c() = Extrude{0, 0, -4}{ Surface{b(1)}; Layers{2}; Recombine; }; d() = Extrude{0, 0, -2}{ Surface{c(0)}; Layers{1}; Recombine; };
    Physical Volume("clay") = {c(1)}; Physical Volume("sand") = {d(1)};)",
                        R"(
    [boundary]
    base = "fixed"
    sides = "rollers"
    [parts]
    clay = { material = "clay" }
    sand = { material = "sand" }
    [materials]
    clay = { E = 1e4, nu = 0, unit_weight = 18, k0 = 0.5, permeability = 1e-10, drainage = "undrained" }
    sand = { E = 1e8, nu = 0, unit_weight = 20, k0 = 0.5, permeability = 1e-2 }
    [heads]
    aquifer = { on = { z = -6 } }
    [wells]
    relief = { at = [2, 2], screen = [-4.5, -6], level = 0 }
    [probes]
    top = { at = [2, 2, 0] }
    middle = { at = [2, 2, -2] }
    [[analyses]]
    name = "dig"
    type = "staged"
    water_level = 0
    water = { sand = 2 }
    flow = "steady"
    inactive = ["relief"]
    stages = [{ name = "rest" }, { name = "pump", add = "relief", remove = "aquifer" }, { name = "wait", until_excess = 0.01 }])");
  CHECK_THAT(project.run().err, !Contains("warning"));
  const Json stages = project.json().at("analyses.dig.stages");
  CHECK(stages["rest.probes.middle.head"] == Approx(1).epsilon(1e-4));
  CHECK(stages["rest.probes.middle.effective_stress.0"] == Approx(-0.5 * (36 - 3 * 9.81)).epsilon(1e-3));
  CHECK(stages["pump.probes.middle.head"] == Approx(1).margin(0.03));
  // The effective stress rises by 9.81 kPa on average.
  CHECK(stages["wait.probes.top.displacement.2"] == Approx(-9.81 * 4 / 1e4).epsilon(0.002).scale(0));
}

}  // namespace kingpost::test
