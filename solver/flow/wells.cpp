#include "solver/flow/wells.hpp"

#include "base/errors.hpp"
#include "solver/flow/darcy.hpp"

namespace kingpost {
namespace {

/// A short length of a well's screen.
struct ScreenPiece {
  int well;
  Vec3 centre;
  double length;
  ElementPoint host;
};

/// The solids that a well can draw from.
class WellSoil {
 public:
  WellSoil(const Model& model, const std::function<bool(int)>& isSoil)
      : locator(model), model_(model), atNode_(model.poreNodeCount) {
    for (int e = 0; e < sizeOf(model.elements); ++e) {
      if (!isSoil(e)) continue;
      for (const int node : model.poreNodes[e]) atNode_[node].push_back(e);
    }
  }

  /// Those at the level of a piece and within a radius of it, which water reaches without passing a wall.
  std::set<int> around(const ScreenPiece& piece, double radius) const {
    const Vec3 reach = radius * (Vec3::Ones() - model_.up()) + Vec3::Constant(model_.tolerance());
    const Box disc(piece.centre - reach, piece.centre + reach);
    std::set<int> seen = {piece.host.element};
    std::set<int> reached = seen;
    for (std::vector<int> next = {piece.host.element}; !next.empty();) {
      const int e = next.back();
      next.pop_back();
      for (const int node : model_.poreNodes[e]) {
        for (const int other : atNode_[node]) {
          if (!seen.insert(other).second) continue;
          const Points x = model_.pointsOf(other);
          if (!disc.intersects(Box(x.rowwise().minCoeff(), x.rowwise().maxCoeff()))) continue;
          reached.insert(other);
          next.push_back(other);
        }
      }
    }
    return reached;
  }

  Locator locator;

 private:
  const Model& model_;
  std::vector<std::vector<int>> atNode_;
};

constexpr int ringPoints = 36;

/// The points of a ring around a piece that lie in soil which its water reaches.
std::vector<ElementPoint> ringAround(const Model& model, const WellSoil& soil, const ScreenPiece& piece,
                                     double radius) {
  const int up = model.definition.up;
  const std::set<int> reached = soil.around(piece, radius);
  std::vector<ElementPoint> ring;
  for (int i = 0; i < ringPoints; ++i) {
    const double angle = 2 * pi * (i + 0.5) / ringPoints;
    const Vec3 outwards = std::cos(angle) * Vec3::Unit((up + 1) % 3) + std::sin(angle) * Vec3::Unit((up + 2) % 3);
    if (const auto hit = soil.locator.best(piece.centre + radius * outwards, model.tolerance(),
                                           [&](int e) { return reached.contains(e); }))
      ring.push_back(hit->point);
  }
  return ring;
}

/// The width of the element that holds a piece, but at most half of the distance to the next well.
double widestRing(const Model& model, const ScreenPiece& piece) {
  const Vec3 level = Vec3::Ones() - model.up();
  const Points x = model.pointsOf(piece.host.element);
  double radius = (x.rowwise().maxCoeff() - x.rowwise().minCoeff()).cwiseProduct(level).maxCoeff();
  for (const WellDefinition& other : model.definition.wells) {
    const double distance = (other.foot - piece.centre).cwiseProduct(level).norm();
    if (distance > model.tolerance()) radius = std::min(radius, distance / 2);
  }
  return radius;
}

/// No mesh can follow the head into a line, where it is infinite. So the water is taken from a ring of a radius R that
/// the mesh does resolve, and Thiem's formula gives the rest of the way to the well's radius r:
///   discharge for each metre = 2 pi k (head on the ring - head in the well) / ln(R / r)
/// The ring shrinks until walls and the model's sides cut off no more of it than of the well itself.
void linkRing(const Model& model, const WellSoil& soil, const ScreenPiece& piece, std::vector<FlowLink>& links) {
  constexpr double leastResistance = 0.01;
  const WellDefinition& well = model.definition.wells[piece.well];
  double radius = well.radius;
  std::vector<ElementPoint> ring = ringAround(model, soil, piece, radius);
  double wider = widestRing(model, piece);
  while (wider > radius && !ring.empty()) {
    if (std::vector<ElementPoint> other = ringAround(model, soil, piece, wider); other.size() >= ring.size()) {
      ring = std::move(other);
      radius = wider;
    }
    wider *= 0.8;
  }
  // A thin slice can lie between the points of the ring.
  if (ring.empty()) ring = {piece.host};
  const int up = model.definition.up;
  const double level = well.level.value_or(-unlimited);
  const double resistance = std::max(std::log(radius / well.radius), leastResistance);
  for (const ElementPoint& point : ring) {
    const Vec3 position =
        model.pointsOf(point.element) * shapeAt(model.elements[point.element].cell.type, point.natural).values;
    const double permeability = permeabilityOf(model, point.element)[(up + 1) % 3];
    links.push_back({point,
                     position,
                     piece.centre[up],
                     {Outlet::Kind::Well, piece.well},
                     FlowLink::Form::Screen,
                     level,
                     well.level && piece.centre[up] > level,
                     2 * pi / ringPoints * permeability * piece.length / resistance});
  }
}

}  // namespace

void addWellLinks(const Model& model, const Water& water, const std::set<std::string>& closed,
                  std::vector<FlowLink>& links) {
  if (model.definition.wells.empty()) return;
  const auto isSoil = [&](int e) { return water.takesFlow(model, e); };
  const WellSoil soil(model, isSoil);
  for (int w = 0; w < sizeOf(model.definition.wells); ++w) {
    const WellDefinition& well = model.definition.wells[w];
    if (closed.contains(well.name)) continue;
    const std::size_t before = links.size();
    const double shortest = well.length / 400;
    for (double done = 0, length = 0; done < well.length - shortest / 2; done += length) {
      length = shortest;
      const auto lowest = soil.locator.best(well.foot + (done + length / 2) * model.up(), model.tolerance(), isSoil);
      if (!lowest) continue;
      const Vector heights = model.pointsOf(lowest->point.element).row(model.definition.up);
      const double toTop = heights.maxCoeff() - well.foot.dot(model.up()) - done;
      length = std::min({(heights.maxCoeff() - heights.minCoeff()) / 4, toTop, well.length - done});
      length = std::max(length, shortest);
      const Vec3 centre = well.foot + (done + length / 2) * model.up();
      if (const auto host = soil.locator.best(centre, model.tolerance(), isSoil))
        linkRing(model, soil, {w, centre, length, host->point}, links);
    }
    if (links.size() == before)
      reject(well.where, "the screen of the well '{}' lies in no soil that water flows through", well.name);
  }
}

}  // namespace kingpost
