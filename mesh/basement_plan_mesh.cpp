#include "mesh/basement_plan_mesh.hpp"

#include <gmsh.h>
#include <algorithm>
#include <map>

#include "mesh/gmsh_process.hpp"
#include "mesh/grading.hpp"
#include "mesh/prop_layout.hpp"

namespace kingpost {
namespace {

/// It grows from the wall, but stays small under the raft and under a neighbour, whose curvatures are wanted.
double planSizeAt(const Basement& b, const Vec2& point) {
  const double size = std::min(b.farSize, b.size + b.growth * b.distanceToWall(point));
  const auto isUnder = [&](const Patch& patch) { return patch.isNeighbour() && patch.covers(point); };
  const bool isFine = depthInside(b.plan, point) > 0 || std::any_of(b.patches.begin(), b.patches.end(), isUnder);
  return isFine ? std::min(size, (b.slice ? 1 : 1.5) * b.size) : size;
}

std::vector<Vec2> fixedPointsOf(const Basement& b) {
  std::vector<Vec2> points = b.posts;
  points.insert(points.end(), b.piles.begin(), b.piles.end());
  for (const Prop& prop : b.props) {
    for (const Vec2& end : prop.endsOnWall()) points.push_back(end);
  }
  return points;
}

/// The wall and its waler hog sharply at each strut, so the elements there are a third of the usual size.
std::vector<Vec2> pointsWithinSpans(const Basement& b) {
  constexpr double shortestSpan = 3;
  const double step = b.size / 3;
  std::vector<Vec2> points;
  if (b.props.empty()) return points;
  for (const Segment2& span : spansOfWall(b.plan, fixedPointsOf(b))) {
    if (span.length() <= shortestSpan) continue;
    if (span.length() < 2.5 * step) {
      points.push_back(span.middle());
    } else {
      points.insert(points.end(), {span.from + step * span.along(), span.to - step * span.along()});
    }
  }
  return points;
}

/// Coordinates are local, because Gmsh's tolerances do not survive survey coordinates.
void drawPlan(const Basement& b, const Vec2& origin) {
  namespace occ = gmsh::model::occ;
  const auto addPoint = [&](const Vec2& point) {
    return occ::addPoint(point.x() - origin.x(), point.y() - origin.y(), 0);
  };
  gmsh::vectorpair tools;
  std::vector<Polygon> outlines = dropPanelsOf(b);
  outlines.push_back(b.plan);
  for (const Patch& patch : b.patches) outlines.push_back(patch.pieces[0]);
  for (const Polygon& outline : outlines) {
    for (const Segment2& side : sidesOf(outline)) {
      if (side.length() > 1e-4) tools.emplace_back(1, occ::addLine(addPoint(side.from), addPoint(side.to)));
    }
  }
  for (const Vec2& point : fixedPointsOf(b)) tools.emplace_back(0, addPoint(point));
  for (const Vec2& point : pointsWithinSpans(b)) tools.emplace_back(0, addPoint(point));
  const Vec2 sizes = b.site().sizes();
  // Equal steps give opposite sides the same nodes, so that they can be tied.
  const double step = std::min(b.farSize, b.size + b.growth * b.margin);
  for (const Segment2& side : sidesOf(rectangle(origin, origin + sizes))) {
    const int count = static_cast<int>(std::ceil(side.length() / step + 0.01));
    for (int i = 1; i < count; ++i) tools.emplace_back(0, addPoint(side.from + (side.to - side.from) * i / count));
  }
  gmsh::vectorpair pieces;
  std::vector<gmsh::vectorpair> origins;
  gmsh::option::setNumber("Geometry.ToleranceBoolean", 1e-4);
  occ::fragment({{2, occ::addRectangle(0, 0, 0, sizes.x(), sizes.y())}}, tools, pieces, origins);
  occ::synchronize();
  // From 4.9 on, Gmsh also passes the size that it would have taken.
  gmsh::model::mesh::setSizeCallback(
      [&](int, int, double x, double y, auto...) { return planSizeAt(b, origin + Vec2(x, y)); });
  gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
  gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
  gmsh::option::setNumber("Mesh.LcIntegrationPrecision", 1e-4);
  gmsh::model::mesh::generate(2);
}

PlanMesh meshTriangles(const Basement& b) {
  const Vec2 origin = b.site().min();
  const Mesh flat = meshWithGmsh(b.where, [&] { drawPlan(b, origin); });
  PlanMesh plan;
  std::map<int, int> vertexOfNode;
  for (const Cell& cell : flat.cells) {
    if (cell.type != CellType::Tri3) continue;
    std::vector<int>& triangle = plan.cells.emplace_back();
    for (const int node : cell.nodes) {
      const auto [entry, isNew] = vertexOfNode.try_emplace(node, sizeOf(plan.vertices));
      if (isNew) plan.vertices.emplace_back(origin + flat.points[node].head<2>());
      triangle.push_back(entry->second);
    }
  }
  return plan;
}

PlanMesh meshStrip(const Basement& b) {
  const int axis = b.slice->axis;
  const Eigen::AlignedBox2d site = b.site();
  std::vector<double> fixed = {site.min()[axis], site.max()[axis], boundsOf(b.plan).min()[axis],
                               boundsOf(b.plan).max()[axis]};
  std::vector<Vec2> points = fixedPointsOf(b);
  for (const Patch& patch : b.patches) {
    for (const Polygon& piece : patch.pieces) points.insert(points.end(), piece.begin(), piece.end());
  }
  for (const Vec2& point : points) {
    if (std::none_of(fixed.begin(), fixed.end(), [&](double known) { return std::abs(known - point[axis]) < 0.01; }))
      fixed.push_back(point[axis]);
  }
  const auto sizeAt = [&](double position) {
    Vec2 point = site.center();
    point[axis] = position;
    return std::min(planSizeAt(b, point), b.size / 8 + 1.2 * b.distanceToWall(point) / b.refinement);
  };
  PlanMesh plan;
  for (const double position : gradedSteps(fixed, sizeAt)) {
    const int next = sizeOf(plan.vertices);
    if (next > 0) plan.cells.push_back({next - 2, next, next + 1, next - 1});
    for (Vec2 vertex : {site.min(), site.max()}) {
      vertex[axis] = position;
      plan.vertices.push_back(vertex);
    }
  }
  return plan;
}

}  // namespace

Vec2 PlanMesh::centreOf(const std::vector<int>& cell) const {
  Vec2 sum = Vec2::Zero();
  for (const int vertex : cell) sum += vertices[vertex];
  return sum / sizeOf(cell);
}

int PlanMesh::vertexAt(const Vec2& point) const {
  const auto isNearer = [&](const Vec2& a, const Vec2& b) { return (a - point).norm() < (b - point).norm(); };
  return static_cast<int>(std::min_element(vertices.begin(), vertices.end(), isNearer) - vertices.begin());
}

PlanMesh meshPlan(const Basement& basement) { return basement.slice ? meshStrip(basement) : meshTriangles(basement); }

std::vector<Polygon> dropPanelsOf(const Basement& basement) {
  std::vector<Polygon> panels;
  if (basement.dropPanelWidth == 0) return panels;
  const Vec2 half = Vec2::Constant(basement.dropPanelWidth / 2);
  for (const Vec2& post : basement.posts) panels.push_back(rectangle(post - half, post + half));
  return panels;
}

}  // namespace kingpost
