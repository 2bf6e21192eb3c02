#include "elements/strain_field.hpp"

#include <Eigen/Cholesky>

namespace kingpost {

Vector StrainField::forces(const Matrix& stresses) const {
  const Matrix weighted = stresses * measures.asDiagonal();
  return strains.transpose() * Vector::Map(weighted.data(), weighted.size());
}

Matrix StrainField::stiffness(const Matrix& modulus) const {
  return stiffness(std::function<Matrix(Index)>([&](Index) { return modulus; }));
}

Matrix StrainField::stiffness(const std::function<Matrix(Index)>& modulusAt) const {
  Matrix stresses(strains.rows(), strains.cols());
  for (Index p = 0; p < measures.size(); ++p) {
    stresses.middleRows(p * components(), components()).noalias() = measures[p] * modulusAt(p) * at(p);
  }
  return strains.transpose() * stresses;
}

/// Static condensation of the internal modes i onto the kept columns k: B = B_k - B_i K_ii^-1 K_ik.
void StrainField::condense(int internalModes, const Matrix& modulus) {
  if (internalModes == 0) return;
  const Index kept = strains.cols() - internalModes;
  const Matrix k = stiffness(modulus);
  const Matrix modes =
      k.bottomRightCorner(internalModes, internalModes).llt().solve(k.bottomLeftCorner(internalModes, kept));
  strains = (strains.leftCols(kept) - strains.rightCols(internalModes) * modes).eval();
}

void StrainField::averageVolumeChange() {
  const auto volumetricPart = [&](Index p) { return Eigen::RowVectorXd(at(p).topRows(3).colwise().mean()); };
  Eigen::RowVectorXd mean = Eigen::RowVectorXd::Zero(strains.cols());
  for (Index p = 0; p < measures.size(); ++p) mean += measures[p] / measures.sum() * volumetricPart(p);
  for (Index p = 0; p < measures.size(); ++p) at(p).topRows(3).rowwise() += mean - volumetricPart(p);
}

Matrix StrainField::atCorners(const Matrix& output) const {
  const Index rows = output.rows();
  Matrix values = Matrix::Zero(rule->toCorners.rows() * rows, strains.cols());
  for (Index p = 0; p < measures.size(); ++p) {
    const Matrix atPoint = output * at(p);
    for (Index corner = 0; corner < rule->toCorners.rows(); ++corner) {
      values.middleRows(corner * rows, rows) += rule->toCorners(corner, p) * atPoint;
    }
  }
  return values;
}

}  // namespace kingpost
