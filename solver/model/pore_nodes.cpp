#include "solver/model/pore_nodes.hpp"

#include "base/disjoint_sets.hpp"
#include "base/errors.hpp"
#include "base/sorted.hpp"

namespace kingpost {

bool isSealedByShell(const Model& model, const Connectivity& connectivity, const Cell& face) {
  const std::vector<int> shells = connectivity.sharing(cornersOf(face), PartKind::Shell);
  return std::any_of(shells.begin(), shells.end(), [&](int shell) { return !model.partOf(shell).isPermeable; });
}

void numberPoreNodes(Model& model) {
  const auto conducts = [&](int e) {
    return model.isPorous(e) || (model.kindOf(e) == PartKind::Solid && model.partOf(e).isPermeable);
  };
  // A slot is one node of one element.
  constexpr int slotsEach = 20;
  DisjointSets slots(slotsEach * sizeOf(model.elements));
  const auto slotOf = [&](int e, int node) { return slotsEach * e + positionOf(model.meshCellOf(e).nodes, node); };
  const Connectivity connectivity(model);
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (!conducts(e)) continue;
    if (const Material& material = model.materialOf(e); !material.water.permeability) {
      reject(
          material.where,
          R"(water flows through '{}', so it needs a 'permeability'; if it is sealed, write drainage = "non-porous")",
          material.name);
    }
    for (const Cell& face : facesOf(model.meshCellOf(e))) {
      for (const int other : connectivity.sharing(cornersOf(face), PartKind::Solid)) {
        if (other <= e || !conducts(other) || isSealedByShell(model, connectivity, face)) continue;
        for (const int node : face.nodes) slots.unite(slotOf(e, node), slotOf(other, node));
      }
    }
  }
  model.poreNodes.assign(model.elements.size(), {});
  model.poreNodeCount = 0;
  std::vector<int> numbers(slotsEach * model.elements.size(), -1);
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    for (int a = 0; conducts(e) && a < sizeOf(model.meshCellOf(e).nodes); ++a) {
      int& number = numbers[slots.find(slotsEach * e + a)];
      if (number < 0) number = model.poreNodeCount++;
      model.poreNodes[e].push_back(number);
    }
  }
}

}  // namespace kingpost
