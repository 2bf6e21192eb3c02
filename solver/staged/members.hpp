#pragma once

#include "solver/staged/resistance.hpp"

namespace kingpost {

/// A stage's shells, beams and springs, which stay elastic. Each remembers how far its nodes have moved since it was
/// added, so a new one starts without force.
class Members {
 public:
  Members(const Model& model, const Members* previous);

  /// Of a shell or beam other than a bar.
  const Vector& deformation(int element) const { return deformations_[element]; }

  void addForces(const Vector& step, NodalForces& forces) const;
  Blocks tangent() const;
  void commit(const Vector& step);
  friend void pass(Archive& archive, Members& members) { archive(members.deformations_, members.stretches_); }

 private:
  double stretchAfter(int spring, const Vector& step) const;

  const Model* model_;
  std::vector<int> elements_;
  std::shared_ptr<const std::vector<Matrix>> stiffnesses_;  ///< In the order of `elements_`.
  std::vector<Vector> deformations_;
  std::vector<double> stretches_;
};

}  // namespace kingpost
