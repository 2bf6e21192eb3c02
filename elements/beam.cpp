#include "elements/beam.hpp"

#include <Eigen/LU>

namespace kingpost {
namespace {

/// Positions in the state vector y: displacements, rotations, forces, moments and the uniform load q, in local axes.
enum : Index { U, V, W, Rx, Ry, Rz, N, Vy, Vz, T, My, Mz, Qx, Qy, Qz, StateSize };

/// Timoshenko's equations as the first-order system dy/dx = A y, with the bending factor k:
///   du/dx  = N / EA       dv/dx  = rz + Vy / GAy     dw/dx  = -ry + Vz / GAz
///   drx/dx = T / GJ       dry/dx = My / (k E Iy)     drz/dx = Mz / (k E Iz)
///   dN/dx  = -qx          dVy/dx = -qy               dVz/dx = -qz
///   dT/dx  = 0            dMy/dx = Vz                dMz/dx = -Vy
/// A shear area of zero means no shear deformation. Torsion is Saint-Venant torsion, without warping.
Matrix systemMatrixOf(const Elasticity& elasticity, const Section& section, double bendingFactor) {
  const double e = elasticity.young;
  const double g = elasticity.shearModulus();
  Matrix a = Matrix::Zero(StateSize, StateSize);
  a(U, N) = 1 / (e * section.area);
  a(V, Vy) = section.shearAreaY > 0 ? 1 / (g * section.shearAreaY) : 0;
  a(W, Vz) = section.shearAreaZ > 0 ? 1 / (g * section.shearAreaZ) : 0;
  a(Rx, T) = 1 / (g * section.torsion);
  a(Ry, My) = 1 / (bendingFactor * e * section.iy);
  a(Rz, Mz) = 1 / (bendingFactor * e * section.iz);
  a(V, Rz) = a(My, Vz) = 1;
  a(W, Ry) = a(Mz, Vy) = a(N, Qx) = a(Vy, Qy) = a(Vz, Qz) = -1;
  return a;
}

Matrix blockDiagonalOf(const Mat3& block) {
  Matrix both = Matrix::Zero(6, 6);
  both.topLeftCorner<3, 3>() = both.bottomRightCorner<3, 3>() = block;
  return both;
}

/// exp(A x) times one state or several. Four integrations lead from the load to the deflection, so A^5 = 0 and the
/// series is exact after its fourth power.
template <class States>
States carried(const Matrix& systemMatrix, const States& start, double distance) {
  States sum = start;
  if (distance == 0) return sum;
  for (int power = 4; power >= 1; --power) sum = start + distance / power * (systemMatrix * sum);
  return sum;
}

}  // namespace

Beam::Beam(CellType type, const Points& x, const Properties& properties)
    : type_(type),
      properties_(properties),
      dofs_(6 * x.cols()),
      systemMatrix_(systemMatrixOf(properties.elasticity, *properties.section, properties.bendingFactor)) {
  if (type == CellType::Line2) {
    segments_ = {makeSegment({0, 1}, x.col(1) - x.col(0), properties.releases)};
  } else {
    segments_ = {makeSegment({0, 2}, x.col(2) - x.col(0), {properties.releases[0], {}}),
                 makeSegment({2, 1}, x.col(1) - x.col(2), {Releases(), properties.releases[1]})};
  }
}

/// The transfer matrix exp(A x), for which y(x) = exp(A x) y(0).
Matrix Beam::transfer(double distance) const {
  return carried<Matrix>(systemMatrix_, Matrix::Identity(StateSize, StateSize), distance);
}

Beam::Segment Beam::makeSegment(std::array<Index, 2> nodes, const Vec3& span, std::array<Releases, 2> releases) const {
  Segment segment{nodes, span.norm()};
  segment.axes.col(0) = span.normalized();
  segment.axes.col(2) = squareTo(segment.axes.col(0), properties_.depthDirection);
  segment.axes.col(1) = segment.axes.col(2).cross(segment.axes.col(0));

  // At each end either a displacement follows its node or, where released, the matching force is zero.
  const Matrix toLocal = blockDiagonalOf(segment.axes.transpose());
  Matrix conditions = Matrix::Identity(StateSize, StateSize);
  Matrix given = Matrix::Zero(StateSize, dofs_);
  for (Index end = 0; end < 2; ++end) {
    const Matrix atEnd = transfer(end == 0 ? 0 : segment.length);
    for (Index i = 0; i < 6; ++i) {
      const bool released = releases.at(end)[i];
      conditions.row(6 * end + i) = atEnd.row(released ? N + i : U + i);
      if (end == 1) segment.givenAtEnd.at(i) = released ? N + i : U + i;
      if (!released) given.block(6 * end + i, 6 * nodes.at(end), 1, 6) = toLocal.row(i);
    }
  }
  const Matrix inverse = conditions.inverse();
  segment.start = inverse * given;
  segment.startFromEnd = inverse.middleCols(6, 6);
  return segment;
}

Matrix Beam::nodalForces() const {
  Matrix forces = Matrix::Zero(dofs_, dofs_);
  for (const Segment& segment : segments_) {
    const Matrix toGlobal = blockDiagonalOf(segment.axes);
    forces.middleRows(6 * segment.nodes[0], 6) -= toGlobal * segment.start.middleRows(N, 6);
    forces.middleRows(6 * segment.nodes[1], 6) +=
        toGlobal * (transfer(segment.length) * segment.start).middleRows(N, 6);
  }
  return forces;
}

Matrix Beam::stiffness() const {
  const Matrix k = nodalForces();
  return (k + k.transpose()) / 2;
}

double Beam::distanceAt(const Segment& segment, double natural) const {
  if (type_ == CellType::Line2) return (natural + 1) / 2 * segment.length;
  return (&segment == &segments_.front() ? natural + 1 : natural) * segment.length;
}

/// The state under a load while the nodes are fixed, by Macaulay's method: the load starts at `from`, and the opposite
/// load starts at `to`. A homogeneous solution is added to this particular solution to restore the end conditions.
Vector Beam::fixedEndState(const Segment& segment, const BeamLoad& load, double distance) const {
  const double from = std::max(0.0, distanceAt(segment, load.from));
  const double to = std::max(0.0, distanceAt(segment, load.to));
  const Vec3 intensity = segment.axes.transpose() * load.intensity;
  Vector loaded = Vector::Zero(StateSize);
  loaded.tail<3>() = intensity;
  const auto particular = [&](double at) {
    Vector state = Vector::Zero(StateSize);
    if (at > from) state += carried(systemMatrix_, loaded, at - from);
    if (at > to) state -= carried(systemMatrix_, loaded, at - to);
    return state;
  };
  const Vector start = -segment.startFromEnd * Vector(particular(segment.length)(segment.givenAtEnd));
  return particular(distance) + carried(systemMatrix_, start, distance);
}

Vector Beam::equivalentForces(const BeamLoad& load) const {
  Vector forces = Vector::Zero(dofs_);
  for (const Segment& segment : segments_) {
    const Matrix toGlobal = blockDiagonalOf(segment.axes);
    forces.segment(6 * segment.nodes[0], 6) += toGlobal * fixedEndState(segment, load, 0).segment(N, 6);
    forces.segment(6 * segment.nodes[1], 6) -= toGlobal * fixedEndState(segment, load, segment.length).segment(N, 6);
  }
  return forces;
}

Matrix Beam::mass(MassKind kind) const {
  const Section& s = *properties_.section;
  const Vec6 inertia = properties_.density * (Vec6() << s.area, s.area, s.area, s.iy + s.iz, s.iy, s.iz).finished();
  Matrix m = Matrix::Zero(dofs_, dofs_);
  for (const Segment& segment : segments_) {
    const double half = segment.length / 2;
    if (kind == MassKind::Lumped) {
      const Vec3 axis = segment.axes.col(0);
      for (const Index node : segment.nodes) {
        m.diagonal().segment<3>(6 * node).array() += half * inertia[U];
        m.block<3, 3>(6 * node + 3, 6 * node + 3) += half * inertia[Rx] * axis * axis.transpose();
      }
      continue;
    }
    for (const GaussPoint& gauss : gaussPoints(4)) {
      const Matrix motion = (transfer(half * (1 + gauss.at)) * segment.start).topRows(6);
      const Matrix momentum = (half * gauss.weight * inertia).asDiagonal() * motion;
      m += motion.transpose() * momentum;
    }
  }
  return m;
}

Matrix Beam::slopeProducts() const {
  Matrix sum = Matrix::Zero(dofs_, dofs_);
  for (const Segment& segment : segments_) {
    const double half = segment.length / 2;
    for (const GaussPoint& gauss : gaussPoints(3)) {
      const Matrix slopes = Matrix(systemMatrix_.middleRows(V, 2) * transfer(half * (1 + gauss.at))) * segment.start;
      sum += half * gauss.weight * slopes.transpose() * slopes;
    }
  }
  return sum;
}

Vector Beam::stretching() const {
  Vector motion = Vector::Zero(dofs_);
  double length = 0;
  for (const Segment& segment : segments_) {
    motion.segment<3>(6 * segment.nodes[1]) =
        motion.segment<3>(6 * segment.nodes[0]) + segment.length * segment.axes.col(0);
    length += segment.length;
  }
  return motion / length;
}

/// K_sigma = N * integral of ((dv/dx)^2 + (dw/dx)^2) dx as a quadratic form, with the mean axial force N.
Matrix Beam::geometricStiffness(const Vector& displacements) const {
  return stretching().dot(stiffness() * displacements) * slopeProducts();
}

Matrix Beam::modulus() const {
  const Vector compliances = (Vec6() << systemMatrix_(U, N), systemMatrix_(Ry, My), systemMatrix_(Rz, Mz),
                              systemMatrix_(V, Vy), systemMatrix_(W, Vz), systemMatrix_(Rx, T))
                                 .finished();
  return Vector((compliances.array() > 0).select(compliances.cwiseInverse(), 0)).asDiagonal();
}

/// The points and weights are those of Simpson's rule on each segment.
StrainField Beam::strainField() const {
  constexpr std::array<std::array<Index, 2>, 6> pairs = {{{U, N}, {Ry, My}, {Rz, Mz}, {V, Vy}, {W, Vz}, {Rx, T}}};
  const Index points = 3 * sizeOf(segments_);
  StrainField field{nullptr, Matrix(6 * points, dofs_), Vector(points)};
  for (int p = 0; p < points; ++p) {
    const Segment& segment = segments_[p / 3];
    const Matrix state = transfer(segment.length * (p % 3) / 2) * segment.start;
    field.measures[p] = segment.length * (p % 3 == 1 ? 4 : 1) / 6;
    for (int c = 0; c < 6; ++c)
      field.at(p).row(c) = systemMatrix_(pairs.at(c)[0], pairs.at(c)[1]) * state.row(pairs.at(c)[1]);
  }
  return field;
}

Matrix Beam::stateAt(double natural) const {
  const Segment& segment = segmentAt(natural);
  const Matrix state = transfer(distanceAt(segment, natural)) * segment.start;
  Matrix rows(3 + resultCount, state.cols());
  rows << Matrix(segment.axes) * state.topRows(3), state.middleRows(N, resultCount);
  return rows;
}

Vector Beam::stateUnder(const BeamLoad& load, double natural) const {
  const Segment& segment = segmentAt(natural);
  const Vector state = fixedEndState(segment, load, distanceAt(segment, natural));
  Vector rows(3 + resultCount);
  rows << segment.axes * state.head<3>(), state.segment(N, resultCount);
  return rows;
}

Mat3 Beam::axesAt(double natural) const { return segmentAt(natural).axes; }

std::vector<double> Beam::samples(CellType type) {
  constexpr double justPastMiddle = 1e-14;
  const int steps = stepsPerSegment * (topology(type).nodes - 1);
  std::vector<double> naturals;
  for (int step = 0; step <= steps; ++step) {
    naturals.push_back(2.0 * step / steps - 1);
    // Forces jump at the middle node, so the start of the second segment is sampled too.
    if (type == CellType::Line3 && step == stepsPerSegment) naturals.push_back(justPastMiddle);
  }
  return naturals;
}

Matrix Beam::resultMatrix() const {
  const std::vector<double> naturals = samples(type_);
  Matrix rows(resultCount * sizeOf(naturals), dofs_);
  for (Index i = 0; i < sizeOf(naturals); ++i) {
    rows.middleRows(resultCount * i, resultCount) = stateAt(naturals[i]).bottomRows(resultCount);
  }
  return rows;
}

}  // namespace kingpost
