#include "io/case/boreholes.hpp"

#include <map>

#include "base/text_file.hpp"
#include "io/case/readers.hpp"
#include "io/input/ags_file.hpp"
#include "io/input/table_file.hpp"

namespace kingpost {
namespace {

std::string describeStratum(const Stratum& stratum) {
  return fmt::format("{} ({})", stratum.codes.empty() ? "no code" : join(stratum.codes, "/"),
                     stratum.description.substr(0, stratum.description.find(' ', 40)));
}

/// One example of each code.
std::string describeStrata(const std::vector<BoreholeLog>& logs) {
  std::map<Names, std::string> examples;
  for (const BoreholeLog& log : logs) {
    for (const Stratum& stratum : log.strata) examples.try_emplace(stratum.codes, describeStratum(stratum));
  }
  Names all;
  for (const auto& entry : examples) all.push_back(entry.second);
  return join(all, "; ");
}

/// The key `strata`.
class StrataMap {
 public:
  StrataMap(const Field& table, Names layers) : layers_(std::move(layers)) {
    const bool isOrdered = !layers_.empty();
    for (const Field& entry : table.entries()) {
      if (!isOrdered) layers_.push_back(entry.label());
      if (!contains(layers_, entry.label())) entry.fail("unknown layer{}", suggest(entry.label(), layers_));
      for (const Field& word : entry.oneOrMany()) words_.push_back({word.name(), word.where(), entry.label()});
    }
  }

  const Names& layers() const { return layers_; }

  /// The first layer from `current` down that takes the stratum. A code goes before a phrase.
  int layerOf(const Stratum& stratum, int current) {
    const auto isCode = [&](const Word& word) { return contains(stratum.codes, word.text); };
    const bool hasCode = std::any_of(words_.begin(), words_.end(), isCode);
    const auto takes = [&](const Word& word) {
      return hasCode ? isCode(word)
                     : !parseNumber(word.text) && stratum.description.find(word.text) != std::string::npos;
    };
    for (int layer = current; layer < sizeOf(layers_); ++layer) {
      const auto word = std::find_if(words_.begin(), words_.end(),
                                     [&](const Word& w) { return w.layer == layers_[layer] && takes(w); });
      if (word == words_.end()) continue;
      word->isUsed = true;
      return layer;
    }
    const auto above = std::find_if(words_.begin(), words_.end(), takes);
    if (above == words_.end())
      reject(stratum.origin, "no layer takes the stratum {}; add its code to 'strata'", describeStratum(stratum));
    reject(stratum.origin, "the stratum {} belongs to '{}', but lies below '{}'; add it to a lower layer too",
           describeStratum(stratum), above->layer, layers_[current]);
  }

  void warnOfUnused(Reporter& reporter) const {
    for (const Word& word : words_) {
      if (!word.isUsed)
        reporter.warn(fmt::format("{}: '{}' has no effect, because it decides no stratum", word.where, word.text));
    }
  }

 private:
  struct Word {
    std::string text;
    std::string where;
    std::string layer;
    bool isUsed = false;
  };

  Names layers_;
  std::vector<Word> words_;
};

}  // namespace

Boreholes::Boreholes(const Field& basement, Names layers, const Names& materials, const Path& folder,
                     Reporter& reporter)
    : where_(basement["boreholes"].where()), layers_(std::move(layers)) {
  const Field source = basement["boreholes"];
  if (source.is(Value::Kind::Text)) {
    const Path file = folder / source.text();
    if (lowerCase(file.extension().string()) == ".ags") {
      readAgs(basement, file, reporter);
    } else {
      readTable(file, where_, materials);
    }
    const Vec2 origin = basement.has("origin") ? readPlanPoint(basement["origin"]) : Vec2::Zero();
    for (Hole& hole : holes_) hole.at -= origin;
  } else {
    readList(source);
  }
  // The order of a table's keys has no meaning, so the depths give the order of the layers.
  for (Hole& hole : holes_) {
    std::stable_sort(hole.bottoms.begin(), hole.bottoms.end(), [&](const auto& a, const auto& b) {
      return std::pair(a.second, positionOf(a.first)) < std::pair(b.second, positionOf(b.first));
    });
  }
  if (layers_.empty()) findLayers();
  checkHoles();
}

void Boreholes::readList(const Field& list) {
  for (const Field& table : list.items()) {
    Hole& hole = holes_.emplace_back(Hole{table["name"].name(), table.where(), readPlanPoint(table["at"])});
    for (const Field& bottom : table["bottoms"].entries()) hole.bottoms.emplace_back(bottom.label(), bottom.number());
  }
}

/// It has a row for each borehole and a column for each layer, or else a row for each layer of each borehole.
void Boreholes::readTable(const Path& file, const std::string& where, const Names& materials) {
  const Names& layers = layers_.empty() ? materials : layers_;
  TableColumns columns{{"name", "x", "y", "layer", "bottom"}, false, {{"borehole", "name"}, {"depth", "bottom"}}};
  columns.known.insert(columns.known.end(), layers.begin(), layers.end());
  for (const Value& row : readTableFile(file, columns, where).items) {
    const auto cell = [&](const std::string& key) {
      if (row.find(key) == nullptr) reject(row.origin, "the column '{}' needs a value", key);
      return Field(*row.find(key), key);
    };
    const Vec2 at(cell("x").quantity(Dimension::Length), cell("y").quantity(Dimension::Length));
    Hole* hole = findNamed(holes_, cell("name").name());
    if (hole == nullptr) hole = &holes_.emplace_back(Hole{cell("name").name(), row.origin, at});
    if (hole->at != at) reject(row.origin, "'{}' lies at {} in an earlier row", hole->name, formatPlanPoint(hole->at));
    if (row.find("layer") != nullptr || row.find("bottom") != nullptr)
      hole->bottoms.emplace_back(cell("layer").name(), cell("bottom").quantity(Dimension::Length));
    for (const std::string& layer : layers) {
      if (row.find(layer) != nullptr) hole->bottoms.emplace_back(layer, cell(layer).quantity(Dimension::Length));
    }
  }
}

void Boreholes::readAgs(const Field& basement, const Path& file, Reporter& reporter) {
  const std::vector<BoreholeLog> logs = parseAgs(readTextFile(file, where_), file.string());
  if (!basement.has("strata"))
    basement["boreholes"].fail(
        R"(say which layer takes which strata, as in strata = {{ clay = ["201", "CLAY"] }}; the file has {})",
        describeStrata(logs));
  StrataMap map(basement["strata"], layers_);
  layers_ = map.layers();
  const std::optional<Field> level = basement.find("ground_level");
  Range levels{unlimited, -unlimited};
  for (const BoreholeLog& log : logs) {
    if (level && !log.groundLevel) reject(log.origin, "'{}' has no LOCA_GL, which 'ground_level' needs", log.name);
    if (log.groundLevel) levels = {std::min(levels.low, *log.groundLevel), std::max(levels.high, *log.groundLevel)};
    const double drop = level ? level->number() - *log.groundLevel : 0;
    Hole& hole = holes_.emplace_back(Hole{log.name, log.origin, log.at, {}, true});
    int layer = 0;
    for (const Stratum& stratum : log.strata) {
      layer = map.layerOf(stratum, layer);
      if (!hole.bottoms.empty() && hole.bottoms.back().first == layers_[layer]) hole.bottoms.pop_back();
      hole.bottoms.emplace_back(layers_[layer], std::max(0.0, stratum.base + drop));
    }
  }
  map.warnOfUnused(reporter);
  if (!level && levels.high > levels.low + 0.1) {
    reporter.warn(
        fmt::format("{}: the boreholes start at elevations from {:g} to {:g} m, but their depths are taken from one "
                    "level ground; give 'ground_level'",
                    where_, levels.low, levels.high));
  }
}

/// Each layer comes after all that lie above it in any borehole.
void Boreholes::findLayers() {
  const auto nextIn = [&](const Hole& hole) {
    return std::find_if(hole.bottoms.begin(), hole.bottoms.end(),
                        [&](const auto& bottom) { return !contains(layers_, bottom.first); });
  };
  const auto liesDeeperSomewhere = [&](const std::string& layer) {
    return std::any_of(holes_.begin(), holes_.end(), [&](const Hole& hole) {
      const auto next = nextIn(hole);
      return std::any_of(next, hole.bottoms.end(),
                         [&](const auto& bottom) { return bottom.first == layer && bottom.second > next->second; });
    });
  };
  while (true) {
    // Whether another layer lies above it, its depth, and its name.
    std::vector<std::tuple<bool, double, std::string>> candidates;
    for (const Hole& hole : holes_) {
      for (auto next = nextIn(hole); next != hole.bottoms.end(); ++next) {
        if (!contains(layers_, next->first))
          candidates.emplace_back(liesDeeperSomewhere(next->first), next->second, next->first);
      }
    }
    if (candidates.empty()) return;
    layers_.push_back(std::get<2>(*std::min_element(candidates.begin(), candidates.end())));
  }
}

void Boreholes::checkHoles() const {
  if (holes_.empty() || holes_.size() > 300) reject(where_, "give from 1 to 300 boreholes");
  for (auto hole = holes_.begin(); hole != holes_.end(); ++hole) {
    if (hole->bottoms.empty()) reject(hole->where, "'{}' has no layer", hole->name);
    for (auto other = holes_.begin(); other != hole; ++other) {
      if ((other->at - hole->at).norm() < 0.1)
        reject(hole->where, "'{}' lies at the same place as '{}'", hole->name, other->name);
    }
    for (auto lower = hole->bottoms.begin(); lower != hole->bottoms.end(); ++lower) {
      if (!contains(layers_, lower->first))
        reject(hole->where, "unknown layer '{}'{}", lower->first, suggest(lower->first, layers_));
      if (lower->second < 0)
        reject(hole->where, "'{}' ends at {:g} m, but bottoms are depths below the ground", lower->first,
               lower->second);
      for (auto upper = hole->bottoms.begin(); upper != lower; ++upper) {
        if (upper->first != lower->first &&
            (positionOf(upper->first) < positionOf(lower->first) || upper->second == lower->second))
          continue;
        reject(hole->where,
               "in '{}', '{}' ends at {:g} m and '{}' at {:g} m, but the layers lie in the order {}; a soil that comes "
               "twice needs two names",
               hole->name, upper->first, upper->second, lower->first, lower->second, join(layers_));
      }
    }
  }
}

int Boreholes::positionOf(const std::string& layer) const {
  return static_cast<int>(std::find(layers_.begin(), layers_.end(), layer) - layers_.begin());
}

bool Boreholes::meet(const std::string& layer) const {
  return std::any_of(holes_.begin(), holes_.end(), [&](const Hole& hole) {
    return std::any_of(hole.bottoms.begin(), hole.bottoms.end(),
                       [&](const auto& bottom) { return bottom.first == layer; });
  });
}

std::optional<DepthSurface> Boreholes::bottomOf(int layer) const {
  std::vector<Vec3> seen;
  std::vector<Vec3> atLeast;
  for (const Hole& hole : holes_) {
    double depth = 0;
    int last = 0;
    for (const auto& [name, bottom] : hole.bottoms) {
      if (positionOf(name) <= layer) depth = bottom;
      last = std::max(last, positionOf(name));
    }
    const bool reaches = last > layer || (last == layer && !hole.endsWithinLayer);
    (reaches ? seen : atLeast).emplace_back(hole.at.x(), hole.at.y(), depth);
  }
  if (seen.empty()) return std::nullopt;
  // A hole that ends above the boundary still shows that the boundary lies deeper.
  const DepthSurface known(seen);
  std::copy_if(atLeast.begin(), atLeast.end(), std::back_inserter(seen),
               [&](const Vec3& end) { return end.z() > known.at(end.head<2>()); });
  return DepthSurface(seen);
}

double Boreholes::deepest() const {
  double depth = 0;
  for (const Hole& hole : holes_) depth = std::max(depth, hole.bottoms.back().second);
  return depth;
}

std::vector<std::pair<std::string, Vec2>> Boreholes::places() const {
  std::vector<std::pair<std::string, Vec2>> places;
  places.reserve(holes_.size());
  for (const Hole& hole : holes_) places.emplace_back(hole.name, hole.at);
  return places;
}

void Boreholes::checkNear(const Polygon& plan) const {
  constexpr double farthest = 2000;
  for (const Hole& hole : holes_) {
    if (-depthInside(plan, hole.at) < farthest) continue;
    reject(hole.where,
           "'{}' lies at {}, which is {:.4g} km from the pit; give the plan in the same coordinates, or give 'origin'",
           hole.name, formatPlanPoint(hole.at), -depthInside(plan, hole.at) / 1000);
  }
}

}  // namespace kingpost
