#include <fmt/core.h>

#include "base/parallel.hpp"
#include "solver/linalg/cholesky.hpp"
#include "solver/linalg/cholmod_solver.hpp"
#include "solver/linalg/dense.hpp"
#include "solver/linalg/eigen_solver.hpp"
#include "solver/linalg/factorisation.hpp"
#include "solver/linalg/lobpcg.hpp"
#include "solver/linalg/ritz_basis.hpp"
#include "solver/linalg/two_level_solver.hpp"
#include "solver/model/coarsening.hpp"
#include "solver/model/imposed.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/models.hpp"

namespace kingpost::test {
namespace {

/// Nearly incompressible soil with a stiff wall, an interface, and a pile.
std::shared_ptr<const Model> pitModel() {
  return modelOf(R"(SetFactory("OpenCASCADE");
    Box(1) = {0, 0, -6, 8, 4, 6};
    Rectangle(20) = {0, 0, 0, 4, 4}; Rotate{{0, 1, 0}, {0, 0, 0}, Pi / 2}{ Surface{20}; } Translate{3, 0, 0}{ Surface{20}; }
    BooleanFragments{ Volume{1}; Surface{20}; Delete; }{}
    Point(101) = {6, 2, 0}; Point(102) = {6, 2, -4}; Line(101) = {101, 102};
    Physical Volume("soil") = Volume{:}; Physical Curve("pile") = {101};
    Physical Surface("wall") = Surface In BoundingBox{2.9, -1, -5, 3.1, 5, 1};
    Mesh.MeshSizeMax = 1.2;
  )",
                 R"(
    [materials]
    soil = { model = "mohr-coulomb", E = 2e4, nu = 0.495, c = 10, phi = 30, density = 2 }
    concrete = { E = 3e7, nu = 0.2 }
    [parts]
    soil = { material = "soil" }
    wall = { material = "concrete", thickness = 0.6 }
    pile = { material = "concrete", section = { shape = "circle", diameter = 0.5 }, skin_resistance = 50 }
    [interfaces.wall]
    strength = 0.7
    [boundary]
    base = "fixed"
    sides = "rollers"
  )");
}

std::shared_ptr<const Model> thinPlateModel() {
  return modelOf(plate("quad8", 3, 2, 18, 12), orderOf("quad8") + R"(
    [materials]
    steel = { E = 2e8, nu = 0.3 }
    [parts]
    shell = { material = "steel", thickness = 0.005 }
    [supports]
    edge = { on = { x = 0 }, fix = "all" }
  )");
}

/// Of the unknowns alone. Its factor is large enough for single precision to be tried.
SymmetricMatrix largePlateStiffness(double thickness) {
  const std::shared_ptr<const Model> model =
      modelOf(plate("quad8", 30, 20, 42, 28), orderOf("quad8") + fmt::format(R"(
    [materials]
    concrete = {{ E = 3e7, nu = 0.2 }}
    [parts]
    shell = {{ material = "concrete", thickness = {} }}
    [supports]
    left = {{ on = {{ x = 0 }}, fix = "all" }}
    right = {{ on = {{ x = 30 }}, fix = "all" }})",
                                                                             thickness));
  const Equations equations = equationsOf(*model);
  return assemble(equations, Body(model).stiffness({})).topLeftCorner(equations.unknowns(), equations.unknowns());
}

}  // namespace

TEST_CASE("Our Cholesky agrees with CHOLMOD on real stiffness matrices") {
  for (const std::shared_ptr<const Model>& model : {pitModel(), thinPlateModel()}) {
    const Equations equations = equationsOf(*model);
    const Index size = equations.unknowns();
    SymmetricMatrix stiffness = assemble(equations, Body(model).stiffness({}));
    INFO(size << " unknowns");
    REQUIRE(size > 3000);
    const std::unique_ptr<LinearSolver> ours = makeLinearSolver(stiffness, size);
    const std::unique_ptr<LinearSolver> reference = makeCholmodSolver(stiffness, size);
    REQUIRE(ours->prepare(stiffness));
    REQUIRE(reference->prepare(stiffness));
    for (const Index sides : {1, 5, 12}) {
      const Matrix forces = seededVector(size * sides, 1).reshaped(size, sides);
      const Matrix found = ours->solve(forces);
      const Matrix expected = reference->solve(forces);
      // Each has the round-off that the conditioning gives it, so ours is held to the residual of the other.
      CHECK((found - expected).norm() < 1e-5 * expected.norm());
      CHECK((multiply(stiffness, found) - forces).norm() < 3 * (multiply(stiffness, expected) - forces).norm());
    }
    // Both notice one negative pivot.
    stiffness.coeffRef(size / 2, size / 2) *= -1;
    CHECK_FALSE(ours->prepare(stiffness));
    CHECK_FALSE(reference->prepare(stiffness));
  }
}

TEST_CASE("The iterative solver gives the solutions, modes and Ritz vectors of a factor, without making one") {
  const std::shared_ptr<const Model> model = pitModel();
  const Equations equations = equationsOf(*model);
  const Index size = equations.unknowns();
  const SymmetricMatrix stiffness = assemble(equations, Body(model).stiffness({}));
  const SymmetricMatrix mass = assemble(equations, Body(model).mass(MassKind::Consistent));
  const Coarsening coarsening = coarsen(*model, equations);
  REQUIRE(coarsening.interpolation.cols() < 0.6 * size);
  TwoLevelSolver solver(stiffness, coarsening, true);
  Cholesky factor(stiffness, size);
  REQUIRE(solver.prepare(stiffness));
  REQUIRE(factor.prepare(stiffness));
  for (const Index sides : {1, 11}) {
    Matrix forces = seededVector(size * sides, 3).reshaped(size, sides);
    if (sides > 1) forces.col(2).setZero();
    const Matrix expected = factor.solve(forces);
    CHECK((solver.solve(forces) - expected).norm() < 1e-8 * expected.norm());
    CHECK((solver.estimate(forces) - expected).cwiseProduct(forces).sum() > -0.1 * expected.cwiseProduct(forces).sum());
  }
  Reporter quiet;
  const Vector exact = EigenSolver({stiffness, mass, factor}).lowest(6, quiet).values;
  CHECK(iterateForModes(solver, stiffness, mass, 6, {}, quiet).value().values.isApprox(exact, 1e-9));
  const Matrix inertia = multiply(mass, equations.pick(model->translation(Vec3::UnitX()))).topRows(size);
  CHECK(RitzBasis({stiffness, mass, solver}, inertia)
            .modes(6, quiet)
            .values.isApprox(RitzBasis({stiffness, mass, factor}, inertia).modes(6, quiet).values, 1e-6));
  CHECK_FALSE(solver.hasStalled());
}

TEST_CASE("The iterative solver finds a motion without stiffness that its coarse level lacks, also in new values") {
  const std::shared_ptr<const Model> model = pitModel();
  const Equations equations = equationsOf(*model);
  SymmetricMatrix stiffness = assemble(equations, Body(model).stiffness({}));
  const Coarsening coarsening = coarsen(*model, equations);
  TwoLevelSolver solver(stiffness, coarsening, false);
  REQUIRE((solver.prepare(stiffness) && solver.isRegular(stiffness)));
  REQUIRE_FALSE(solver.hasStalled());
  // Taking 1 / flexibility from the diagonal leaves the response to a force there without stiffness.
  Index fine = equations.unknowns() - 1;
  while (coarsening.interpolation.row(fine).nonZeros() < 2) --fine;
  stiffness.coeffRef(fine, fine) -= 1 / solver.solve(Vector::Unit(equations.unknowns(), fine))(fine, 0);
  CHECK_FALSE((solver.prepare(stiffness) && solver.isRegular(stiffness)));
}

TEST_CASE("Where iterations stall, a factor gives the answer") {
  // Smoothing cannot bend a thin plate, and this coarse level has only one unknown.
  const std::shared_ptr<const Model> model = thinPlateModel();
  const Equations equations = equationsOf(*model);
  const Index size = equations.unknowns();
  const SymmetricMatrix stiffness = assemble(equations, Body(model).stiffness({}));
  Coarsening poor = coarsen(*model, equations);
  poor.interpolation = Interpolation(size, 1);
  poor.interpolation.insert(0, 0) = 1;
  poor.hasAllRigidMotions = false;
  TwoLevelSolver solver(stiffness, poor, false);
  REQUIRE((solver.prepare(stiffness) && solver.isRegular(stiffness)));
  CHECK(solver.hasStalled());
  const Vector forces = seededVector(size, 1);
  CHECK((multiply(stiffness, solver.solve(forces)) - forces).norm() < 1e-4 * forces.norm());

  // It can also give up later.
  TwoLevelSolver later(stiffness, coarsen(*model, equations), false);
  REQUIRE(later.prepare(stiffness));
  later.makeFactor(stiffness);
  CHECK(later.solve(forces).isApprox(solver.solve(forces), 1e-5));
}

TEST_CASE("A factor in single precision gives close estimates, also of a matrix that is too ill-conditioned for it") {
  for (const double thickness : {1.0, 0.005}) {
    INFO("thickness " << thickness);
    const SymmetricMatrix stiffness = largePlateStiffness(thickness);
    Cholesky factor(stiffness, stiffness.cols());
    REQUIRE(factor.prepare(stiffness));
    const Matrix forces = seededVector(2 * factor.size(), 1).reshaped(factor.size(), 2);
    const Matrix exact = factor.solve(forces);
    const bool suitsSingle = factor.prepareInSinglePrecision(stiffness) && factor.refinementConverges(stiffness, 0.15);
    REQUIRE(suitsSingle == (thickness == 1));
    factor.serveEstimatesOnly();
    REQUIRE((factor.prepare(stiffness) && factor.isRegular(stiffness)));
    for (int round = 0; round < 2; ++round) {
      CHECK((factor.isShort() || factor.isSinglePrecision()));
      CHECK((thickness == 1 || !factor.isShort()));
      CHECK(factor.estimate(forces).isApprox(exact, 0.1));
      REQUIRE(factor.prepare(stiffness));
    }
  }
}

TEST_CASE("A factor of 16 bits is symmetric, close, and the same on any number of threads") {
  const std::shared_ptr<const Model> model = pitModel();
  const Equations equations = equationsOf(*model);
  const Index size = equations.unknowns();
  const SymmetricMatrix stiffness = assemble(equations, Body(model).stiffness({}));
  const Supernodes shape(stiffness, size);
  Eigen::VectorXf values;
  REQUIRE(factorisePanels(shape, stiffness, values, {}));
  const ShortFactor factor(shape, values, stiffness);

  const Vector motion = seededVector(size, 1);
  const Vector forces = multiply(stiffness, motion);
  const Vector found = factor.solve(shape, forces);
  const Vector error = found - motion;
  CHECK(error.dot(multiply(stiffness, error).col(0)) < 0.01 * 0.01 * motion.dot(forces));
  const Vector load = Vector::Ones(size);
  const Vector otherLoad = load + seededVector(size, 2);
  CHECK(otherLoad.dot(factor.solve(shape, load)) == Approx(load.dot(factor.solve(shape, otherLoad))).epsilon(1e-4));
  // Forces outside the range of single precision.
  for (const int power : {-200, 200})
    CHECK(factor.solve(shape, std::ldexp(1, power) * forces) == std::ldexp(1, power) * found);
  CHECK(factor.solve(shape, Vector::Zero(size)).isZero(0));

  const int threads = threadCount();
  setThreadCount(threads + 2);
  CHECK(factor.solve(shape, forces) == found);
  setThreadCount(threads);
}

TEST_CASE("Only straight tet10 have all their rigid motions in the coarse level") {
  const auto hasAll = [](const std::string& mesh) {
    const std::shared_ptr<const Model> model =
        modelOf(mesh, "[materials]\nrock = { E = 1e6, nu = 0.3 }\n[parts]\nblock = { material = \"rock\" }");
    return coarsen(*model, equationsOf(*model)).hasAllRigidMotions;
  };
  CHECK(hasAll(block("tet10", {1, 1, 1}, {2, 2, 2})));
  CHECK_FALSE(hasAll(block("hex20", {1, 1, 1}, {2, 2, 2})));
  CHECK_FALSE(hasAll(R"(SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Physical Volume("block") = {1};
    Mesh.MeshSizeMin = 0.5; Mesh.MeshSizeMax = 0.5;
  )"));
}

TEST_CASE("The coarse level keeps all nodes of a sliver, whose edges are of like lengths") {
  const auto coarseNodesWith = [](const std::string& height) {
    const std::shared_ptr<const Model> model =
        modelOf("height = " + height + R"(;
      Point(1) = {0, 0, 0}; Point(2) = {1, 1, 0}; Point(3) = {1, 0, height}; Point(4) = {0, 1, height};
      Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1}; Line(4) = {1, 4}; Line(5) = {2, 4}; Line(6) = {3, 4};
      Curve Loop(1) = {1, 2, 3}; Curve Loop(2) = {1, 5, -4}; Curve Loop(3) = {2, 6, -5}; Curve Loop(4) = {3, 4, -6};
      For face In {1:4}
        Plane Surface(face) = {face};
      EndFor
      Surface Loop(1) = {1:4}; Volume(1) = {1}; Physical Volume("block") = {1};
      Transfinite Curve{:} = 2; Transfinite Surface{:};
    )",
                "[materials]\nrock = { E = 1e6, nu = 0.3 }\n[parts]\nblock = { material = \"rock\" }");
    REQUIRE(model->elements.size() == 1);
    return coarsen(*model, equationsOf(*model)).interpolation.cols() / 3;
  };
  CHECK(coarseNodesWith("1") == 4);
  CHECK(coarseNodesWith("0.01") == 10);
}

TEST_CASE("Single precision does not hide one unknown that can move freely") {
  SymmetricMatrix stiffness = largePlateStiffness(1);
  // Two further unknowns are joined only to each other. Rounding leaves their second pivot positive.
  const Index size = stiffness.cols() + 2;
  stiffness.conservativeResize(size, size);
  stiffness.insert(size - 2, size - 2) = 1;
  stiffness.insert(size - 2, size - 1) = -(1 + 5e-8);
  stiffness.insert(size - 1, size - 1) = (1 + 5e-8) * (1 + 5e-8);
  stiffness.makeCompressed();
  Cholesky factor(stiffness, size);
  factor.serveEstimatesOnly();
  CHECK_FALSE((factor.prepare(stiffness) && factor.isRegular(stiffness)));
}

}  // namespace kingpost::test
