#include "solver/study/statistics.hpp"

#include <algorithm>

#include "solver/linalg/dense.hpp"

namespace kingpost {
namespace {

Vector centred(const Vector& values) { return values.array() - values.mean(); }

bool hasOneSign(const Vector& values) { return (values.array() > 0).all() || (values.array() < 0).all(); }

Vector logarithms(const Vector& values) { return centred((values / values[0]).array().log()); }

/// Results that differ by round-off alone are equal.
Vector ranks(const Vector& values) {
  Vector sorted = values;
  std::sort(sorted.begin(), sorted.end());
  return values.unaryExpr([&](double value) {
    const double noise = 1e-9 * std::abs(value);
    return static_cast<double>((std::lower_bound(sorted.begin(), sorted.end(), value - noise) - sorted.begin()) +
                               (std::upper_bound(sorted.begin(), sorted.end(), value + noise) - sorted.begin()));
  });
}

}  // namespace

Steps percentSteps(const std::vector<Outcome>& values) {
  Steps steps;
  double sum = 0;
  bool complete = values.size() > 1;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const Outcome& from = values[i - 1];
    const Outcome& to = values[i];
    Outcome& step = steps.percent.emplace_back();
    if (from && to && (*from != 0 || *to == 0)) step = *to == *from ? 0 : 100 * (*to - *from) / std::abs(*from);
    complete = complete && step;
    sum += step.value_or(0);
  }
  if (complete) steps.mean = sum / static_cast<double>(steps.percent.size());
  return steps;
}

/// The least-squares fit of ln |y| = constant + sum e_p ln |x_p|, by the normal equations.
std::vector<Outcome> elasticities(const Matrix& inputs, const Vector& output) {
  constexpr double collinearRatio = 1e-12;
  std::vector<Outcome> exponents(inputs.cols());
  if (output.size() < 2 || !hasOneSign(output)) return exponents;
  // An input that has no logarithm still takes its own share of the change, as a plain term.
  std::vector<Index> varying;
  Matrix terms(inputs.rows(), inputs.cols());
  for (Index p = 0; p < inputs.cols(); ++p) {
    if (!inputs.col(p).allFinite() || inputs.col(p).minCoeff() == inputs.col(p).maxCoeff()) continue;
    terms.col(sizeOf(varying)) =
        hasOneSign(inputs.col(p)) ? logarithms(inputs.col(p)) : centred(inputs.col(p)).normalized();
    varying.push_back(p);
  }
  if (varying.empty()) return exponents;
  const auto used = terms.leftCols(sizeOf(varying));
  const SymmetricEigen normal = symmetricEigen(innerProducts(used, used));
  const Vector along = innerProducts(product(used, normal.vectors), logarithms(output));
  // Inputs that move together cannot be told apart: they have a share in the null space of the normal equations.
  Vector amplitudes = Vector::Zero(along.size());
  Vector nullShare = Vector::Zero(along.size());
  for (Index k = 0; k < along.size(); ++k) {
    if (normal.values[k] > collinearRatio * normal.values[0]) {
      amplitudes[k] = along[k] / normal.values[k];
    } else {
      nullShare += normal.vectors.col(k).cwiseAbs2();
    }
  }
  const Vector fit = product(normal.vectors, amplitudes);
  for (int i = 0; i < sizeOf(varying); ++i) {
    if (nullShare[i] <= collinearRatio && hasOneSign(inputs.col(varying[i]))) exponents[varying[i]] = fit[i] + 0.0;
  }
  return exponents;
}

/// Spearman's coefficient: the linear correlation of the ranks. Equal values share their mean rank.
Outcome rankCorrelation(const Vector& a, const Vector& b) {
  if (a.size() < 2 || !a.allFinite()) return std::nullopt;
  const Vector first = centred(ranks(a));
  const Vector second = centred(ranks(b));
  if (first.norm() == 0 || second.norm() == 0) return std::nullopt;
  return first.dot(second) / (first.norm() * second.norm());
}

double percentile(Vector values, double percent) {
  std::sort(values.begin(), values.end());
  const double place = percent / 100 * static_cast<double>(values.size() - 1);
  const auto below = static_cast<Index>(place);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], place - std::floor(place));
}

}  // namespace kingpost
