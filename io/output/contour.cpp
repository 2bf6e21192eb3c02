#include "io/output/contour.hpp"

#include <fmt/core.h>

#include <set>

#include "io/output/plot.hpp"
#include "solver/model/connectivity.hpp"

namespace kingpost {
namespace {

constexpr double viewWidth = 760;
constexpr double viewHeight = 420;
constexpr std::array bands = {"#440154", "#482878", "#3e4989", "#31688e", "#26828e",
                              "#1f9e89", "#35b779", "#6ece58", "#b5de2b", "#fde725"};

/// Across, down, towards the viewer, and the value.
using Vertex = Eigen::Vector4d;
using Shape = std::vector<Vertex>;

std::vector<Cell> cellsToShow(const Model& model, std::string& shown) {
  std::set<int> walls;
  const bool hasBuilding = !model.definition.levels.empty();
  for (int w = 0; w < sizeOf(model.places.wallLines); ++w) {
    if (!hasBuilding && !model.places.wallLines[w].empty()) walls.insert(model.definition.wallLines[w].part);
  }
  std::vector<Cell> cells;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (walls.empty() ? model.kindOf(e) != PartKind::Solid : walls.contains(model.elements[e].part))
      cells.push_back(model.elements[e].cell);
  }
  shown = walls.empty() ? "the shells and beams" : "the wall";
  if (std::any_of(cells.begin(), cells.end(), [](const Cell& cell) { return cell.dimension() == 2; })) return cells;
  shown = "the model";
  const Connectivity connectivity(model);
  for (const SolidFace& face : connectivity.skin()) cells.push_back(ownFace(model, face));
  return cells;
}

/// The part of a polygon on one side of a value.
Shape clipped(const Shape& polygon, double value, double side) {
  Shape kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vertex& a = polygon[i];
    const Vertex& b = polygon[(i + 1) % polygon.size()];
    const bool isIn = side * (a[3] - value) >= 0;
    if (isIn) kept.push_back(a);
    if (isIn != (side * (b[3] - value) >= 0)) kept.emplace_back(a + (b - a) * (value - a[3]) / (b[3] - a[3]));
  }
  return kept;
}

std::string pathOf(const Shape& shape) {
  std::string path;
  for (const Vertex& v : shape) path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', v[0], v[1]);
  return path;
}

std::string paint(const Shape& shape, bool isLine, const Range& range) {
  const double step = (range.high - range.low) / bands.size();
  const auto bandOf = [&](const Vertex& v) {
    return std::clamp(static_cast<int>((v[3] - range.low) / step), 0, sizeOf(bands) - 1);
  };
  if (isLine)
    return fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="3"/>)", pathOf(shape),
                       bands.at(bandOf(shape[1])));
  const auto [least, most] =
      std::minmax_element(shape.begin(), shape.end(), [](const Vertex& a, const Vertex& b) { return a[3] < b[3]; });
  // Each band is painted over those below it.
  std::string svg;
  for (int band = bandOf(*least); band <= bandOf(*most); ++band) {
    const bool isWhole = band == bandOf(*least);
    svg += fmt::format(R"(<path d="{}" fill="{}"/>)",
                       pathOf(isWhole ? shape : clipped(shape, range.low + band * step, 1)), bands.at(band));
  }
  return svg + fmt::format(R"(<path d="{}Z" fill="none" stroke="#0005" stroke-width=".4"/>)", pathOf(shape));
}

std::string drawKey(const Range& range, const std::string& legend) {
  std::string svg = svgText(viewWidth - 5, 20, "end", legend);
  for (int band = 0; band <= sizeOf(bands); ++band) {
    const double y = 300 - 26.0 * band;
    if (band < sizeOf(bands))
      svg += fmt::format(R"(<path d="M{} {}h18v-26h-18" fill="{}"/>)", viewWidth - 90, y, bands.at(band));
    svg += svgText(viewWidth - 66, y + 4, "start",
                   fmt::format("{:.5g}", std::lerp(range.low, range.high, 1.0 * band / sizeOf(bands))));
  }
  return svg;
}

std::string drawAxes(const Mat3& view) {
  std::string svg;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 tip = 30 * view.col(axis);
    svg += fmt::format(R"(<path d="M{} 380l{:.1f} {:.1f}" stroke="#000"/>)", viewWidth - 70, tip.x(), tip.y()) +
           svgText(viewWidth - 70 + 1.3 * tip.x(), 384 + 1.3 * tip.y(), "middle", std::string(1, "xyz"[axis]));
  }
  return svg;
}

/// Arrows are thinned out to one in each square of a grid, and the longest fills its square.
std::string drawArrows(const SectionView& section, const std::function<Vec2(const Vec2&)>& toView) {
  constexpr double spacing = 20;
  double longest = 0;
  for (const auto& [at, vector] : section.arrows) longest = std::max(longest, vector.norm());
  std::set<std::pair<long, long>> taken;
  std::string path;
  for (const auto& [at, vector] : section.arrows) {
    const Vec2 middle = toView(at);
    if (vector.norm() <= 0.1 * longest ||
        !taken.emplace(std::lround(middle.x() / spacing), std::lround(middle.y() / spacing)).second)
      continue;
    const Vec2 shaft = spacing / longest * Vec2(vector.x(), -vector.y());
    const Vec2 tip = middle + shaft / 2;
    const Vec2 barb = -3 * shaft.normalized();
    for (const Vec2& line :
         {Vec2(-shaft), Vec2(barb + barb.unitOrthogonal() * 2), Vec2(barb - barb.unitOrthogonal() * 2)})
      path += fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}", tip.x(), tip.y(), line.x(), line.y());
  }
  return fmt::format(R"(<path d="{0}" stroke="#0008" stroke-width="2"/><path d="{0}" stroke="#fff"/>)", path);
}

}  // namespace

Contour drawContour(const Model& model, const RowMatrix& displacements, double factor, const std::string& legend) {
  Contour contour{{}, 0, {}};
  const std::vector<Cell> cells = cellsToShow(model, contour.shown);
  const std::vector<Part>& parts = model.definition.parts;
  if (cells.size() > 30000 ||
      std::all_of(parts.begin(), parts.end(), [](const Part& part) { return part.spring() != nullptr; }))
    return contour;
  const auto moved = [&](int node) { return Vec3(displacements.row(node)); };
  Box bounds;
  Range range{unlimited, 0};
  for (const Cell& cell : cells) {
    for (const int node : cell.nodes) {
      bounds.extend(model.mesh.points[node]);
      range = {std::min(range.low, factor * moved(node).norm()), std::max(range.high, factor * moved(node).norm())};
    }
  }
  if (range.high > 1e-9) {
    const double wanted = 0.08 * bounds.diagonal().norm() * factor / range.high;
    const double decade = std::pow(10, std::floor(std::log10(wanted)));
    contour.exaggeration = decade * std::floor(wanted / decade);
  }
  range.high = std::max(range.high, range.low * 1.001 + 1e-9);

  const int up = model.definition.up;
  const Vec3 towards = (0.6 * Vec3::Unit((up + 1) % 3) - Vec3::Unit((up + 2) % 3) + 0.6 * model.up()).normalized();
  const Vec3 across = model.up().cross(towards).normalized();
  Mat3 view;
  view << across.transpose(), across.cross(towards).transpose(), towards.transpose();
  std::multimap<double, std::pair<Shape, bool>> shapes;
  Box seen;
  for (const Cell& cell : cells) {
    Shape shape;
    double depth = 0;
    for (const int node : outlineOf(cell)) {
      const Vec3 at = view * (model.mesh.points[node] - bounds.center() + contour.exaggeration * moved(node));
      shape.emplace_back(at.x(), at.y(), at.z(), factor * moved(node).norm());
      seen.extend(at);
      depth += at.z() / sizeOf(cell.nodes);
    }
    shapes.insert({depth, {shape, cell.dimension() == 1}});
  }
  const Vec2 room(viewWidth - 140, viewHeight - 20);
  const double scale = 1 / seen.sizes().head<2>().cwiseQuotient(room).maxCoeff();
  std::string svg;
  for (auto& [depth, entry] : shapes) {
    for (Vertex& v : entry.first)
      v.head<2>() = scale * (v.head<2>() - seen.center().head<2>()) + room / 2 + Vec2(10, 10);
    svg += paint(entry.first, entry.second, range);
  }
  contour.svg = svgPicture(viewWidth, viewHeight, svg + drawKey(range, legend) + drawAxes(view));
  return contour;
}

std::string drawSection(const SectionView& section) {
  Eigen::AlignedBox2d bounds;
  Range range{unlimited, -unlimited};
  std::vector<Shape> outlines;
  std::vector<Shape> present;
  for (const std::vector<SectionView::Point>& patch : section.patches) {
    Shape& outline = outlines.emplace_back();
    for (const auto& [at, value, presence] : patch) {
      bounds.extend(at);
      outline.emplace_back(at.x(), at.y(), value, presence);
    }
    for (Vertex& v : present.emplace_back(clipped(outline, 0, 1))) {
      v[3] = v[2];
      range = {std::min(range.low, v[3]), std::max(range.high, v[3])};
    }
  }
  range = range.low > range.high ? Range{0, 1} : Range{range.low, std::max(range.high, range.low + 1e-6)};
  const Vec2 room(viewWidth - 170, viewHeight - 50);
  const double scale = 1 / bounds.sizes().cwiseQuotient(room).maxCoeff();
  const auto toView = [&](const Vec2& at) {
    return Vec2(60 + scale * (at.x() - bounds.min().x()), 30 + scale * (bounds.max().y() - at.y()));
  };
  const auto inView = [&](Shape shape) {
    for (Vertex& v : shape) v.head<2>() = toView(v.head<2>());
    return shape;
  };
  const auto drawLines = [&](const std::vector<SectionView::Line>& lines, const char* style) {
    std::string path;
    for (const SectionView::Line& line : lines) {
      Shape shape;
      for (const Vec2& point : line) shape.emplace_back(point.x(), point.y(), 0, 0);
      path += pathOf(inView(shape));
    }
    return fmt::format(R"(<path d="{}" fill="none" {}/>)", path, style);
  };
  std::string svg;
  for (std::size_t p = 0; p < outlines.size(); ++p) {
    if (std::any_of(outlines[p].begin(), outlines[p].end(), [](const Vertex& v) { return v[3] < 0; }))
      svg += fmt::format(R"(<path d="{}Z" fill="#e4e0d8" stroke="#0003" stroke-width=".4"/>)",
                         pathOf(inView(outlines[p])));
    if (!present[p].empty()) svg += paint(inView(present[p]), false, range);
  }
  svg += drawLines(section.flowLines, R"(stroke="#fff" stroke-width="1.2")") +
         drawLines(section.structure, R"(stroke="#d62728" stroke-width="2.5")");
  const Vec2 low = toView(bounds.min());
  const Vec2 high = toView(bounds.max());
  const auto metres = [](double value) { return fmt::format("{:g} m", std::round(100 * value) / 100 + 0.0); };
  svg += svgText(low.x() - 4, low.y(), "end", metres(bounds.min().y())) +
         svgText(low.x() - 4, high.y() + 8, "end", metres(bounds.max().y())) +
         svgText(low.x(), low.y() + 16, "start", metres(bounds.min().x()));
  if (high.x() > low.x() + 100) svg += svgText(high.x(), low.y() + 16, "end", metres(bounds.max().x()));
  return svgPicture(viewWidth, std::max(low.y() + 20, 310.0),
                    svg + drawArrows(section, toView) + drawKey(range, section.legend));
}

}  // namespace kingpost
