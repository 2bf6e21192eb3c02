#include "tests/support/meshes.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

const std::string weighed = R"(
  [materials]
  soil = { E = 1e4, nu = 0.3, unit_weight = 20 }
  [parts]
  soil = { group = "*", material = "soil" }
  [loads]
  dead = { self_weight = true }
  [supports]
  base = { on = { z = 0 }, fix = "all" })" +
                            staticAnalysis("dead");

}  // namespace

TEST_CASE("Formats 2.2 and 4.1, text and binary, give what their script gives") {
  const Project project(block("tet10", {1, 2, 3}, {2, 2, 2}) + R"(
    Mesh.ElementOrder = 2; Mesh 3;
    For binary In {0:1}
      Mesh.Binary = binary;
      Mesh.MshFileVersion = 2.2; Save Sprintf("old%g.msh", binary);
      Mesh.MshFileVersion = 4.1; Save Sprintf("new%g.msh", binary);
    EndFor
)",
                        weighed);
  const double sag = project.solve()["static.parts.soil.max_displacement"];
  for (const std::string name : {"old0", "old1", "new0", "new1"}) {
    CHECK(
        project.solve({"mesh.file=" + name + ".msh", "parts.soil.group=block"})["static.parts.soil.max_displacement"] ==
        Approx(sag).epsilon(1e-10));
    const std::string whole = project.read(name + ".msh");
    project.write("cut.msh", whole.substr(0, whole.size() * 2 / 3));
    CHECK_THAT(project.refusal(2, {"mesh.file=cut.msh"}), Contains("cut.msh"));
  }
}

TEST_CASE("A .msh is only ever data", "[quick]") {
  const Project project(block("pyramid5", {1, 1, 1}, {1, 1, 1}), weighed);
  const std::string script = fmt::format("Printf(\"ran\") > \"{}\";\n", project.path("ran").string());
  project.write("mesh.msh.opt", script);
  project.solve();
  project.write("mesh.msh", script);
  CHECK_THAT(project.refusal(2), Contains("not a Gmsh mesh"));
  CHECK(!std::filesystem::exists(project.path("ran")));
}

TEST_CASE("A script's last line counts without a line end, in an included file too") {
  const Project project("Include \"parts/size.geo\";\nSetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, a, b, c};",
                        weighed);
  project.write("parts/size.geo", "a = 1; Include \"../depth.geo\"; b = 2;");
  project.write("depth.geo", "c = 3;\n");
  CHECK(project.solve()["static.reaction.2"] == Approx(120));
}

TEST_CASE("Faulty scripts and missing meshes are named", "[quick]") {
  CHECK_THAT(Project("Point(1) = {0, 0, 0};\nPiont(2) = {1, 0, 0};\n", weighed).refusal(2), Contains("line 2"));
  CHECK_THAT(Project("// nothing\n", weighed).refusal(2), Contains("no elements"));
  CHECK_THAT(Project("", weighed).refusal(2, {"mesh.file=absent.msh"}), Contains("absent.msh"));
}

TEST_CASE("Other people's meshes solve") {
  if (!hasSharedData()) return;
  const auto check = [](const std::string& name, const Names& settings, int up) {
    const Project project(sharedFile("meshes/" + name), weighed);
    const double reaction = project.solve(settings).list("static.reaction")[up];
    CHECK(reaction == Approx(9.81 * project.json()["model.mass"]));
    return project.json()["model.mass"] * 9.81 / 20;
  };
  CHECK(check("cube_hex8_nogroups_v41.msh", {}, 2) == Approx(1));
  CHECK(check("sphere_tet10_nogroups_v41.msh", {"supports.base.on={ z = [-9, 0] }"}, 2) ==
        Approx(4.18879 / 8).epsilon(0.002));
  check("slope_layered_tet4_v22bin.msh", {"mesh.up=y", "supports={}", "boundary={ base = \"fixed\" }"}, 1);
}

}  // namespace kingpost::test
