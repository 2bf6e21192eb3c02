#pragma once

#include "solver/assembly/assembler.hpp"
#include "solver/staged/resistance.hpp"

namespace kingpost {

/// The parts that are springs or gaps. Each acts along the line that its ends had at the start.
class Links {
 public:
  Links(const Model& model, const Links* previous);

  double force(int element) const { return links_.at(element).state.force; }
  /// No gap closes from now on.
  void removeGaps();
  void addForces(const Vector& step, NodalForces& forces) const;
  Blocks tangent(const Vector& step, double floor) const;
  void commit(const Vector& step);
  friend void pass(Archive& archive, Links& links) {
    for (auto& entry : links.links_) archive(entry.second.state);
  }

 private:
  struct Joint {
    int id;
    SpringLaw law;
    std::vector<int> dofs;
    Vector stretching;  ///< Of each degree of freedom.
    SpringState state;

    SpringState after(const Vector& step, double& slope) const {
      return respond(law, state, stretching.dot(step(dofs)), slope);
    }
  };

  std::map<int, Joint> links_;  ///< By element.
};

}  // namespace kingpost
