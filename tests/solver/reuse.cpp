#include "io/case/case_file.hpp"
#include "io/case/fingerprint.hpp"
#include "solver/analyses/runner.hpp"
#include "solver/model/build.hpp"
#include "tests/app/column.hpp"
#include "tests/support/models.hpp"

namespace kingpost::test {
namespace {

struct AssemblyCounter : Reporter {
  void step(const std::string& description) override { count += description.starts_with("assembling") ? 1 : 0; }

  int count = 0;
};

}  // namespace

TEST_CASE("A run that differs from the last only in strength assembles nothing", "[quick]") {
  const Project project = column();
  SolutionCache cache;
  const auto assembliesWith = [&](const std::string& setting) {
    AssemblyCounter counter;
    const CaseFile file(project.path("case.toml"), {setting});
    const Case job = file.read(counter);
    const Model model = buildModel(job.model, loadMesh(std::get<MeshFile>(job.model.meshSource)), counter);
    cache.inputs = linearFingerprint(file, job);
    Journal none;
    REQUIRE(!Runner(model, job.analyses, cache, counter).run(job.analyses[0], none).failure);
    return counter.count;
  };
  CHECK(assembliesWith("materials.clay.c=5") == 1);
  CHECK(assembliesWith("materials.clay.c=10") == 0);
  CHECK(assembliesWith("materials.clay.E=9000") == 1);
}

TEST_CASE("A shell keeps its stiffness of the stage before only while its nodes stay in their places", "[quick]") {
  const std::shared_ptr<const Model> flat = modelOf(plate("quad4", 2, 2, 2, 2), orderOf("quad4") + R"(
    [materials]
    steel = { E = 2e8, nu = 0.3 }
    [parts]
    shell = { material = "steel", thickness = 0.01 }
  )");
  const auto imperfect = std::make_shared<Model>(*flat);
  for (Vec3& point : imperfect->mesh.points) point.z() += 0.05 * point.x() * point.x();
  const Vector step = Vector::LinSpaced(flat->dofCount(), 0, 1e-3);
  Body before(flat);
  before.startAtRest();
  Body fresh(imperfect);
  fresh.startAtRest();
  Body after(imperfect);
  after.startHistory({std::make_shared<const Water>(*flat->whole), {}, std::vector<bool>(4), &before});
  CHECK(after.forces(step, {}).internal == fresh.forces(step, {}).internal);
  CHECK_FALSE(after.forces(step, {}).internal.isApprox(before.forces(step, {}).internal, 0.01));
}

}  // namespace kingpost::test
