#include "mesh/basement_tetrahedra.hpp"

#include <gmsh.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "mesh/gmsh_process.hpp"
#include "mesh/layered_geometry.hpp"

namespace kingpost {
namespace {

constexpr double sameDepth = 1e-6;

/// Cuts the site into vertical prisms between depths, and names them. Coordinates are local, because Gmsh's
/// tolerances do not survive survey coordinates.
class BasementBuilder {
 public:
  BasementBuilder(const Basement& basement, const Vec2& origin) : b_(basement), geometry_(depths(basement)) {
    for (const Vec2& corner : b_.plan) plan_.push_back(corner - origin);
    const auto bounds = boundsOf(plan_);
    const Vec2 margin = Vec2::Constant(b_.margin);
    site_ = geometry_.addOutline(rectangle(bounds.min() - margin, bounds.max() + margin));
    siteSize_ = bounds.sizes() + 2 * margin;
    wall_ = geometry_.addOutline(plan_);
    const Vec2 half = Vec2::Constant(b_.dropPanelWidth / 2);
    for (const Vec2& post : b_.posts) {
      posts_.push_back(geometry_.addAxis(post - origin));
      if (b_.dropPanelWidth > 0)
        panels_.push_back(geometry_.addOutline(rectangle(post - origin - half, post - origin + half)));
    }
    for (const Vec2& pile : b_.piles) piles_.push_back(geometry_.addAxis(pile - origin));
  }

  void build() {
    addWall();
    addSoil();
    addRaft();
    if (b_.slabThickness > 0) addSlabs();
    if (b_.meshesPit) addPit();
    addPostsAndPiles();
    geometry_.finish();
    matchOppositeSides();
    for (const auto& [id, entities] : groups_) {
      gmsh::model::setPhysicalName(id.first, gmsh::model::addPhysicalGroup(id.first, entities), id.second);
    }
    generate();
  }

 private:
  static std::vector<double> depths(const Basement& b) {
    std::vector<double> all = b.slabDepths();
    if (b.solidSlabs) {
      for (const double top : b.slabDepths()) {
        all.insert(all.end(), {top + b.slabThickness, top + b.slabThickness + b.dropPanelDepth});
      }
    }
    all.insert(all.end(), {b.raftTop(), b.raftBottom(), b.wallToe, b.pileToe});
    for (const SoilLayer& layer : b.layers) all.push_back(layer.bottom);
    return all;
  }

  void name(int dimension, const std::string& group, const std::vector<int>& entities) {
    auto& members = groups_[{dimension, group}];
    members.insert(members.end(), entities.begin(), entities.end());
  }

  void addWall() {
    for (const double depth : {0.0, b_.raftTop(), b_.raftBottom(), b_.wallToe}) geometry_.cut(wall_, depth);
    for (const double top : b_.slabDepths()) {
      geometry_.cut(wall_, top);
      if (!b_.solidSlabs) continue;
      geometry_.cut(wall_, top + b_.slabThickness);
      for (const int panel : panels_) {
        for (const double below : {0.0, b_.slabThickness, b_.slabThickness + b_.dropPanelDepth})
          geometry_.cut(panel, top + below);
      }
    }
    geometry_.cut(site_, 0);
    for (const SoilLayer& layer : b_.layers) {
      geometry_.cut(site_, layer.bottom);
      if (layer.bottom < b_.wallToe) geometry_.cut(wall_, layer.bottom);
    }
    name(2, "wall", geometry_.sides(wall_, 0, b_.wallToe));
  }

  /// A horizontal cut through the whole site.
  std::vector<int> siteFaces(double depth) {
    if (depth > b_.wallToe + sameDepth) return {geometry_.face({site_}, depth)};
    return {geometry_.face({site_, wall_}, depth), geometry_.face({wall_}, depth)};
  }

  void addSoil() {
    double top = 0;
    for (const SoilLayer& layer : b_.layers) {
      const double besideWall = std::min(layer.bottom, b_.wallToe);
      const double belowRaft = std::max(top, b_.raftBottom());
      if (besideWall > belowRaft + sameDepth)
        nameInPit(geometry_.prism({wall_}, belowRaft, besideWall), layer.name, {"plug"});
      if (layer.bottom < b_.wallToe + sameDepth) {
        name(3, layer.name, {geometry_.prism({site_, wall_}, top, layer.bottom)});
      } else if (top > b_.wallToe - sameDepth) {
        name(3, layer.name,
             {geometry_.volume({siteFaces(top), geometry_.sides(site_, top, layer.bottom), siteFaces(layer.bottom)},
                               site_, top, layer.bottom)});
      } else {
        // The toe lies within this layer, which wraps round the plug of soil between the walls.
        name(3, layer.name,
             {geometry_.volume({{geometry_.face({site_, wall_}, top), geometry_.face({wall_}, b_.wallToe)},
                                geometry_.sides(wall_, top, b_.wallToe),
                                geometry_.sides(site_, top, layer.bottom),
                                siteFaces(layer.bottom)},
                               wall_, b_.wallToe, layer.bottom)});
      }
      top = layer.bottom;
    }
    name(2, "ground", {geometry_.face({site_, wall_}, 0)});
    name(2, "base", siteFaces(top));
  }

  void nameInPit(int volume, const std::string& part, const Names& groups) {
    name(3, part, {volume});
    if (!b_.meshesPit) return;
    name(3, "pit", {volume});
    for (const std::string& group : groups) name(3, group, {volume});
  }

  /// The bottoms of the layers between two depths, and then the lower depth.
  std::vector<double> cutsBetween(double top, double bottom) const {
    std::vector<double> cuts;
    for (const SoilLayer& layer : b_.layers) {
      if (layer.bottom > top + sameDepth && layer.bottom < bottom - sameDepth) cuts.push_back(layer.bottom);
    }
    cuts.push_back(bottom);
    return cuts;
  }

  /// A horizontal cut through the pit, with the drop panels where there is a slab.
  std::vector<int> pitFaces(double depth) {
    const std::vector<double> slabs = b_.slabDepths();
    if (std::none_of(slabs.begin(), slabs.end(), [&](double slab) { return std::abs(slab - depth) <= sameDepth; }))
      return {geometry_.face({wall_}, depth)};
    std::vector<int> pierced = {wall_};
    pierced.insert(pierced.end(), panels_.begin(), panels_.end());
    std::vector<int> faces = {geometry_.face(pierced, depth)};
    for (const int panel : panels_) faces.push_back(geometry_.face({panel}, depth));
    return faces;
  }

  void addPit() {
    double top = 0;
    for (int level = 0; level < sizeOf(b_.levels); ++level) {
      if (b_.slabThickness > 0) name(2, "slab_" + std::to_string(level), pitFaces(top));
      for (const double bottom : cutsBetween(top, b_.levels[level])) {
        const auto layer = std::find_if(b_.layers.begin(), b_.layers.end(),
                                        [&](const SoilLayer& l) { return l.bottom > top + sameDepth; });
        nameInPit(geometry_.volume({pitFaces(top), geometry_.sides(wall_, top, bottom), pitFaces(bottom)}, wall_, top,
                                   bottom),
                  layer->name, {"dig", "dig_" + std::to_string(level + 1)});
        top = bottom;
      }
    }
  }

  void addRaft() {
    // In an excavation the raft's volume is soil at first, so the layers divide the raft.
    double top = b_.raftTop();
    const std::vector<double> bottoms = b_.meshesPit ? cutsBetween(top, b_.raftBottom()) : std::vector{b_.raftBottom()};
    for (const double bottom : bottoms) {
      nameInPit(geometry_.prism({wall_}, top, bottom), "raft", {});
      top = bottom;
    }
    name(2, "floors", {geometry_.face({wall_}, b_.raftTop())});
  }

  void addSlabs() {
    std::vector<int> pierced = {wall_};
    pierced.insert(pierced.end(), panels_.begin(), panels_.end());
    const int dimension = b_.solidSlabs ? 3 : 2;
    for (const double top : b_.slabDepths()) {
      const std::string floor = top == 0 ? "roof" : "floors";
      const double soffit = top + b_.slabThickness;
      name(2, floor, {geometry_.face(pierced, top)});
      name(dimension, "slabs", {b_.solidSlabs ? geometry_.prism(pierced, top, soffit) : geometry_.face(pierced, top)});
      if (b_.solidSlabs) geometry_.matchFaces(pierced, top, soffit);
      for (const int panel : panels_) {
        name(2, floor, {geometry_.face({panel}, top)});
        name(
            dimension, "drop_panels",
            {b_.solidSlabs ? geometry_.prism({panel}, top, soffit + b_.dropPanelDepth) : geometry_.face({panel}, top)});
        if (b_.solidSlabs) geometry_.matchFaces({panel}, top, soffit + b_.dropPanelDepth);
      }
    }
  }

  void addPostsAndPiles() {
    for (const int post : posts_) {
      name(1, "posts", geometry_.member(post, 0, b_.raftTop()));
      name(0, "post_heads", {geometry_.point(post, 0)});
    }
    for (const int pile : piles_) {
      name(1, "piles", geometry_.member(pile, b_.raftTop(), b_.pileToe));
      name(0, "pile_toes", {geometry_.point(pile, b_.pileToe)});
    }
  }

  void matchOppositeSides() {
    const std::vector<int> sides = geometry_.sides(site_, 0, b_.layers.back().bottom);
    for (std::size_t south = 0; south < sides.size(); south += 4) {
      copyMesh(sides[south], sides[south + 2], {0, siteSize_.y(), 0});
      copyMesh(sides[south + 3], sides[south + 1], {siteSize_.x(), 0, 0});
    }
  }

  /// Finest around the basement box, and growing more slowly along the wall's embedment and the piles.
  double sizeAt(const Vec3& point) const {
    const double outside = std::max(0.0, -depthInside(plan_, point.head<2>()));
    const double depth = -point.z();
    const double toe = std::max(b_.wallToe, b_.pileToe);
    const double embedded = std::clamp(depth, b_.raftBottom(), toe) - b_.raftBottom();
    const double distance = std::hypot(outside, std::max(0.0, depth - toe)) + embedded / 5;
    return std::min(b_.farSize, b_.size + b_.growth * distance);
  }

  void generate() const {
    gmsh::model::mesh::setSizeCallback([this](int, int, double x, double y, double z, auto...) {
      return sizeAt({x, y, z});
    });
    gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
    gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
    gmsh::option::setNumber("Mesh.LcIntegrationPrecision", 1e-4);
    gmsh::model::mesh::generate(3);
  }

  const Basement& b_;
  LayeredGeometry geometry_;
  Polygon plan_;
  Vec2 siteSize_;
  int site_ = 0;
  int wall_ = 0;
  std::vector<int> panels_;
  std::vector<int> posts_;
  std::vector<int> piles_;
  std::map<std::pair<int, std::string>, std::vector<int>> groups_;
};

}  // namespace

Mesh meshWithTetrahedra(const Basement& basement) {
  const Vec2 origin = boundsOf(basement.plan).min();
  Mesh mesh = meshWithGmsh(basement.where, [&] { BasementBuilder(basement, origin).build(); });
  setOrder(mesh, basement.order);
  for (Vec3& point : mesh.points) point.head<2>() += origin;
  return mesh;
}

}  // namespace kingpost
