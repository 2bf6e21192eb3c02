#include "solver/results/extremes.hpp"

#include <Eigen/Eigenvalues>

#include "base/parallel.hpp"
#include "elements/shell_surface.hpp"

namespace kingpost {
namespace {

/// The greatest length of a vector with these rows. Under a spectrum it is that of the components' peaks.
double lengthOf(const States& states, const RowMatrix& rows) {
  return states.areInstants() ? std::sqrt(rows.colwise().squaredNorm().maxCoeff()) : states.combine(rows).norm();
}

std::pair<double, Vec3> largestDisplacement(const States& states, int part, const Vector& displacements) {
  const Model& model = states.model();
  double largest = -1;
  Vec3 where = Vec3::Zero();
  const auto offer = [&](double size, const Vec3& at) {
    if (size <= largest) return;
    largest = size;
    where = at;
  };
  const int first = model.elementsOfPart(part).first;
  const int end = model.elementsOfPart(part).second;
  const auto alongLine = [&](int i) {
    std::vector<std::pair<double, Vec3>> sizes;
    const int e = first + i;
    if (model.kindOf(e) != PartKind::Line) return sizes;
    for (const double natural : {-0.75, -0.5, -0.25, 0.0, 0.25, 0.5, 0.75}) {
      const Vec3 at(natural, 0, 0);
      sizes.emplace_back(lengthOf(states, states.displacementAt({e, at})),
                         model.pointsOf(e) * shapeAt(model.elements[e].cell.type, at).values);
    }
    return sizes;
  };
  parallelInOrder(end - first, alongLine, [&](int i, const std::vector<std::pair<double, Vec3>>& sizes) {
    const Cell& cell = model.elements[first + i].cell;
    for (const int node : cell.nodes) {
      const double ofPeaks = displacements.segment<3>(model.dof(node, 0)).norm();
      if (ofPeaks <= largest) continue;
      offer(states.areInstants() ? lengthOf(states, states.displacements().middleRows(model.dof(node, 0), 3)) : ofPeaks,
            model.mesh.points[node]);
    }
    for (const auto& [size, at] : sizes) offer(size, at);
  });
  return {largest, where};
}

/// The larger principal value by size of the plane tensor whose 11, 22 and 12 start at `first`, for each point.
/// Peaks under a spectrum do not occur together, so there each direction's normal component is combined by itself.
Vector largestPrincipal(const PartOutputs& outputs, Index first) {
  const States& states = outputs.states();
  const auto component = [&](Index k) {
    return outputs.uncombined()(Eigen::seqN(first + k, outputs.points().count(), outputs.width()), Eigen::all);
  };
  const RowMatrix mean = (component(0) + component(1)) / 2;
  const RowMatrix half = (component(0) - component(1)) / 2;
  const RowMatrix twist = component(2);
  if (!states.peak || states.areInstants())
    return (mean.array().abs() + (half.array().square() + twist.array().square()).sqrt()).rowwise().maxCoeff();
  constexpr int directions = 36;
  Vector largest = Vector::Zero(mean.rows());
  for (int d = 0; d < directions; ++d) {
    const double twice = 2 * pi * d / directions;
    largest = largest.cwiseMax(states.peak(mean + std::cos(twice) * half + std::sin(twice) * twist));
  }
  return largest;
}

/// For each point of a solid: its least and its greatest principal stress, and its greatest von Mises stress, in any
/// state.
Matrix stressInvariants(const PartOutputs& outputs) {
  const RowMatrix& all = outputs.completed();
  Matrix extremes(outputs.points().count(), 3);
  parallelFor(outputs.points().count(), [&](int point) {
    Vec3 own(unlimited, -unlimited, 0);
    for (Index column = 0; column < all.cols(); ++column) {
      const Vec6 s = all.col(column).segment<6>(point * outputs.width());
      const double mean = s.head<3>().mean();
      const double vonMises =
          std::sqrt(1.5 * (s.head<3>().array() - mean).square().sum() + 3 * s.tail<3>().squaredNorm());
      own[2] = std::max(own[2], vonMises);
      // No principal stress is further from the mean than this, which spares most instants their eigenvalues.
      const double reach = 2 * vonMises / 3;
      if (mean - reach >= own[0] && mean + reach <= own[1]) continue;
      const Mat3 tensor = (Mat3() << s[0], s[3], s[5], s[3], s[1], s[4], s[5], s[4], s[2]).finished();
      const Vec3 principal =
          Eigen::SelfAdjointEigenSolver<Mat3>().computeDirect(tensor, Eigen::EigenvaluesOnly).eigenvalues();
      own.head<2>() << std::min(own[0], principal[0]), std::max(own[1], principal[2]);
    }
    extremes.row(point) = own;
  });
  return extremes;
}

}  // namespace

void addExtremes(const PartOutputs& outputs, const Vector& displacements, Results& results) {
  const States& states = outputs.states();
  const Part& part = states.model().definition.parts[outputs.part()];
  const RowMatrix& values = outputs.combined();
  const auto [farthest, where] = largestDisplacement(states, outputs.part(), displacements);
  results.addDetail({{"parts", part.name, "max_displacement"}, farthest, "m", where});
  const auto add = [&](const char* name, const char* unit, const Vector& atPoints, double sign = 1) {
    Index point = 0;
    (sign * atPoints).maxCoeff(&point);
    results
        .addDetail(
            {{"parts", part.name, name}, atPoints[point], unit, outputs.points().position(static_cast<int>(point))})
        .isLeast = sign < 0;
  };
  const auto resultant = [&](Index first) -> Vector {
    Vector sizes = values.middleCols(first, 2).rowwise().norm();
    if (!states.areInstants()) return sizes;
    for (Index p = 0; p < sizes.size(); ++p)
      sizes[p] = lengthOf(states, outputs.uncombined().middleRows(p * outputs.width() + first, 2));
    return sizes;
  };

  if (part.kind() == PartKind::Shell) {
    add("max_moment", "kNm/m", largestPrincipal(outputs, ShellRows::bending));
    add("max_shear", "kN/m", resultant(ShellRows::shear));
    add("max_membrane_force", "kN/m", largestPrincipal(outputs, ShellRows::membrane));
  } else if (part.spring() != nullptr) {
    add("max_axial_force", "kN", values.col(0).cwiseAbs());
  } else if (part.kind() == PartKind::Line) {
    add("max_moment", "kNm", resultant(4));
    add("max_shear", "kN", resultant(1));
    add("max_axial_force", "kN", values.col(0).cwiseAbs());
    add("max_torsion", "kNm", values.col(3).cwiseAbs());
  } else {
    add("max_stress", "kPa", values.leftCols(6).cwiseAbs().rowwise().maxCoeff());
    if (states.peak && !states.areInstants()) return;
    const Matrix invariants = stressInvariants(outputs);
    add("max_principal_stress", "kPa", invariants.col(1));
    add("min_principal_stress", "kPa", invariants.col(0), -1);
    add("max_von_mises", "kPa", invariants.col(2));
  }
}

}  // namespace kingpost
