#include "io/case/readers.hpp"

namespace kingpost {
namespace {

Polygon readPlan(const Field& plan) {
  Polygon polygon;
  if (plan.is(Value::Kind::Table)) {
    polygon = rectangle(Vec2::Zero(), {plan.number("length"), plan.number("width")});
  } else {
    for (const Field& corner : plan.items()) polygon.push_back(readPlanPoint(corner));
  }
  if (polygon.size() > 1 && polygon.front() == polygon.back()) polygon.pop_back();
  if (!isSimple(polygon))
    plan.fail("the plan needs three or more distinct corners, and must not cross or touch itself");
  if (signedArea(polygon) < 0) std::reverse(polygon.begin() + 1, polygon.end());
  return polygon;
}

class BasementReader {
 public:
  BasementReader(const Field& table, ModelDefinition& model, Reporter& reporter)
      : table_(table), model_(model), reporter_(reporter) {}

  void read(bool isDug) {
    b_.meshesPit = isDug;
    if (isDug) model_.dugWhenFinished = {"dig"};
    model_.where = b_.where = table_.where();
    b_.plan = readPlan(table_["plan"]);
    b_.margin = table_.number("margin");
    for (const Field& level : table_["levels"].items()) {
      const double depth = level.number();
      if (!b_.levels.empty() && depth <= b_.levels.back())
        level.fail("levels are depths below the ground, each deeper than the last");
      b_.levels.push_back(depth);
    }
    readLayers(table_["layers"]);
    readRaft(table_["raft"]);
    readWall(table_["wall"]);
    if (const auto slabs = table_.find("slabs")) readSlabs(*slabs);
    if (const auto posts = table_.find("posts")) readPosts(*posts);
    if (const auto piles = table_.find("piles")) readPiles(*piles);
    if (const auto tower = table_.find("tower")) readTower(*tower);
    readMeshSizes();
    model_.boundary = {table_.where(), Side::Fixed, Side::Rollers};
    model_.meshSource = b_;
  }

 private:
  Part& addPart(const std::string& name, const Field& table, int material, Part::Form form = SolidForm()) {
    return model_.parts.emplace_back(Part{name, table.where(), {name}, material, std::move(form)});
  }

  int materialOf(const Field& table) const { return table["material"].among(namesOf(model_.materials), "material"); }

  double depthInSoil(const Field& field, double below, const char* what) const {
    const double depth = field.number();
    if (depth < below - 1e-6 || depth > b_.layers.back().bottom + 1e-6) {
      field.fail("this depth must lie between the underside of {} at {:g} m and the bottom of the soil at {:g} m", what,
                 below, b_.layers.back().bottom);
    }
    return depth;
  }

  void readLayers(const Field& layers) {
    const Names reserved = {"wall",   "slabs", "drop_panels", "raft",      "posts", "piles", "ground", "roof",
                            "floors", "base",  "post_heads",  "pile_toes", "dig",   "pit",   "plug",   "tower"};
    for (const Field& layer : layers.items()) {
      const std::string name = layer["name"].name();
      if (name.empty() || contains(reserved, name) || name.starts_with("dig_") || name.starts_with("slab_") ||
          findNamed(b_.layers, name) != nullptr) {
        layer["name"].fail("each layer needs a name of its own, other than dig_N, slab_N, {}", join(reserved));
      }
      const double top = b_.layers.empty() ? 0 : b_.layers.back().bottom;
      b_.layers.push_back({name, readLayerBottom(layer, top)});
      if (!layer.has("material")) {
        if (findNamed(model_.materials, name) != nullptr)
          layer["name"].fail(R"(a material has this name too; to use it, write material = "{}")", name);
        model_.materials.push_back(readMaterial(layer, model_.gravity, reporter_, -top));
      }
      addPart(name, layer, layer.has("material") ? materialOf(layer) : sizeOf(model_.materials) - 1);
    }
  }

  void readRaft(const Field& raft) {
    b_.raftThickness = raft.number("thickness");
    if (b_.raftBottom() > b_.layers.back().bottom - 0.001) {
      raft["thickness"].fail("the raft ends at {:g} m, but the soil layers must go deeper than that", b_.raftBottom());
    }
    addPart("raft", raft, materialOf(raft));
  }

  void readWall(const Field& wall) {
    b_.wallToe = depthInSoil(wall["toe"], b_.raftBottom(), "the raft");
    ShellForm form{wall.number("thickness")};
    form.plasticMoment = readShellMoment(wall, model_.materials[materialOf(wall)]);
    addPart("wall", wall, materialOf(wall), form);

    for (int side = 0; side < sizeOf(b_.plan); ++side) {
      const Vec2& from = b_.plan[side];
      const Vec2 along = b_.plan[(side + 1) % sizeOf(b_.plan)] - from;
      const Vec3 top(from.x() + along.x() / 2, from.y() + along.y() / 2, 0);
      const Vec3 inward = Vec3(-along.y(), along.x(), 0).normalized();
      const std::string name = fmt::format("side_{}", side + 1);
      model_.wallLines.push_back(
          {name, wall.where(), sizeOf(model_.parts) - 1, top, inward, wallDepths(b_.wallToe, b_.levels), b_.raftTop()});
      // It starts just clear of the wall, which an interface may hold up.
      if (b_.meshesPit)
        model_.troughs.push_back(troughAlong(name, wall.where(), top - 0.01 * inward, top - b_.margin * inward));
    }
  }

  void readSlabs(const Field& slabs) {
    b_.slabThickness = slabs.number("thickness");
    b_.solidSlabs = slabs.chooses("elements", "solids");
    if (b_.solidSlabs && b_.meshesPit)
      slabs["elements"].fail("a basement that is dug in stages needs its slabs as shells");
    const auto add = [&](const char* name, const Field& table, double thickness) {
      addPart(name, table, materialOf(slabs), b_.solidSlabs ? Part::Form(SolidForm()) : ShellForm{thickness});
    };
    add("slabs", slabs, b_.slabThickness);
    if (const auto panels = table_.find("drop_panels")) {
      if (!table_.has("posts")) panels->fail("drop panels stand on posts; add [basement.posts]");
      b_.dropPanelWidth = panels->number("width");
      b_.dropPanelDepth = panels->number("depth");
      add("drop_panels", *panels, b_.slabThickness + b_.dropPanelDepth);
    }
    for (int i = 0; i < sizeOf(b_.levels); ++i) {
      if (b_.levels[i] - (i == 0 ? 0 : b_.levels[i - 1]) > b_.slabThickness + b_.dropPanelDepth + 0.001) continue;
      slabs["thickness"].fail("a slab with its drop panels must be thinner than the storey above {:g} m", b_.levels[i]);
    }
  }

  /// `room` is the side of the square that each needs to itself.
  std::vector<Vec2> readPositions(const Field& table, double room) const {
    const Field layout = table.oneOf({"spacing", "at"});
    const double clearance = room * std::numbers::sqrt2 / 2 + 0.05;
    std::vector<Vec2> positions;
    if (layout.label() == "spacing") {
      const Vec2 spacing = layout.is(Value::Kind::List) ? readPlanPoint(layout) : Vec2::Constant(layout.number());
      if (spacing.minCoeff() < room + 0.5) layout.fail("must be at least {:g} m", room + 0.5);
      if (boundsOf(b_.plan).volume() / spacing.prod() > 1e4) layout.fail("this gives more than 10,000 members");
      positions = gridInside(b_.plan, spacing, std::max(clearance, spacing.minCoeff() / 4));
      if (positions.empty()) layout.fail("no node of this grid lies inside the plan; give a closer spacing, or 'at'");
      return positions;
    }
    for (const Field& point : layout.items()) {
      const Vec2 position = readPlanPoint(point);
      if (depthInside(b_.plan, position) < clearance)
        point.fail("must lie at least {:.3g} m inside the plan", clearance);
      for (const Vec2& other : positions) {
        if ((other - position).lpNorm<Eigen::Infinity>() < room + 0.05) point.fail("too close to an earlier one");
      }
      positions.push_back(position);
    }
    return positions;
  }

  void addMembers(const char* name, const Field& table) {
    Part& part = addPart(name, table, materialOf(table), BeamForm{readSection(table["section"])});
    if (const auto orientation = table.find("orientation")) part.orientation = orientation->direction();
  }

  void readPosts(const Field& posts) {
    b_.posts = readPositions(posts, b_.dropPanelWidth);
    addMembers("posts", posts);
  }

  void readPiles(const Field& piles) {
    const bool underPosts = !b_.posts.empty() && !piles.has("spacing") && !piles.has("at");
    b_.piles = underPosts ? b_.posts : readPositions(piles, 0);
    b_.pileToe = depthInSoil(piles["toe"], b_.raftBottom(), "the raft");
    addMembers("piles", piles);
    std::get<BeamForm>(model_.parts.back().form).embedding = readEmbedding(piles);
  }

  void readTower(const Field& tower) {
    if (b_.posts.empty()) tower.fail("the tower stands on the posts; add [basement.posts]");
    const Field load = tower.oneOf({"storey_load", "weight"});
    const double weight =
        load.label() == "weight" ? load.number() : load.number() * tower.integer("storeys") * signedArea(b_.plan);
    model_.masses.push_back({"tower", {tower.where(), {"post_heads"}}, weight / model_.gravity / sizeOf(b_.posts)});
  }

  void readMeshSizes() {
    const Field sizes = table_.orDefault("mesh");
    const double span = std::sqrt(signedArea(b_.plan));
    b_.size = sizes.numberOr("size", span / 10);
    b_.farSize = sizes.numberOr("far_size", 6 * b_.size);
    b_.growth = sizes.number("growth");
    b_.order = sizes.integer("order");
    if (b_.farSize < b_.size) sizes["far_size"].fail("must be at least the size, {:g} m", b_.size);
    if (span / b_.size > 300) sizes["size"].fail("{:g} m would give far too many elements for this plan", b_.size);
  }

  const Field& table_;
  ModelDefinition& model_;
  Reporter& reporter_;
  Basement b_;
};

}  // namespace

Vec2 readPlanPoint(const Field& point) {
  const std::vector<Field> xy = point.items(2);
  return {xy[0].number(), xy[1].number()};
}

double readLayerBottom(const Field& layer, double top) {
  if (std::abs(layer.numberOr("top", top) - top) > 1e-6) layer["top"].fail("the layer above ends at {:g} m", top);
  const Field extent = layer.oneOf({"bottom", "thickness"});
  const double bottom = extent.number() + (extent.label() == "thickness" ? top : 0);
  if (bottom < top + 0.001) extent.fail("the layer must end below its top at {:g} m", top);
  return bottom;
}

void readBasement(const Field& basement, bool isDug, ModelDefinition& model, Reporter& reporter) {
  BasementReader(basement, model, reporter).read(isDug);
}

}  // namespace kingpost
