#include "tests/faults/sample.hpp"
#include "tests/support/meshes.hpp"

// Water acts on everything that it touches, and total stress never jumps by itself.
namespace kingpost::test {

TEST_CASE("A cofferdam feels the river") {
  const Sample project("cofferdam-open-water");
  // Statics of the 4 m above the cut: 10 x 4^3 / 6.
  const double moment = 640.0 / 6;
  const Names cut = {R"(cuts.wall={ at = [0, 0.5, -4], normal = [0, 0, -1], on = "wall" })"};
  const Json coarse = project.solve(cut).at("a.stages");
  CHECK(std::abs(coarse["dredge.probes.w.shell_moment.1"]) < 1e-6);
  CHECK(std::abs(coarse["pump.cuts.wall.moment.1"]) == within(moment, 1e-8));
  CHECK(coarse["pump.balance.water.force.0"] == within(125, 1e-10));
  project.edit("model.geo", "Transfinite Curve{:} = 2", "Transfinite Curve{:} = 4");
  const double fine = -project.solve()["a.stages.pump.probes.w.shell_moment.1"];
  CHECK(fine == within(moment, 1e-4));
  verify("Cofferdam under 5 m of water: moment 4 m down", "quad8, 5 in the free height",
         -coarse["pump.probes.w.shell_moment.1"], moment, 1e-4);
}

TEST_CASE("A cofferdam feels a river that the mesh does not fill") {
  const Sample project("cofferdam-open-water");
  project.write("model.geo", R"(SetFactory("OpenCASCADE");
    Box(1) = {-6, 0, -12, 6, 1, 7}; Box(2) = {0, 0, -12, 6, 1, 7};
    Rectangle(100) = {-9, 0, 0, 9, 1}; Rotate{{0, 1, 0}, {0, 0, 0}, -Pi / 2}{ Surface{100}; }
    BooleanFragments{ Volume{:}; Surface{100}; Delete; }{}
    Physical Volume("soil") = {1, 2}; Physical Volume("inside") = {2};
    Physical Surface("wall") = {Surface In BoundingBox{-0.01, -0.01, -9.01, 0.01, 1.01, 0.01}};
    Mesh.MeshSizeMax = 1.5;
  )");
  const Json stages = project
                          .solve({R"(analyses.a.stages=[{ name = "wet" }, { name = "pump", water = { inside = -5 } }])",
                                  "analyses.a.water_level=-0.7"})
                          .at("a.stages");
  CHECK(std::abs(stages["wet.balance.water.force.0"]) < 1e-8);
  CHECK(stages["pump.balance.water.force.0"] == within(10 * 4.3 * 4.3 / 2, 1e-8));
  CHECK(stages["pump.balance.water.force.2"] == within(-43 * 6, 1e-8));
}

TEST_CASE("Fill takes the water of the ground that it lies on", "[quick]") {
  const Sample project("backfill-below-table");
  CHECK_THAT(project.run().err, Contains("20 kPa higher than the water outside its bare face"));
  const Json stages = project.json().at("analyses.a.stages");
  CHECK(stages["fill.probes.p3.pore_pressure"] == within(10, 1e-10));
  CHECK(stages["flood.probes.p3.pore_pressure"] == within(30, 1e-10));
  CHECK(stages["flood.reaction.2"] == within(200, 1e-10));

  const Outcome lowered =
      project.run({"analyses.a.stages.dig.water={ low = -5 }", R"(analyses.a.stages.flood.water={ low = "table" })"});
  CHECK_THAT(lowered.err, !Contains("bare face"));
  CHECK(project.json()["analyses.a.stages.fill.probes.p3.pore_pressure"] == 0);
  CHECK(project.json()["analyses.a.stages.flood.probes.p3.pore_pressure"] == within(30, 1e-10));
}

TEST_CASE("A water table may lie within the elements") {
  const Sample project("table-inside-element");
  CHECK_THAT(project.run().err, !Contains("warning"));
  const Json rest = project.json().at("analyses.a.stages.rest");
  verifyIdentity("Table within the elements: weight of the column", "tet10, 1.5 m", rest["reaction.2"], 194.6, 1e-9);
  CHECK(rest["probes.p3.pore_pressure"] == within(3, 1e-9));
  CHECK(rest["probes.p3.effective_stress.2"] == within(-51.6, 1e-3));
  // Sides that are free to spread are still found out.
  CHECK_THAT(project.run({"boundary.sides=free", "materials.sand.k0=0.5"}).err, Contains("not in equilibrium"));
}

TEST_CASE("Total stress stays when a material gains or loses its pores") {
  const Sample project("backfill-below-table");
  const std::string stages = R"(analyses.a.stages=[{ name = "grout", materials = { low = "grout" } },
    { name = "rot", materials = { low = "sand" } }])";
  const Json results =
      project.solve({R"(materials.grout={ E = 1e4, nu = 0, unit_weight = 20, drainage = "non-porous" })", stages});
  for (const std::string stage : {"grout", "rot"}) {
    CHECK(results["a.stages." + stage + ".parts.soil.max_displacement"] < 1e-12);
    CHECK(results["a.stages." + stage + ".probes.p7.stress.0"] == within(-50, 1e-9));
  }
}

TEST_CASE("The top-down sequence ends in the long term") {
  const Sample project("recovery-undrained");
  CHECK_THAT(project.run({"basement.mesh.size=15", "basement.margin=15"}).err, !Contains("excess pore pressure"));
  const Json stages = project.json().at("analyses.dig.stages");
  CHECK(stages["recovery.probes.under.pore_pressure"] == within(9.8 * 9.81, 1e-9));
  CHECK(stages["recovery.members.piles.0.max_axial_force"] > 500);
  CHECK(stages["raft.max_excess_pore_pressure"] > 50);
}

TEST_CASE("A last stage that keeps excess pressure says so") {
  const Sample project("load-then-covered");
  const Names loaded = {"materials.sand.drainage=undrained", R"(analyses.a.stages=[{ name = "on", loads = "q" }])"};
  CHECK_THAT(project.run(loaded).err, Contains("its last stage, 'on', ends with up to 49 kPa of excess"));
}

TEST_CASE("What is yet to be built on the bed of a cofferdam does not keep its water in") {
  const Json stage = Sample("cofferdam-open-water")
                         .solve({R"(analyses.a.inactive=["river", "pit"])",
                                 R"(analyses.a.stages=[{ name = "pump", water = { soil = -5, river = 0 } }])"})
                         .at("a.stages.pump");
  CHECK(stage["balance.water.force.0"] == within(125, 1e-10));
}

TEST_CASE("A basement that is there from the start is not flooded without a word") {
  const Sample project("recovery-undrained");
  const Names built = {
      "basement.mesh.size=15", "basement.margin=15",
      R"(analyses=[{ name = "a", type = "staged", water_level = -1.5, stages = [{ name = "rest" }] }])",
      "analyses.a.inactive=dig", R"(analyses.a.materials={ raft = "concrete" })"};
  const auto check = [&](const std::string& more) {
    return project.kingpost(fmt::format("check case.toml --set '{}' {}", join(built, "' --set '"), more));
  };
  CHECK_THAT(check("").err, Contains("in a space that no soil opens into"));
  const Outcome dry = check(R"(--set 'analyses.a.water={ dig = "dry" }' --solver auto)");
  CHECK(dry.code == 0);
  CHECK_THAT(dry.err, !Contains("warning"));
}

TEST_CASE("Water of its own level at the start is in equilibrium") {
  const Sample project("backfill-below-table");
  const Outcome outcome = project.run(
      {"analyses.a.water={ low = 1 }", "materials.sand.k0=0.5", R"(analyses.a.stages=[{ name = "rest" }])"});
  CHECK_THAT(outcome.err, !Contains("warning"));
  const Json probe = project.json().at("analyses.a.stages.rest.probes.p7");
  CHECK(probe["effective_stress.2"] == within(-(2 * 18 + 5 * 20 - 80), 1e-9));
  CHECK(probe["effective_stress.0"] == within(-28, 1e-9));
}

TEST_CASE("The stress at rest has the saturated weight of perched water", "[quick]") {
  const Project project(R"(Point(1) = {0, 0, 0}; a() = Extrude{1, 0, 0}{ Point{1}; Layers{1}; };
    b() = Extrude{0, 1, 0}{ Curve{a(1)}; Layers{1}; Recombine; };
    c() = Extrude{0, 0, -4}{ Surface{b(1)}; Layers{2}; Recombine; };
    d() = Extrude{0, 0, -4}{ Surface{c(0)}; Layers{2}; Recombine; };
    Physical Volume("soil") = {c(1), d(1)}; Physical Volume("perched") = {c(1)};)",
                        R"(
    [boundary]
    base = "fixed"
    sides = "rollers"
    [parts.soil]
    material = "soil"
    [materials]
    soil = { E = 1e3, nu = 0.2, unit_weight = 15, saturated_unit_weight = 20, k0 = 1 }
    [probes]
    deep = { at = [0.5, 0.5, -5] }
    [[analyses]]
    name = "dig"
    type = "staged"
    water = { perched = -2 }
    stages = [{ name = "rest" }])");
  CHECK_THAT(project.run().err, !Contains("not in equilibrium"));
  for (const char* axis : {"0", "2"})
    CHECK(project.json()[std::string("analyses.dig.stages.rest.probes.deep.stress.") + axis] == Approx(-85));
}

TEST_CASE("Water is not blamed when a footing fails in clay with an undrained strength") {
  const Project project(block("hex20", {4, 0.5, 2}, {8, 1, 4}), R"(
    [materials]
    clay = { model = "mohr-coulomb", drainage = "undrained-su", E = 1e4, nu = 0.3, su = 20, unit_weight = 18, k0 = 1, tension_cutoff = false }
    [parts]
    block = { material = "clay" }
    [boundary]
    base = "fixed"
    sides = "rollers"
    [loads]
    footing = { on = { z = 2, x = [0, 1] }, pressure = 150 }
    [[analyses]]
    name = "dig"
    type = "staged"
    stages = [{ name = "load", loads = "footing" }])");
  CHECK_THAT(project.refusal(3), Contains("cannot stand") && !Contains("water causes this"));
}

TEST_CASE("A plug of clay that water can lift is named, and water is blamed when it fails") {
  const Sample sample("uplift-plug");
  sample.edit("case.toml", "safety = true", "");
  CHECK_THAT(sample.refusal(3, {"mesh.parameters.size=4"}),
             Contains("uplift factor under the floor is only 0.97") && Contains("water causes this"));
  CHECK(sample.json()["analyses.dig.stages.dig-2.uplift_factor"] == Approx(7 * 17 / (12.5 * 9.81)).epsilon(1e-3));
}

}  // namespace kingpost::test
