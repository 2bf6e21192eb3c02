#include "solver/analyses/analysis.hpp"

#include <fmt/core.h>
#include <set>

#include "solver/model/imposed.hpp"

namespace kingpost {

void Procedure::check(const Analysis& analysis, const Model& model, Reporter& reporter) const {
  if (!isNonlinear()) {
    checkImposed(model, loads(), reporter);
  } else if (!analysis.from) {
    warnOfIgnoredLaws(model, reporter);
  }
}

void warnOfIgnoredLaws(const Model& model, Reporter& reporter) {
  std::set<std::pair<int, int>> seen;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const Part& part = model.partOf(e);
    const Material& material = model.materialOf(e);
    if (part.kind() == PartKind::Solid || !material.law->canYield() || part.hasFibres(material) ||
        !seen.emplace(model.elements[e].part, model.elements[e].material).second)
      continue;
    reporter.warn(fmt::format(
        "{}: this part ignores the model of '{}', and its {} has no effect, because {}", part.where, material.name,
        material.law->metal() != nullptr ? "'fy'" : "strength",
        part.hasCapacity() ? "it yields at its own plastic moment or force"
                           : "only von Mises shells, and beams with a shape, take their strength from their material"));
  }
}

}  // namespace kingpost
