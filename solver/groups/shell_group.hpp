#pragma once

#include "solver/groups/member_group.hpp"
#include "solver/linalg/dense.hpp"
#include "solver/model/kernels.hpp"

namespace kingpost {

/// The snapshot of a shell that can yield is its section forces at its corners. That of an elastic one is the
/// displacements that would give its forces.
class ShellGroup final : public MemberGroup {
 public:
  using MemberGroup::MemberGroup;
  std::unique_ptr<ElementGroup> clone() const override { return std::make_unique<ShellGroup>(*this); }

  std::unique_ptr<Element> linearElement(int element, const Conditions& /*conditions*/) const override {
    return std::make_unique<Shell>(shellOf(model(), element));
  }

  std::vector<OutputField> outputs(const Sampling& /*sampling*/) const override {
    return {
        {"shell_force", {"n11", "n22", "n12"}}, {"shell_moment", {"m11", "m22", "m12"}}, {"shell_shear", {"q1", "q2"}}};
  }

  Vector snapshot(int element) const override {
    if (!memberOf(element).canYield()) return stateOf(element).deformation;
    const Matrix& toCorners = fullRule(model().elements[element].cell.type).toCorners;
    return Matrix(stateOf(element).plastic.resultants.topRows(Shell::resultCount) * toCorners.transpose()).reshaped();
  }

  RowMatrix samples(int element, const RowMatrix& columns, const Sampling& sampling) const override {
    if (sampling.isLinear) return productOfRows(shellOf(model(), element).resultMatrix(), columns);
    return memberOf(element).canYield() ? columns : productOfRows(memberOf(element).resultMatrix(), columns);
  }
};

}  // namespace kingpost
