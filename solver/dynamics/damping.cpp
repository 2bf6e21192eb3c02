#include "solver/dynamics/damping.hpp"

namespace kingpost {

Blocks Rayleigh::blocks(const Model& model) const {
  const int elements = sizeOf(model.elements);
  const auto isGap = [&model](int e) {
    return model.partOf(e).spring && model.partOf(e).spring->kind == SpringLaw::Kind::Gap;
  };
  std::vector<double> atNode(model.mesh.points.size());
  for (int e = elements - 1; e >= 0; --e) {
    for (const int node : isGap(e) ? std::vector<int>() : model.elements[e].cell.nodes)
      atNode[node] = model.materialOf(e).damping;
  }
  const Blocks masses = massBlocks(model, MassKind::Consistent);
  const auto ofMasses = [&model, masses, atNode, elements, factor = ofMass](int b) -> Matrix {
    return factor * (b < elements ? model.materialOf(b).damping : atNode[model.masses[b - elements].cell.nodes[0]]) *
           masses.matrix(b);
  };
  const Blocks stiffnesses = stiffnessBlocks(model);
  const auto ofStiffnesses = [&model, stiffnesses, factor = ofStiffness](int b) -> Matrix {
    return factor * model.materialOf(elementOfBlock(model, b)).damping * stiffnesses.matrix(b);
  };
  return Blocks{masses.count, masses.dofs, ofMasses} +
         Blocks{stiffnesses.count - sizeOf(model.contacts), stiffnesses.dofs, ofStiffnesses};
}

}  // namespace kingpost
