#include "elements/corotation.hpp"

#include "elements/shell_surface.hpp"

namespace kingpost {

Pose Pose::after(const Vector& step) const {
  Pose next = *this;
  for (Index a = 0; a < moved.cols(); ++a) {
    next.moved.col(a) += step.segment<3>(6 * a);
    const Vec3 turn = step.segment<3>(6 * a + 3);
    if (const double angle = turn.norm(); angle > 0)
      next.turned[a] = Eigen::AngleAxisd(angle, turn / angle).toRotationMatrix() * turned[a];
  }
  return next;
}

Corotation::Corotation(CellType type, const Points& x) : x_(localised(x)) {
  x_.colwise() -= Vec3(x_.rowwise().mean());
  const Vec3 along = (x_.col(1) - x_.col(0)).normalized();
  if (topology(type).dimension == 1) {
    axes_ << along, along.unitOrthogonal(), along.cross(along.unitOrthogonal());
    return;
  }
  const SurfacePoint centre = ShellSurface(type, x_, along).pointAt(naturalCentre(type));
  axes_ = centre.axes;
  gradients_ =
      shapeAt(type, naturalCentre(type)).gradients.leftCols<2>().lazyProduct(centre.jacobian.inverse().transpose());
}

/// The rotation of the polar decomposition at the centre, which does not depend on how the nodes are numbered.
void Corotation::fitShell(const Points& x, Frame& frame) const {
  const Eigen::Matrix<double, 3, 2> tangents = x.lazyProduct(gradients_);
  const Vec3 area = tangents.col(0).cross(tangents.col(1));
  Mat3 axes;
  axes.col(2) = area.normalized();
  axes.col(0) = (tangents.col(0) + tangents.col(1).cross(axes.col(2))).normalized();
  axes.col(1) = axes.col(2).cross(axes.col(0));
  frame.rotation = axes * axes_.transpose();
  const Mat2 stretch = axes.leftCols<2>().transpose() * tangents;
  const Mat2 inverse = stretch.inverse();
  const Vec3 normal = axes_.col(2);
  for (Index a = 0; a < x.cols(); ++a) {
    const Vec3 initial = axes_.leftCols<2>() * gradients_.row(a).transpose();
    const Vec3 present = axes_.leftCols<2>() * (gradients_.row(a) * inverse).transpose();
    frame.spin.middleCols<3>(6 * a) =
        normal * normal.cross(initial).transpose() / stretch.trace() - normal.cross(present) * normal.transpose();
  }
}

/// Along the chord, and turned about it by the mean of the two ends (Battini and Pacoste 2002).
void Corotation::fitBeam(const Points& x, const Pose& pose, Frame& frame) const {
  const Vec3 chord = x.col(1) - x.col(0);
  const Vec3 mean = (pose.turned[0] + pose.turned[1]) * axes_.col(1) / 2;
  Mat3 axes;
  axes.col(0) = chord.normalized();
  axes.col(2) = chord.cross(mean).normalized();
  axes.col(1) = axes.col(2).cross(axes.col(0));
  frame.rotation = axes * axes_.transpose();
  const Vec3 q = axes.transpose() * mean;
  const Mat3 tilt = skew(axes_.col(0)) / chord.norm();
  frame.spin.middleCols<3>(6) = tilt + q[0] / q[1] * axes_.col(0) * (axes_.col(1).transpose() * tilt);
  frame.spin.leftCols<3>() = -frame.spin.middleCols<3>(6);
  for (Index a = 0; a < 2; ++a) {
    const Vec3 own = frame.rotation.transpose() * (pose.turned[a] * axes_.col(1));
    frame.spin.middleCols<3>(6 * a + 3) = axes_.col(0) * own.cross(axes_.col(2)).transpose() / (2 * q[1]);
  }
}

Corotation::Frame Corotation::frameOf(const Pose& pose) const {
  const Points x = x_ + (pose.moved.colwise() - Vec3(pose.moved.rowwise().mean()));
  Frame frame;
  frame.spin = Points::Zero(3, 6 * x.cols());
  if (gradients_.size() > 0) {
    fitShell(x, frame);
  } else {
    fitBeam(x, pose, frame);
  }
  frame.offsets = frame.rotation.transpose().lazyProduct(x);
  frame.deformation.resize(6 * x.cols());
  for (Index a = 0; a < x.cols(); ++a) {
    const Eigen::AngleAxisd turn(Mat3(frame.rotation.transpose() * pose.turned[a]));
    frame.deformation.segment<6>(6 * a) << frame.offsets.col(a) - x_.col(a), turn.angle() * turn.axis();
  }
  return frame;
}

Vector Corotation::Frame::projected(const Vector& local) const {
  Vector own = local;
  Vec3 moment = Vec3::Zero();
  for (Index a = 0; a < offsets.cols(); ++a) {
    // From the rotation vector to a spin.
    const Vec3 turn = deformation.segment<3>(6 * a + 3);
    const Vec3 crossed = turn.cross(Vec3(local.segment<3>(6 * a + 3)));
    own.segment<3>(6 * a + 3) += crossed / 2 + (1 + turn.squaredNorm() / 60) / 12 * turn.cross(crossed);
    moment += offsets.col(a).cross(Vec3(own.segment<3>(6 * a))) + own.segment<3>(6 * a + 3);
  }
  own -= spin.transpose().lazyProduct(moment);
  return own;
}

Vector Corotation::Frame::forces(const Vector& local) const {
  Vector own = projected(local);
  for (Index i = 0; i < own.size(); i += 3) own.segment<3>(i) = rotation * Vec3(own.segment<3>(i));
  return own;
}

Matrix Corotation::Frame::tangent(const Vector& local, const Matrix& stiffness) const {
  const Vector own = projected(local);
  const Index size = own.size();
  Eigen::MatrixX3d rigid(size, 3);
  Eigen::MatrixX3d ofForces = Eigen::MatrixX3d::Zero(size, 3);
  Eigen::MatrixX3d ofMoments = ofForces;
  for (Index a = 0; a < offsets.cols(); ++a) {
    rigid.middleRows<6>(6 * a) << -skew(offsets.col(a)), Mat3::Identity();
    ofForces.middleRows<3>(6 * a) = skew(own.segment<3>(6 * a));
    ofMoments.middleRows<3>(6 * a + 3) = skew(own.segment<3>(6 * a + 3));
  }
  const Eigen::MatrixX3d resisting = stiffness.lazyProduct(rigid);
  const Mat3 inner = rigid.transpose().lazyProduct(resisting + ofForces);
  const Eigen::MatrixX3d lever = spin.transpose().lazyProduct(inner / 2) - resisting - ofForces - ofMoments / 2;
  const Matrix half = stiffness / 2 + lever.lazyProduct(spin);
  Matrix k(size, size);
  for (Index j = 0; j < size; j += 3) {
    for (Index i = 0; i <= j; i += 3) {
      const Mat3 block =
          rotation * Mat3(half.block<3, 3>(i, j) + half.block<3, 3>(j, i).transpose()) * rotation.transpose();
      k.block<3, 3>(i, j) = block;
      k.block<3, 3>(j, i) = block.transpose();
    }
  }
  return k;
}

}  // namespace kingpost
