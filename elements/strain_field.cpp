#include "elements/strain_field.hpp"

#include <Eigen/Cholesky>

namespace kingpost {
namespace {

/// Adds a b. Most entries of the strains and moduli that b stands for are zero, and are passed over.
void addProduct(Eigen::Ref<Matrix> sum, const Eigen::Ref<const Matrix>& a, const Matrix& b) {
  const Index rows = a.rows();
  for (Index j = 0; j < b.cols(); ++j) {
    double* target = sum.col(j).data();
    for (Index k = 0; k < b.rows(); ++k) {
      const double factor = b(k, j);
      if (factor == 0) continue;
      const double* source = a.col(k).data();
#pragma omp simd
      for (Index i = 0; i < rows; ++i) target[i] += factor * source[i];
    }
  }
}

}  // namespace

Vector StrainField::forces(const Matrix& stresses) const {
  const Matrix weighted = stresses * measures.asDiagonal();
  return strains.transpose() * Vector::Map(weighted.data(), weighted.size());
}

Matrix StrainField::stiffness(const Matrix& modulus) const {
  return stiffness(std::function<Matrix(Index)>([&](Index) { return modulus; }));
}

Matrix StrainField::stiffness(const std::function<Matrix(Index)>& modulusAt) const {
  const Matrix transposed = strains.transpose();
  Matrix forces = Matrix::Zero(strains.cols(), strains.rows());
  for (Index p = 0; p < measures.size(); ++p) {
    addProduct(forces.middleCols(p * components(), components()), transposed.middleCols(p * components(), components()),
               measures[p] * modulusAt(p));
  }
  Matrix k = Matrix::Zero(strains.cols(), strains.cols());
  addProduct(k, forces, strains);
  return k;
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
  // Transposed, the values of one point or corner lie together.
  const Index rows = output.rows();
  const Matrix transposed = strains.transpose();
  const Matrix transposedOutput = output.transpose();
  Matrix atPoints = Matrix::Zero(strains.cols(), rows * measures.size());
  for (Index p = 0; p < measures.size(); ++p)
    addProduct(atPoints.middleCols(p * rows, rows), transposed.middleCols(p * components(), components()),
               transposedOutput);
  const Index corners = rule->toCorners.rows();
  Matrix values = Matrix::Zero(strains.cols(), rows * corners);
  addProduct(Matrix::Map(values.data(), rows * strains.cols(), corners),
             Matrix::Map(atPoints.data(), rows * strains.cols(), measures.size()), rule->toCorners.transpose());
  return values.transpose();
}

}  // namespace kingpost
