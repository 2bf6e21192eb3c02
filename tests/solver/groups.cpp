#include "tests/support/groups.hpp"
#include "base/errors.hpp"
#include "io/output/checkpoint_file.hpp"
#include "io/output/results_json.hpp"
#include "solver/linalg/dense.hpp"
#include "solver/model/imposed.hpp"
#include "solver/results/envelope.hpp"
#include "solver/results/summarise.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/models.hpp"

namespace kingpost::test {
namespace {

std::shared_ptr<const Model> lineModel(const std::string& tables, int elements = 2) {
  return modelOf(line({1, 2, 2}, elements), "[materials]\nm = { E = 2e8, nu = 0.3, density = 8 }\n" + tables);
}

constexpr const char* barPart = R"([parts]
  beam = { material = "m", area = 0.01 })";
constexpr const char* beamPart = R"([parts]
  beam = { material = "m", section = { shape = "circle", diameter = 0.2 } })";

}  // namespace

TEST_CASE("Every family of elements has one stiffness, in linear and in nonlinear analyses", "[quick]") {
  checkGroups(lineModel(barPart));
  checkGroups(lineModel(beamPart));
  checkGroups(lineModel("[springs]\nbeam = { stiffness = 300 }"));
  checkGroups(modelOf(plate("quad8", 2, 1, 2, 1), R"([materials]
    m = { E = 3e7, nu = 0.2 }
    [parts]
    shell = { material = "m", thickness = 0.2 })"));
  // An embedded beam brings its contacts and the springs on its twist. A level one has no tip that could open.
  checkGroups(modelOf(block("tet10", {2, 2, 2}, {1, 1, 1}) + R"(
    Point(901) = {0.3, 1.2, 0.9}; Point(902) = {1.7, 1.1, 0.9}; Line(901) = {901, 902}; Transfinite Curve{901} = 2;
    Physical Curve("pile") = {901};
    )",
                      R"([materials]
    clay = { E = 1e4, nu = 0.3, drainage = "undrained" }
    [parts]
    block = { material = "clay" }
    pile = { material = "clay", section = { shape = "circle", diameter = 0.2 }, skin_resistance = 50 })"));
}

TEST_CASE("A bar has the mass and the geometric stiffness of a rod", "[quick]") {
  const std::shared_ptr<const Model> model = lineModel(barPart);
  const Body body(model);
  const Vector turned = model->rotation(Vec3(0, 1, -1).normalized());
  // It is 3 m long and has 0.24 t. About its middle its moment of inertia is m L^2 / 12.
  CHECK(quadraticForms(body.mass(MassKind::Consistent), turned)[0] == Approx(0.24 * 9 / 12));
  CHECK(quadraticForms(body.mass(MassKind::Lumped), model->translation(Vec3::UnitX()))[0] == Approx(0.24));
  // A force N does the work N L theta^2 in a rotation theta.
  Vector stretched = Vector::Zero(model->dofCount());
  for (const int node : model->elements[0].cell.nodes)
    stretched.segment<3>(model->dof(node, 0)) = 1e-4 * model->mesh.points[node];
  CHECK(quadraticForms(body.geometricStiffness(stretched, {}), turned)[0] == Approx(2e8 * 0.01 * 1e-4 * 3));
}

TEST_CASE("An envelope comes back whole from a checkpoint", "[quick]") {
  Body body(lineModel(std::string(beamPart) + "\n[probes]\nend = { at = [1, 2, 2] }"));
  body.startAtRest();
  body.commit(1e-3 * seededVector(body.model().dofCount(), 4), {});
  Results envelope =
      summariseBody(body, {}, equationsOf(body.model()), body.internalForces({}), recoveryPointsOf(body.model(), {}));
  Archive saved;
  serializeEnvelope(saved, body, {}, envelope);
  Results restored;
  REQUIRE(readCheckpoint(formatCheckpoint(saved),
                         [&](Archive& archive) { serializeEnvelope(archive, body, {}, restored); }));
  CHECK(formatFiguresJson(restored.scalars) == formatFiguresJson(envelope.scalars));
  CHECK(restored.field("beam_moment")->values == envelope.field("beam_moment")->values);
}

TEST_CASE("A checkpoint of another model is refused by its names and counts", "[quick]") {
  const auto restoreInto = [](const std::shared_ptr<const Model>& model) {
    Body stored(lineModel(beamPart));
    Body other(model);
    stored.startAtRest();
    other.startAtRest();
    Archive saved;
    saved("body", stored);
    Archive(saved.root())("body", other);
  };
  CHECK_THROWS_WITH(restoreInto(lineModel(beamPart, 3)), Contains("2 values of 'members' where the model has 3"));
  CHECK_THROWS_WITH(restoreInto(lineModel(barPart)), Contains("it has no 'force'"));
}

}  // namespace kingpost::test
