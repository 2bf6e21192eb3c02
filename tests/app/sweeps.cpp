#include <cmath>

#include "base/algebra.hpp"
#include "solver/study/design.hpp"
#include "tests/app/column.hpp"

namespace kingpost::test {
namespace {

const std::string settlement = "analyses~static~parts~block~max_displacement";

/// The column with these lines in place of its sweep's parameters.
void setSweep(const Project& project, const std::string& lines) {
  const std::string text = project.read("case.toml");
  project.write("case.toml", text.substr(0, text.find("[sweep.parameters]")) + lines);
}

Json sweepOf(const Project& project, const std::string& arguments = "", const std::string& folder = "out") {
  const Outcome outcome = project.kingpost("sweep case.toml -o " + folder + " " + arguments);
  INFO(outcome.err);
  REQUIRE(outcome.code == 0);
  return project.json(folder + "/sweep.json");
}

constexpr const char* sampled = R"(design = "latin-hypercube"
  runs = 200
  [sweep.parameters]
  E = { set = "materials.clay.E", distribution = "lognormal", mean = "8 MPa", sd = "2 MPa" }
  load = { set = "loads.top.pressure", distribution = "uniform", min = 9, max = 11 }
  c = { set = "materials.clay.c", values = [5, 10] })";

}  // namespace

TEST_CASE("A sweep gives percentage steps, and resumes") {
  const Project project = column();
  REQUIRE(project.kingpost("sweep case.toml -o out --jobs 2").code == 0);
  const Json sweep = project.json("out/sweep.json");
  CHECK(sweep.size("runs") == 5);
  CHECK(sweep["runs.0.values.E"] == 4000);
  CHECK(sweep["runs.0.outputs." + settlement] == Approx(0.005));
  CHECK_THAT(sweep.list("sensitivity." + settlement + ".E.steps_percent"),
             Catch::Matchers::Approx(std::vector{-50.0, -20.0}));
  CHECK(sweep["sensitivity." + settlement + ".E.mean_percent"] == Approx(-35));
  CHECK(sweep["sensitivity." + settlement + ".c.mean_percent"] == 0);
  CHECK_THAT(project.kingpost("sweep case.toml -o out --set 'sweep.parameters.c.values=[5, 10, 20]'").err,
             Contains("1 of 6 runs to do"));
}

TEST_CASE("A failed run of a sweep is a row with its cause") {
  const Project project = column();
  CHECK(project.kingpost("sweep case.toml -o out --set 'sweep.parameters.c.values=[5, -1]'").code == 3);
  const Json sweep = project.json("out/sweep.json");
  CHECK(sweep.text("runs.3.status") == "ok");
  CHECK_THAT(sweep.text("runs.4.message"), Contains("materials.clay.c"));
  CHECK(project.kingpost("sweep case.toml --set sweep.parameters.c.set=materials.clay.cc").code == 2);
  CHECK(project.kingpost("sweep case.toml --set sweep.outputs=analyses.static.parts.block.max_momnet").code == 2);
}

TEST_CASE("A grid gives the steps and elasticities of a power law, geometry included") {
  const Project project = column();
  project.write("mesh.geo",
                "DefineConstant[ cells = 4 ];\n" + replaced(project.read("mesh.geo"), "Layers{4}", "Layers{cells}"));
  setSweep(project, R"(design = "grid"
    [sweep.parameters]
    E = { set = "materials.clay.E", values = [4000, 5000, 20000] }
    load = { set = "loads.top.pressure", values = [10, 30] }
    cells = { set = "mesh.parameters.cells", values = [1, 3] })");
  const Json sweep = sweepOf(project);
  CHECK(sweep.size("runs") == 12);
  const Json found = sweep.at("sensitivity." + settlement);
  CHECK_THAT(found.list("E.steps_percent"), Catch::Matchers::Approx(std::vector{-20.0, -75.0}));
  CHECK(found["E.elasticity"] == Approx(-1));
  CHECK(found["load.elasticity"] == Approx(1));
  CHECK(found["cells.elasticity"] == Approx(0).margin(1e-9));
}

TEST_CASE("A Latin hypercube follows its distributions and its seed") {
  const Project project = column();
  setSweep(project, sampled);
  const Json sweep = sweepOf(project, "--set 'sweep.parameters.load={ set = \"loads.top.pressure\", values = [10] }'");
  const double spread = std::sqrt(std::log(1 + 1.0 / 16));
  const double median = 20 / (8000 * std::exp(-spread * spread / 2));
  CHECK(sweep["statistics." + settlement + ".p50"] == Approx(median).epsilon(1e-4));
  CHECK(sweep["statistics." + settlement + ".p95"] == Approx(median * std::exp(1.64485 * spread)).epsilon(0.01));
  CHECK(sweep["sensitivity." + settlement + ".E.rank_correlation"] == Approx(-1));
  CHECK(std::abs(sweep["sensitivity." + settlement + ".c.rank_correlation"]) < 0.2);
  CHECK(sweepOf(project, "--set sweep.runs=9 --set sweep.seed=2")["runs.0.values.E"] !=
        sweepOf(project, "--set sweep.runs=9")["runs.0.values.E"]);
  CHECK(project.kingpost("sweep case.toml --set sweep.parameters.E.sd=2000").code == 2);

  using enum Distribution::Kind;
  CHECK(Distribution{Triangular, 0, 4, 1, 0}.quantile(0.25) == Approx(1));
  CHECK(Distribution{Triangular, 0, 4, 1, 0}.quantile(11.0 / 12) == Approx(3));
  CHECK(Distribution{LogUniform, 1, 100, 0, 0}.quantile(0.5) == Approx(10));
  CHECK(Distribution{Normal, 5, 99, 5, 2}.quantile(0.95) == Approx(5 + 2 * 1.959964));
}

TEST_CASE("A table of runs is a design, and an edit repeats only what it touches") {
  const Project project = column();
  setSweep(project,
           "design = \"table\"\nfile = \"runs.csv\"\nfields = [2]\n[sweep.parameters]\n"
           "E = { set = \"materials.clay.E\" }\nsides = { set = \"boundary.sides\" }");
  project.write("runs.csv", "E (MPa);sides\n2,5;tied\n;free\n4;\n");
  const Json sweep = sweepOf(project);
  CHECK(sweep["runs.0.outputs." + settlement] == Approx(0.008));
  CHECK(sweep["runs.1.outputs." + settlement] == Approx(0.0025));
  for (const int run : {0, 1}) {
    const std::string folder = replaced(sweep.text(fmt::format("runs.{}.results", run)), ".json", "");
    CHECK(std::filesystem::exists(project.path("out/" + folder + "/static.vtu")) == (run == 1));
  }
  project.write("runs.csv", "E (MPa);sides\n2,5;tied\n;free\n5;\n");
  project.write("case.toml", project.read("case.toml") + modalAnalysis(1));
  CHECK_THAT(project.kingpost("sweep case.toml -o out").err, Contains("1 of 3 runs to do"));
  project.write("mesh.geo", replaced(project.read("mesh.geo"), "Layers{4}", "Layers{3}"));
  CHECK_THAT(project.kingpost("sweep case.toml -o out").err, Contains("3 of 3 runs to do"));
}

TEST_CASE("Empty cells and text values do not distort the elasticities of other parameters") {
  const Project project = column();
  setSweep(project, R"(design = "table"
    file = "runs.csv"
    [sweep.parameters]
    E = { set = "materials.clay.E" }
    load = { set = "loads.top.pressure" }
    sides = { set = "boundary.sides" })");
  const auto elasticitiesOf = [&](const std::string& rows) {
    project.write("runs.csv", "E,load,sides\n" + rows);
    return sweepOf(project, "--set materials.clay.nu=0.3").at("sensitivity." + settlement);
  };
  // The settlement is proportional to load / E, with a factor that depends on the sides.
  for (const char* rows : {",,\n2000,,\n3000,20,\n5000,25,\n9000,60,\n20000,70,\n,30,\n",
                           "2000,15,tied\n3000,40,tied\n5000,25,tied\n9000,60,free\n20000,30,free\n"}) {
    const Json found = elasticitiesOf(rows + std::string("4000,50,tied\n"));
    CHECK(found["E.elasticity"] == Approx(-1));
    CHECK(found["load.elasticity"] == Approx(1));
  }
  // Here E changes only together with the sides, so its own effect cannot be known.
  const Json found = elasticitiesOf("2000,10,tied\n2000,20,tied\n4000,15,free\n4000,40,free\n");
  CHECK(found["load.elasticity"] == Approx(1));
  CHECK_THAT(project.read("out/sensitivity.csv"), Contains(",E,elasticity,\n"));
}

TEST_CASE("A sweep does no work twice, and what it reuses equals a fresh run") {
  const Project project = column();
  setSweep(project, R"([sweep.parameters]
    c = { set = "materials.clay.c", values = [5, 10] }
    E = { set = "materials.clay.E", values = [4000, 8000] }
    weight = { set = "materials.clay.unit_weight", values = [15, 18, 20] }
    damping = { set = "materials.clay.damping", values = [0.02, 0.1] })" +
                        modalAnalysis(4));
  const Outcome outcome =
      project.kingpost("sweep case.toml -o swept --jobs 1 --set sweep.outputs=analyses.modes.periods.3");
  CHECK_THAT(outcome.out, Contains("0 more meshes, 1 orderings") && Contains("4 eigen solutions"));
  CHECK(project.json("swept/sweep.json")["runs.6.outputs.analyses~modes~periods~3"] ==
        Approx(project.solve({"materials.clay.unit_weight=20"})["modes.periods.3"]).epsilon(1e-10));
}

TEST_CASE("Runs that differ only in strength share their peaks, and no others do") {
  const Project project = column();
  setSweep(project, R"([sweep.parameters]
    c = { set = "materials.clay.c", values = [5, 10] }
    damping = { set = "materials.clay.damping", values = [0.02, 0.1] }
    scale = { set = "analyses.quake.scale", values = [0.5, 2] }
    E = { set = "materials.clay.E", values = [4000, 8000] }
    [spectra]
    site = { code = "sni-1726-2019", site_class = "SD", ss = 0.8, s1 = 0.4, tl = 20 }
    [[analyses]]
    name = "quake"
    type = "response-spectrum"
    spectrum = "site"
    direction = "z"
    basis = "ritz"
    damping_correction = "ec8"
    modes = 4)");
  const std::string peak = "quake.reaction.2";
  REQUIRE(project.kingpost("sweep case.toml -o swept --jobs 1 --set sweep.outputs=analyses.quake.reaction.z").code ==
          0);
  const Json sweep = project.json("swept/sweep.json");
  const Names settings = {"materials.clay.c=5",         "materials.clay.c=10",      "materials.clay.damping=0.02",
                          "materials.clay.damping=0.1", "analyses.quake.scale=0.5", "analyses.quake.scale=2",
                          "materials.clay.E=4000",      "materials.clay.E=8000"};
  const int first = sweep.size("runs") - sizeOf(settings);
  for (int run = 0; run < sizeOf(settings); ++run) {
    const Json stored = project.json("swept/" + sweep.text(fmt::format("runs.{}.results", first + run))).at("analyses");
    const Json fresh = project.solve({settings[run]});
    for (const std::string& key : {peak, std::string("quake.parts.block.max_stress")})
      CHECK(stored[key] == Approx(fresh[key]).epsilon(1e-10));
  }
}

TEST_CASE("Workers, shards, a kill and a full disk all end in the same tables") {
  const Project project = column();
  setSweep(project, sampled);
  sweepOf(project, "--jobs 1", "one");
  const std::string table = project.read("one/sweep.csv");
  sweepOf(project, "--jobs 2", "two");
  CHECK(project.read("two/sweep.csv") == table);
  REQUIRE(project.shell("for i in 3 1 2; do kingpost sweep case.toml -o shards --shard $i/3 || exit; done").code == 0);
  CHECK(project.read("shards/sweep.csv") == table);

  // The first sweep is halted with some runs stored, so that a second finds the folder in use.
  const Outcome second = project.shell(
      "kingpost sweep case.toml -o out & until [ $(ls out/runs | wc -l) -ge 5 ]; do sleep 0.01; done; kill -STOP $!; "
      "kingpost sweep case.toml -o out; code=$?; kill -KILL $!; wait; exit $code");
  CHECK(second.code == 2);
  CHECK_THAT(second.err, Contains("another sweep"));
  const Outcome full = project.shell("ulimit -f 2; kingpost sweep case.toml -o out");
  CHECK(full.code == 1);
  CHECK_THAT(full.err, Contains("resumes"));
  const int stored = std::stoi(project.shell("ls out/runs | grep -c json").out);
  CHECK_THAT(project.kingpost("sweep case.toml -o out").err,
             Contains(fmt::format("{} of 200 runs to do", 200 - stored)));
  CHECK(project.read("out/sweep.csv") == table);
}

TEST_CASE("A worker that is killed costs one run, which is tried again") {
  const Project project = column();
  setSweep(project, sampled);
  const Outcome outcome = project.shell(
      "kingpost sweep case.toml -o out --jobs 1 & until [ $(ls out/runs | wc -l) -ge 5 ]; do sleep 0.01; done; "
      "kill -KILL $(cat /proc/$!/task/$!/children) || exit 99; wait $!");
  // The kill may land between storing a run and reporting it.
  if (outcome.code != 0) {
    CHECK(outcome.code == 3);
    CHECK_THAT(project.read("out/sweep.csv"), Contains("signal 9"));
    CHECK_THAT(outcome.out, Contains("200 runs, 1 failed"));
  }
  CHECK(sweepOf(project).size("runs") == 200);
}

}  // namespace kingpost::test
