#include "solver/flow/regions.hpp"

#include "base/disjoint_sets.hpp"
#include "base/errors.hpp"
#include "solver/flow/darcy.hpp"

namespace kingpost {
namespace {

/// Soil within which water can flow.
struct Region {
  int element = 0;
  double level = -unlimited;  ///< The highest that is given in it.
  double lowestLevel = unlimited;
  double bottom = unlimited;
  bool hasHead = false;
  std::optional<int> well;  ///< One with a given discharge.
  std::optional<int> lowestLink;
};

std::map<int, Region> regionsOf(const Model& model, const Water& water, const std::vector<FlowLink>& links) {
  DisjointSets joined(model.poreNodeCount);
  std::vector<int> wet;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (!water.takesFlow(model, e)) continue;
    wet.push_back(e);
    for (const int node : model.poreNodes[e]) joined.unite(node, model.poreNodes[e][0]);
  }
  std::map<int, Region> regions;
  const auto regionOf = [&](int e) -> Region& {
    return regions.try_emplace(joined.find(model.poreNodes[e][0]), Region{e}).first->second;
  };
  for (const int e : wet) {
    Region& region = regionOf(e);
    region.level = std::max(region.level, water.givenLevel(model.elements[e].id));
    region.lowestLevel = std::min(region.lowestLevel, water.givenLevel(model.elements[e].id));
    region.bottom = std::min(region.bottom, model.pointsOf(e).row(model.definition.up).minCoeff());
  }
  for (int l = 0; l < sizeOf(links); ++l) {
    const FlowLink& link = links[l];
    Region& region = regionOf(link.point.element);
    if (link.outlet.kind == Outlet::Kind::Well && model.definition.wells[link.outlet.index].discharge) {
      region.well = link.outlet.index;
    } else if (!link.onlyDrains) {
      region.hasHead = true;
    } else if (!region.lowestLink || link.outsideHead() < links[*region.lowestLink].outsideHead()) {
      region.lowestLink = l;
    }
  }
  return regions;
}

}  // namespace

void anchorRegions(const Model& model, const Water& water, const std::string& where, std::vector<FlowLink>& links,
                   Reporter& reporter) {
  const std::map<int, Region> regions = regionsOf(model, water, links);
  const bool hasAnyHead =
      std::any_of(regions.begin(), regions.end(), [](const auto& entry) { return entry.second.hasHead; });
  if (regions.empty() && !model.isStage) reject(where, "the model has no porous solids for water to flow through");
  for (const auto& [root, region] : regions) {
    if (region.hasHead) continue;
    const int e = region.element;
    const Vec3 centre = centreOf(model.mesh, model.elements[e].cell);
    const std::string unreached =
        fmt::format("{}: no head reaches '{}' at {}", where, model.partOf(e).name, formatPoint(centre));
    if (region.well) {
      throw InputError(fmt::format("{}, so the well '{}' would pump it dry; add [heads.NAME] where water enters",
                                   unreached, model.definition.wells[*region.well].name));
    }
    const bool drains = region.lowestLink && links[*region.lowestLink].outsideHead() < region.level;
    const bool isAtRest = !drains && region.level == region.lowestLevel && region.level > -unlimited;
    if (!model.isStage || (!hasAnyHead && !isAtRest))
      throw InputError(unreached + "; add [heads.NAME] with a level above the faces where water enters");
    if (drains) {
      links[*region.lowestLink].onlyDrains = false;
      continue;
    }
    if (!region.lowestLink && region.level > region.bottom)
      reporter.warn(unreached + ", so that soil keeps its given level");
    const double level = std::max(region.level, region.bottom - model.bounds.diagonal().norm());
    links.push_back({{e, naturalCentre(model.elements[e].cell.type)},
                     centre,
                     level,
                     {Outlet::Kind::Surface},
                     FlowLink::Form::Anchor,
                     level,
                     false,
                     permeabilityOf(model, e).maxCoeff() * extentOf(model.pointsOf(e))});
  }
}

}  // namespace kingpost
