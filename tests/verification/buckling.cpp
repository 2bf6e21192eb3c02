#include <fmt/core.h>

#include <cmath>

#include "tests/support/meshes.hpp"
#include "tests/support/project.hpp"
#include "tests/support/slices.hpp"

namespace kingpost::test {
namespace {

constexpr const char* steel = "\n[materials]\nsteel = { E = 2e8, nu = 0.3, unit_weight = 0 }\n";
constexpr const char* buckling =
    "\n[[analyses]]\nname = \"buckle\"\ntype = \"buckling\"\nloads = \"push\"\nmodes = 2\n";
const std::string large = std::string(unstressed) + "\nlarge_displacements = true";

std::string partOfType(const std::string& type, double thickness, double width) {
  return type.starts_with("line")
             ? fmt::format(
                   "[parts]\nbeam = {{ material = \"steel\", section = {{ shape = \"rectangle\", width = {}, depth = "
                   "{} }} }}\n",
                   width, thickness)
             : fmt::format("[parts]\nshell = {{ material = \"steel\", thickness = {} }}\n", thickness);
}

/// A cantilever along x, 1 m long, 50 mm wide and 10 mm deep, that bends in the plane y = 0.
Project strip(const std::string& type, int elements, const std::string& rest) {
  return {type.starts_with("line") ? line({1, 0, 0}, elements) : plate(type, 1, 0.05, elements, 1),
          orderOf(type) + replaced(steel, "0.3", "0") + partOfType(type, 0.01, 0.05) +
              "[probes]\ntip = { at = [1, 0, 0] }\nroot = { at = [0, 0, 0] }\n[supports]\nroot = { on = { x = 0 }, fix "
              "= \"all\" }\n" +
              rest};
}

constexpr double stripStiffness = 2e8 * 0.05 * 1e-6 / 12;

constexpr const char* thinPanel = R"(
  [materials]
  stiff = { E = 2e13, nu = 0.3 }
  plate = { model = "von-mises", E = 2e8, nu = 0.3, fy = 250e3 }
  [plate_wall]
  width = 1.01
  height = 1.01
  mesh_size = 0.08
  frame = { material = "stiff", pinned = true, section = { shape = "rectangle", width = 0.1, depth = 0.01 } }
  infill = { material = "plate", thickness = 0.0005 }
  [[analyses]]
  name = "push"
  type = "cyclic"
  protocol = 0.01
  step = 0.0005
  imperfection = 0.002)";

}  // namespace

TEST_CASE("Euler's column buckles, and sways more as it nears that", "[B][quick]") {
  const double euler = M_PI * M_PI * stripStiffness / 4;
  const Project project = strip(
      "line2", 4,
      fmt::format(
          "[loads]\npush = {{ on = \"tip\", force = [{}, 0, 0] }}\nside = {{ on = \"tip\", force = [0, 0, 1e-3] }}",
          -euler / 2) +
          buckling + stagedAnalysis(large, R"(loads = ["push", "side"])"));
  const Json results = project.solve();
  verify("Euler's cantilever: buckling load", "4 line2", results["buckle.factor"] * euler / 2, euler, 1e-3);
  const double k = std::sqrt(euler / 2 / stripStiffness);
  verify("Cantilever at half its buckling load: sway", "4 line2", results["dig.stages.one.probes.tip.displacement.2"],
         1e-3 / (euler / 2) * (std::tan(k) / k - 1), 2e-3);
  verify("Cantilever at half its buckling load: moment", "4 line2", results["dig.stages.one.parts.beam.max_moment"],
         1e-3 * std::tan(k) / k, 0.01);
  project.refusal(3, {"analyses.dig.stages.one.loads={ push = 4 }"});
  verify("Straight cantilever: load at which it cannot stand", "4 line2",
         project.json()["analyses.dig.stages.one.load_fraction"], 0.5, 0.01);
  // An imperfection of the mode's shape grows by P / (Pe - P).
  CHECK(std::abs(project.solve({"analyses.dig.stages.one.loads=push",
                                R"(analyses.dig.imperfection={ amplitude = 0.001, loads = "push" })"})
                     ["dig.stages.one.probes.tip.displacement.2"]) == Approx(0.001).epsilon(0.02));
  CHECK_THAT(project.refusal(3, {"analyses.buckle.loads={ push = -1 }"}), Contains("compress nothing"));
}

TEST_CASE("A simply supported square plate buckles in compression and in shear", "[B]") {
  const int spaces = GENERATE(16, 32);
  for (const std::string& type : shellTypes()) {
    const int count = isQuadratic(type) ? spaces / 2 : spaces;
    const Project project(plate(type, 1, 1, count, count) + "Physical Curve(\"edges\") = {1:4};\n",
                          orderOf(type) + steel + partOfType(type, 0.002, 0) + R"(
      [supports]
      edges = { on = "edges", fix = "uz" }
      corner = { on = { x = 0, y = 0 }, fix = ["ux", "uy"] }
      next = { on = { x = 1, y = 0 }, fix = "uy" }
      [loads]
      push = { on = { x = 1 }, line_force = [-1, 0, 0] }
      back = { on = { x = 0 }, line_force = [1, 0, 0] }
      east = { on = { x = 1 }, line_force = [0, 1, 0] }
      west = { on = { x = 0 }, line_force = [0, -1, 0] }
      north = { on = { y = 1 }, line_force = [1, 0, 0] }
      south = { on = { y = 0 }, line_force = [-1, 0, 0] })" +
                              buckling);
    const double unit = M_PI * M_PI * 2e8 * 8e-9 / (12 * 0.91);
    verify("Square plate, " + type + ": k in compression", gridName(count, count),
           project.solve({R"(analyses.buckle.loads=["push", "back"])"})["buckle.factor"] / unit, 4, 0.02);
    verify("Square plate, " + type + ": k in shear", gridName(count, count),
           project.solve({R"(analyses.buckle.loads=["east", "west", "north", "south"])"})["buckle.factor"] / unit, 9.34,
           0.02);
  }
}

TEST_CASE("A strip rolls into a full circle", "[B]") {
  for (const std::string type : {"line2", "line3", "quad4", "tri3", "quad8", "tri6"}) {
    const Json end = strip(type, 20,
                           "plane = { on = { z = 0 }, fix = [\"uy\", \"rx\", \"rz\"] }\n[loads]\nroll = { on = { x = 1 "
                           "}, displacement = { ry = 360 } }" +
                               stagedAnalysis(large + "\nsteps = 20", "loads = \"roll\""))
                         .solve()
                         .at("dig.stages.one");
    verify("Strip rolled into a circle, " + type + ": the tip's travel", "20 along", -end["probes.tip.displacement.0"],
           1, 0.01);
    CHECK(end["probes.tip.displacement.2"] == Approx(0).margin(0.01));
    const bool isBeam = type.starts_with("line");
    verify("Strip rolled into a circle, " + type + ": moment", "20 along",
           isBeam ? end["parts.beam.max_moment"] : 0.05 * end["parts.shell.max_moment"], 2 * M_PI * stripStiffness,
           0.02);
  }
}

TEST_CASE("A large rigid rotation gives no stress", "[B]") {
  for (const std::string type : {"line2", "line3", "quad4", "tri3", "quad8", "tri6"}) {
    // The corner of a tri3 turns the strip only through a weak drilling stiffness, so long steps do not converge.
    const int steps = type == "tri3" ? 500 : 10;
    const Project project =
        strip(type, 2,
              "[loads]\nturn = { on = { x = 0, y = 0 }, displacement = { rx = 60, ry = 60, rz = 60 } }" +
                  stagedAnalysis(fmt::format("{}\nsteps = {}", large, steps), "loads = \"turn\""));
    const Json end = project.solve({"supports.root.on={ x = 0, y = 0 }"}).at("dig.stages.one");
    // Rodrigues' formula for 60 sqrt(3) degrees about (1, 1, 1).
    CHECK(end["probes.tip.displacement.0"] == Approx(2.0 / 3 * (std::cos(M_PI / std::sqrt(3.0)) - 1)).epsilon(1e-5));
    INFO(type);
    // Stretching it by a micron would take 0.1 kN, or 2 kN/m.
    CHECK(end[type.starts_with("line") ? "parts.beam.max_axial_force" : "parts.shell.max_membrane_force"] < 1e-3);
    CHECK(end[type.starts_with("line") ? "parts.beam.max_moment" : "parts.shell.max_moment"] < 1e-5);
  }
}

TEST_CASE("Sections reach their plastic moments", "[B][quick]") {
  const std::string bend = "[loads]\nbend = { on = { x = 1 }, displacement = { ry = 600 } }" +
                           stagedAnalysis(unstressed, "loads = \"bend\"");
  const Names yields = {"materials.steel.model=von-mises", "materials.steel.fy=250e3"};
  Names settings = yields;
  settings.emplace_back(
      R"(parts.beam.section={ shape = "i", depth = 0.16, width = 0.16, web_thickness = 0.008, flange_thickness = 0.013 })");
  verify("I section: plastic moment", "2 line2",
         strip("line2", 2, bend).solve(settings)["dig.stages.one.parts.beam.max_moment"],
         250e3 * (0.16 * 0.013 * 0.147 + 0.008 * 0.134 * 0.134 / 4), 1e-3);
  verify("Rectangle: plastic moment", "2 line3",
         strip("line3", 2, bend).solve(yields)["dig.stages.one.parts.beam.max_moment"], 250e3 * 0.05 * 1e-4 / 4, 1e-3);
  // A plate that cannot curl sideways yields in plane strain.
  verify("Wide plate: plastic moment", "2 x 1 quad4",
         strip("quad4", 2, "wide = { on = { z = 0 }, fix = [\"uy\", \"rx\"] }\n" + bend)
             .solve(yields)["dig.stages.one.parts.shell.max_moment"],
         2 / std::sqrt(3.0) * 250e3 * 1e-4 / 4, 1e-3);
}

TEST_CASE("A beam collapses at its plastic load, also beside one that holds far more energy") {
  const Project project(
      line({1, 0, 0}, 40) +
          "Point(3) = {0, 1, 0}; Point(4) = {1, 1, 0}; Line(2) = {3, 4}; Physical Curve(\"giant\") = {2};\n",
      R"(order = 1
    [materials]
    steel = { model = "von-mises", E = 2e8, nu = 0.3, fy = 250e3, unit_weight = 0 }
    soft = { E = 1e7, nu = 0.3, unit_weight = 0 }
    [parts]
    beam = { material = "steel", section = { shape = "rectangle", width = 0.1, depth = 0.1 } }
    giant = { material = "soft", section = { shape = "rectangle", width = 1, depth = 1 } }
    [supports]
    root = { on = { x = 0 }, fix = "all" }
    [loads]
    tip = { on = "tip", force = [0, 0, 125] }
    pull = { on = { x = 1, y = 1 }, force = [1e6, 0, 0] })" +
          stagedAnalysis(unstressed, R"(loads = ["tip", "pull"])"));
  project.refusal(3);
  verify("Cantilever: collapse load", "40 line2", 125 * project.json()["analyses.dig.stages.one.load_fraction"],
         250e3 * 1e-3 / 4, 0.02);
}

TEST_CASE("Steel hardens as its table or its strengths say, and a cycle has its energy") {
  for (const std::string type : {"line2", "quad4"}) {
    const Project project = strip(type, 1,
                                  "[[analyses]]\nname = \"test\"\ntype = \"cyclic\"\non = { x = 1 }\ndirection = "
                                  "\"x\"\nlarge_displacements = false\nprotocol = 0.05\nstep = 2e-4\n");
    const auto pull = [&](const std::string& keys, const std::string& protocol) {
      return project
          .solve({"materials.steel={ model = \"von-mises\", E = 2e8, nu = 0, " + keys + " }",
                  "analyses.test.protocol=" + protocol,
                  "supports={ root = { on = { x = 0 }, fix = [\"ux\", \"uz\", \"rx\", \"ry\"] }, side = { on = { y = 0 "
                  "}, fix = [\"uy\", \"rz\"] } }"})
          .at("test");
    };
    const double area = 5e-4;
    CHECK(pull("stress_strain = [[0, 0], [0.001, 2e5], [0.02, 2e5], [0.08, 3.2e5]]", "0.05")["peak_shear"] ==
          Approx(2.6e5 * area).epsilon(1e-3));
    CHECK(pull("fy = 2e5, fu = 3e5, ultimate_strain = 0.1", "0.0514")["peak_shear"] ==
          Approx((3e5 - 1e5 * std::exp(-1.5)) * area).epsilon(1e-3));
    const Json loop = pull("fy = 2e5", "[[0.005, 3]]");
    CHECK(loop["cycles.energy.1"] == Approx(4 * 100 * 0.004).epsilon(1e-3));
    CHECK(loop["cycles.stiffness.2"] == Approx(100 / 0.005).epsilon(1e-3));
    CHECK(loop["ductility"] == Approx(5).epsilon(1e-3));
    CHECK(loop["first_yield.displacement"] == Approx(0.001).margin(2.1e-4));
    CHECK(loop["energy.remainder"] == Approx(0).margin(0.01));
  }
}

TEST_CASE("Tied meshes that do not match bend as one") {
  const Project project(R"(SetFactory("OpenCASCADE");
    Rectangle(1) = {0, 0, 0, 0.5, 0.05}; Rectangle(2) = {0.5, 0, 0, 0.5, 0.05};
    MeshSize{1:4} = 0.05; MeshSize{5:8} = 0.017;
    Physical Surface("coarse") = {1}; Physical Surface("fine") = {2};)",
                        replaced(steel, "0.3", "0") + R"(
    [parts]
    coarse = { material = "steel", thickness = 0.01 }
    fine = { material = "steel", thickness = 0.01 }
    [supports]
    root = { on = { x = 0 }, fix = "all" }
    [ties]
    weld = { on = { group = "fine", x = 0.5 }, to = "coarse" }
    [loads]
    tip = { on = { x = 1 }, line_force = [0, 0, 1] })" +
                            staticAnalysis("tip"));
  verify("Cantilever of two tied meshes: deflection", "tri6 of 50 and 17 mm",
         project.solve()["static.parts.fine.max_displacement"], 0.05 / (3 * stripStiffness), 0.002);
  CHECK_THAT(project.refusal(2, {"ties.weld.on=fine"}), Contains("nothing to tie it to"));
}

TEST_CASE("A thin panel in a stiff pinned frame carries its tension field", "[B]") {
  const Project project;
  project.write("case.toml", thinPanel);
  std::vector<double> strengths;
  for (const int size : {80, 60, 40}) {
    // A tight tolerance keeps the error of the iterations apart from that of the mesh.
    const Json push =
        project.solve({fmt::format("plate_wall.mesh_size={}", size / 1000.0), "analyses.push.tolerance=1e-3"})
            .at("push");
    // A tension field at 45 degrees carries fy t L / 2, and a flat plate would carry fy t L / sqrt(3).
    verify("Thin panel in a pinned frame: strength", fmt::format("quad4 of {} mm", size), push["peak_shear"],
           0.5 * 250e3 * 0.0005, 0.03);
    CHECK(std::abs(push["parts.infill.max_moment"]) > 0.1 * 250e3 * 0.0005 * 0.0005 / 4);
    strengths.push_back(push["peak_shear"]);
  }
  // Each mesh folds in its own way, which is worth some tenths of a percent.
  for (const int mesh : {0, 1}) CHECK(strengths[mesh] == Approx(strengths.back()).epsilon(0.01));
}

TEST_CASE("Forces left on a stiff frame do not end in the shear", "[B]") {
  const Project project;
  project.write("case.toml", thinPanel);
  // The tolerance is 0.5% of all loads and reactions, which come to about twice the shear.
  const double tight = project.solve({"analyses.push.tolerance=1e-4"})["push.peak_shear"];
  compareRuns("Thin panel: strength against that at a fiftieth of the tolerance", "quad4 of 80 mm",
              project.solve()["push.peak_shear"], tight, 0.01);
  compareRuns("Thin panel: strength in a frame 100 times as stiff", "quad4 of 80 mm",
              project.solve({"materials.stiff.E=2e15"})["push.peak_shear"], tight, 0.01);
}

TEST_CASE("A short test of the steel plate wall") {
  const Project project;
  project.write("case.toml", readFile(sourceFolder() / "cases/steel-plate-wall/case.toml", "the test"));
  const Json test = project.solve({"plate_wall.mesh_size=0.16", "analyses.cyclic.protocol=[[0.02, 1]]"}).at("cyclic");
  CHECK(test["energy.stabilising_share"] < 0.02);
  CHECK(std::abs(test["energy.remainder"]) < 0.05 * test["energy.input"]);
  CHECK(test["cycles.max_shear.0"] == Approx(-test["cycles.min_shear.0"]).epsilon(0.1));
  // Above the bare frame's mechanism, 4 Mp / h.
  CHECK(test["peak_shear"] > 4 * 340e3 * 341.7e-6 / 1.5);
  CHECK_THAT(project.read("out/cyclic.pvd"), Contains("cyclic.0002.vtu"));
}

}  // namespace kingpost::test
