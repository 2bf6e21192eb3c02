#include "solver/staged/links.hpp"

namespace kingpost {

Links::Links(const Model& model, const Links* previous) {
  std::map<int, SpringState> earlier;
  if (previous != nullptr) {
    for (const auto& [element, link] : previous->links_) earlier[link.id] = link.state;
  }
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (!model.partOf(e).spring) continue;
    const int id = model.elements[e].id;
    Joint& link = links_[e] = {id, *model.partOf(e).spring, model.dofsOf(e), Vector::Zero(12), earlier[id]};
    link.stretching.segment<3>(6) = (model.pointsOf(e).col(1) - model.pointsOf(e).col(0)).normalized();
    link.stretching.head<3>() = -link.stretching.segment<3>(6);
  }
}

void Links::removeGaps() {
  for (auto& entry : links_) entry.second.law.gap = 1e30;
}

void Links::addForces(const Vector& step, NodalForces& forces) const {
  for (const auto& [element, link] : links_) {
    double slope = 0;
    const double force = link.after(step, slope).force;
    forces.internal(link.dofs) += force * link.stretching;
    if (slope != link.law.stiffness) forces.yieldingEnergy += force * force / link.law.stiffness;
  }
}

Blocks Links::tangent(const Vector& step, double floor) const {
  std::vector<const Joint*> all;
  all.reserve(links_.size());
  for (const auto& entry : links_) all.push_back(&entry.second);
  const auto matrix = [all, &step, floor](int i) -> Matrix {
    double slope = 0;
    all[i]->after(step, slope);
    if (all[i]->law.kind != SpringLaw::Kind::Gap) slope += floor * floor * (all[i]->law.stiffness - slope);
    return slope * all[i]->stretching * all[i]->stretching.transpose();
  };
  return {sizeOf(all), [all](int i) { return all[i]->dofs; }, matrix};
}

void Links::commit(const Vector& step) {
  double slope = 0;
  for (auto& entry : links_) entry.second.state = entry.second.after(step, slope);
}

}  // namespace kingpost
