#include <Eigen/Cholesky>
#include <numeric>

#include "elements/beam.hpp"
#include "elements/shell.hpp"
#include "elements/solid.hpp"
#include "materials/kelvin.hpp"
#include "mesh/mesh.hpp"
#include "solver/linalg/dense.hpp"
#include "tests/support/catch.hpp"

namespace kingpost {
namespace {

using enum CellType;
const Elasticity elasticity{1000, 0.3};

Mat3 turn() { return Eigen::AngleAxisd(0.9, Vec3(1, 2, 3).normalized()).toRotationMatrix(); }

/// The reference cell with every node moved at random in space, and then turned.
Points distorted(CellType type) {
  const Points& natural = naturalNodes(type);
  const Vector noise = seededVector(natural.size(), 7);
  return turn().lazyProduct(natural + 0.04 * Points::Map(noise.data(), 3, natural.cols()));
}

std::unique_ptr<Element> elementOf(CellType type, const Points& x) {
  static const Section section = rectangleSection(0.2, 0.3);
  if (topology(type).dimension == 3) return std::make_unique<Solid>(type, x, elasticity, 2);
  if (topology(type).dimension == 2)
    return std::make_unique<Shell>(type, x, Shell::Properties{elasticity, 2, 0.1, turn().col(0)});
  return std::make_unique<Beam>(type, x, Beam::Properties{elasticity, 2, &section, turn().col(2), {}});
}

Matrix rigidMotions(const Points& x, Index perNode) {
  Matrix motions(perNode * x.cols(), 6);
  for (Index a = 0; a < x.cols(); ++a) {
    Mat6 motion = Mat6::Identity();
    motion.topRightCorner<3, 3>() = -skew(x.col(a));
    motions.middleRows(perNode * a, perNode) = motion.topRows(perNode);
  }
  return motions;
}

/// The five-element patch of MacNeal and Harder (1985). Its first four nodes are the outer corners.
Mesh shellPatch(CellType type) {
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {24, 0, 0}, {24, 12, 0}, {0, 12, 0}, {4, 2, 0}, {18, 3, 0}, {16, 8, 0}, {8, 8, 0}};
  for (const std::vector<int>& q :
       std::vector<std::vector<int>>{{0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}, {4, 5, 6, 7}}) {
    if (topology(type).corners == 4) {
      mesh.cells.push_back({Quad4, q});
    } else {
      mesh.cells.push_back({Tri3, {q[0], q[1], q[2]}});
      mesh.cells.push_back({Tri3, {q[0], q[2], q[3]}});
    }
  }
  setOrder(mesh, topology(type).isQuadratic() ? 2 : 1);
  return mesh;
}

}  // namespace

TEST_CASE("Every distorted element has exactly the six rigid motions free of energy") {
  for (int t = 1; t < cellTypeCount; ++t) {
    const auto type = static_cast<CellType>(t);
    INFO(topology(type).name);
    const Points x = distorted(type);
    const auto element = elementOf(type, x);
    const Matrix k = element->stiffness();
    const Vector energies = symmetricEigen(k).values;
    CHECK((energies.array() < 1e-9 * energies[0]).count() == 6);
    const Matrix rigid = rigidMotions(x, k.rows() / x.cols());
    CHECK(product(k, rigid).norm() < 1e-12 * k.norm());
    CHECK(product(element->resultMatrix(), rigid).norm() < 1e-12 * element->resultMatrix().norm());
  }
}

TEST_CASE("Lumped masses are positive and sum to the consistent mass") {
  for (int t = 1; t < cellTypeCount; ++t) {
    const auto type = static_cast<CellType>(t);
    INFO(topology(type).name);
    const Points x = distorted(type);
    const Matrix lumped = elementOf(type, x)->mass(MassKind::Lumped);
    const Matrix consistent = elementOf(type, x)->mass(MassKind::Consistent);
    const Index perNode = lumped.rows() / x.cols();
    const Matrix slide = rigidMotions(x, perNode).col(0);
    for (Index a = 0; a < x.cols(); ++a) CHECK(lumped(perNode * a, perNode * a) > 0);
    CHECK(innerProducts(slide, product(lumped, slide))(0) ==
          Approx(innerProducts(slide, product(consistent, slide))(0)));
  }
}

// An element passes in any patch if a uniform strain gives its exact stress and the forces of its faces' tractions.
TEST_CASE("Every distorted solid passes the patch test") {
  const CellType type = GENERATE(Tet4, Tet10, Hex8, Hex20, Prism6, Prism15, Pyramid5, Pyramid13);
  INFO(topology(type).name);
  const Points x = distorted(type);
  const Mat3 strain = (Mat3() << 1, 2, 3, 2, -4, 5, 3, 5, 6).finished();
  const Mat3 stress = 2 * elasticity.shearModulus() * (strain + 0.3 / 0.4 * strain.trace() * Mat3::Identity());
  const Vector u = Points(strain.lazyProduct(x)).reshaped();
  Cell cell{type, std::vector<int>(x.cols())};
  std::iota(cell.nodes.begin(), cell.nodes.end(), 0);
  Vector forces = Vector::Zero(u.size());
  for (const Cell& face : facesOf(cell)) {
    const Points onFace = x(Eigen::all, face.nodes);
    for (const QuadraturePoint& point : fullRule(face.type).points) {
      const Mat3 tangents = onFace.lazyProduct(point.shape.gradients);
      const Vec3 force = point.weight * stress * tangents.col(0).cross(tangents.col(1));
      for (int a = 0; a < sizeOf(face.nodes); ++a)
        forces.segment<3>(Index{3} * face.nodes[a]) += point.shape.values[a] * force;
    }
  }
  const Solid solid(type, x, elasticity, 0);
  CHECK((product(solid.stiffness(), u) - forces).norm() < 1e-11 * forces.norm());
  const Vector expected = (kelvin::toComponents() * kelvin::fromTensor(stress)).replicate(topology(type).corners, 1);
  CHECK((product(solid.resultMatrix(), u) - expected).norm() < 1e-11 * expected.norm());
}

TEST_CASE("Every shell passes the membrane and bending patch tests in turned axes") {
  const CellType type = GENERATE(Tri3, Tri6, Quad4, Quad8);
  const double t = GENERATE(0.1, 5.0);
  INFO(topology(type).name << " " << t);
  const Mesh mesh = shellPatch(type);
  const Index size = Index{6} * sizeOf(mesh.points);
  Vector exact(size);
  std::vector<int> inner;
  for (int n = 0; n < sizeOf(mesh.points); ++n) {
    const double x = mesh.points[n].x();
    const double y = mesh.points[n].y();
    exact.segment<6>(Index{6} * n) << turn() * Vec3(x + y / 2, 2 * y + x / 2, -(x * x + x * y + 3 * y * y) / 2),
        turn() * Vec3(-(x / 2 + 3 * y), x + y / 2, 0);
    for (int c = 0; c < 6 && x > 0 && x < 24 && y > 0 && y < 12; ++c) inner.push_back(6 * n + c);
  }
  Matrix k = Matrix::Zero(size, size);
  std::vector<std::pair<std::vector<int>, Matrix>> results;
  for (const Cell& cell : mesh.cells) {
    std::vector<int> dofs(6 * cell.nodes.size());
    for (int i = 0; i < sizeOf(dofs); ++i) dofs[i] = 6 * cell.nodes[i / 6] + i % 6;
    const Shell shell(type, turn().lazyProduct(coordinates(mesh, cell)), {elasticity, 0, t, turn().col(0)});
    k(dofs, dofs) += shell.stiffness();
    results.emplace_back(dofs, shell.resultMatrix());
  }
  Vector u = exact;
  u(inner).setZero();
  const Vector load = product(k, u);
  u(inner) = -Vector(Matrix(k(inner, inner)).llt().solve(Vector(load(inner))));
  CHECK((u - exact).norm() < 1e-9 * exact.norm());
  Vector forces(8);
  forces << t * elasticity.planeStress() * Vec3(1, 2, 1), t * t * t / 12 * elasticity.planeStress() * Vec3(1, 3, 1), 0,
      0;
  for (const auto& [dofs, matrix] : results)
    CHECK((product(matrix, Vector(u(dofs))) - forces.replicate(topology(type).corners, 1)).norm() <
          1e-8 * forces.norm());
}

TEST_CASE("Section properties follow from the dimensions") {
  const Section rectangle = rectangleSection(0.2, 0.4);
  CHECK(rectangle.iy == Approx(0.2 * 0.064 / 12));
  CHECK(rectangle.iz == Approx(0.4 * 0.008 / 12));
  CHECK(rectangle.torsion == Approx(0.229 * 0.4 * 0.008).epsilon(0.002));  // Timoshenko and Goodier's table
  const Section pipe = pipeSection(1, 0.1);
  CHECK(pipe.area == Approx(pi / 4 * (1 - 0.64)));
  CHECK(pipe.iy == Approx(pi / 64 * (1 - 0.4096)));
  const IShape shape{0.6, 0.2, 0.011, 0.017};
  const Section i = iSection(shape);
  CHECK(i.area == Approx(0.6 * 0.2 - 0.566 * 0.189));
  CHECK(i.iy == Approx((0.2 * std::pow(0.6, 3) - 0.189 * std::pow(0.566, 3)) / 12));
  const Section cross = kingCrossSection(shape);
  CHECK(cross.area == Approx(2 * i.area - 0.011 * 0.011));
  CHECK(cross.iy == Approx(i.iy + i.iz - std::pow(0.011, 4) / 12));
  CHECK(cross.iz == Approx(cross.iy));
}

}  // namespace kingpost
