#include "solver/fem/equations.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "base/assert.hpp"
#include "base/parallel.hpp"

namespace kingpost {
namespace {

using Sum = std::map<int, double>;

/// Gaussian elimination of the ties, one at a time.
class Elimination {
 public:
  explicit Elimination(const std::vector<bool>& fixed) : fixed_(fixed) {}

  /// Returns what is left of a tie that has no free term.
  Combination add(const Combination& tie) {
    Sum merged;
    for (const Term& term : tie) merged[term.dof] += term.weight;
    Sum sum;
    double scale = 0;
    for (const auto& [dof, weight] : merged) {
      addResolved(sum, dof, weight);
      scale = std::max(scale, std::abs(weight));
    }
    std::erase_if(sum, [&](const auto& term) { return std::abs(term.second) < 1e-12 * scale; });
    const auto pivot = choosePivot(sum, tie, scale);
    if (!pivot) {
      Combination amongFixed;
      for (const auto& [dof, weight] : sum) {
        if (fixed_[dof] && std::abs(weight) > 1e-6 * scale) amongFixed.push_back({dof, weight});
      }
      return amongFixed;
    }
    const double divisor = -sum[*pivot];
    sum.erase(*pivot);
    Combination& expression = dependents_[*pivot];
    for (const auto& [dof, weight] : sum) expression.push_back({dof, weight / divisor});
    return {};
  }

  bool isDependent(int dof) const { return dependents_.contains(dof); }

  void addResolved(Sum& sum, int dof, double weight) const {
    const auto dependent = dependents_.find(dof);
    if (dependent == dependents_.end()) {
      sum[dof] += weight;
      return;
    }
    for (const Term& term : dependent->second) addResolved(sum, term.dof, weight * term.weight);
  }

 private:
  /// The tie's first term if it is free and not small, else its largest free one. None where supports and earlier
  /// ties already say the same.
  std::optional<int> choosePivot(const Sum& sum, const Combination& tie, double scale) const {
    std::optional<int> pivot;
    double largest = 1e-6 * scale;
    for (const auto& [dof, weight] : sum) {
      const double size = std::abs(weight) * (dof == tie[0].dof ? 1e3 : 1);
      if (fixed_[dof] || std::abs(weight) <= 1e-6 * scale || size <= largest) continue;
      largest = size;
      pivot = dof;
    }
    return pivot;
  }

  const std::vector<bool>& fixed_;
  std::unordered_map<int, Combination> dependents_;
};

}  // namespace

Equations::Equations(int dofCount, const std::vector<int>& fixedDofs, const std::vector<Tie>& ties) {
  std::vector<bool> fixed(dofCount);
  for (const int dof : fixedDofs) fixed[dof] = true;
  Elimination elimination(fixed);
  for (const Tie& tie : ties) {
    if (Combination left = elimination.add(tie.sum); !left.empty())
      tiesAmongFixed_.push_back({std::move(left), tie.owner});
  }

  std::vector<int> equationOf(dofCount, -1);
  for (const bool numberingFixed : {false, true}) {
    unknowns_ = count();
    for (int dof = 0; dof < dofCount; ++dof) {
      if (fixed[dof] != numberingFixed || elimination.isDependent(dof)) continue;
      equationOf[dof] = count();
      dofs_.push_back(dof);
    }
  }
  std::vector<Eigen::Triplet<double>> entries;
  for (int dof = 0; dof < dofCount; ++dof) {
    Sum sum;
    elimination.addResolved(sum, dof, 1);
    for (const auto& [leader, weight] : sum) entries.emplace_back(dof, equationOf[leader], weight);
  }
  expansion_.resize(dofCount, count());
  expansion_.setFromTriplets(entries.begin(), entries.end());
}

Equations Equations::under(const Constraints& constraints, int dofCount, std::vector<int> alsoFixed) {
  for (const Support& support : constraints.supports)
    alsoFixed.insert(alsoFixed.end(), support.dofs.begin(), support.dofs.end());
  return {dofCount, alsoFixed, constraints.ties};
}

const Tie* Equations::tieBrokenBy(const PrescribedValues& values) const {
  constexpr double tolerance = 1e-4;
  for (const Tie& tie : tiesAmongFixed_) {
    double misfit = 0;
    double size = 0;
    for (const auto& [dof, weight] : tie.sum) {
      const auto value = values.find(dof);
      if (value == values.end()) continue;
      misfit += weight * value->second;
      size += std::abs(weight * value->second);
    }
    if (std::abs(misfit) > tolerance * size) return &tie;
  }
  return nullptr;
}

Vector Equations::prescribe(const PrescribedValues& values) const {
  Vector all = Vector::Zero(count());
  for (const auto& [dof, value] : values) {
    const auto equation = std::lower_bound(dofs_.begin() + unknowns_, dofs_.end(), dof);
    assertThat(equation != dofs_.end() && *equation == dof, "a prescribed degree of freedom is fixed");
    all[equation - dofs_.begin()] = value;
  }
  return all;
}

RowMatrix Equations::expand(const Matrix& values) const {
  RowMatrix all(expansion_.rows(), values.cols());
  parallelRanges(all.rows(), [&](Index first, Index count) {
    all.middleRows(first, count).setZero();
    // A few columns at a time, since the cache cannot follow many.
    constexpr Index mostColumns = 8;
    for (Index column = 0; column < values.cols(); column += mostColumns) {
      const Index end = std::min(column + mostColumns, values.cols());
      for (Index dof = first; dof < first + count; ++dof) {
        for (Expansion::InnerIterator term(expansion_, dof); term && term.col() < values.rows(); ++term) {
          for (Index k = column; k < end; ++k) all(dof, k) += term.value() * values(term.col(), k);
        }
      }
    }
  });
  return all;
}

}  // namespace kingpost
