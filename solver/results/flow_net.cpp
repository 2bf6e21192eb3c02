#include "solver/results/flow_net.hpp"

#include <fmt/core.h>

#include "solver/flow/darcy.hpp"
#include "solver/results/flow_results.hpp"
#include "solver/results/section_view.hpp"

namespace kingpost {
namespace {

/// Points of the section that part its outflow into equal shares.
std::vector<Vec3> startsOfLines(const Model& model, const SteadyFlow& flow, const VerticalPlane& plane) {
  constexpr int channels = 10;
  const Vec3 normal = plane.along.cross(model.up());
  // The outflow of each element that is cut is spread evenly over its links, for each metre across the section.
  std::map<int, std::vector<int>> linksOf;
  for (int l = 0; l < sizeOf(flow.links); ++l) linksOf[flow.links[l].point.element].push_back(l);
  std::vector<std::pair<Vec3, double>> exits;
  double total = 0;
  for (const auto& [e, links] : linksOf) {
    const Vector distances = (model.pointsOf(e).colwise() - plane.at).transpose() * normal;
    double net = 0;
    double size = 0;
    for (const int l : links) {
      net += flow.outflows[l];
      size += flow.isOpen[l] || flow.outflows[l] > 0 ? flow.links[l].conductance : 0;
    }
    if (distances.minCoeff() > 0 || distances.maxCoeff() <= 0 || net <= 0) continue;
    for (const int l : links) {
      const FlowLink& link = flow.links[l];
      if (!flow.isOpen[l] && flow.outflows[l] <= 0) continue;
      const Vec3 inside = link.position - 1e-3 * extentOf(model.pointsOf(e)) * link.normal;
      exits.emplace_back(inside - (inside - plane.at).dot(normal) * normal,
                         net * link.conductance / size / (distances.maxCoeff() - distances.minCoeff()));
      total += exits.back().second;
    }
  }
  const Vec3 order = plane.along + 0.3 * model.up();
  std::sort(exits.begin(), exits.end(),
            [&](const auto& a, const auto& b) { return a.first.dot(order) < b.first.dot(order); });
  std::vector<Vec3> starts;
  double passed = 0;
  for (const auto& [position, outflow] : exits) {
    passed += outflow;
    while (sizeOf(starts) + 1 < channels && channels * passed >= (sizeOf(starts) + 1) * total)
      starts.push_back(position);
  }
  return starts;
}

/// Follows the part of the flow that lies in the section, by the midpoint method, until the line leaves the soil.
SectionView::Line traceUpstream(const Model& model, const Water& water, const Locator& locator,
                                const VerticalPlane& plane, Vec3 at) {
  constexpr int mostSteps = 2000;
  const Vec3 normal = plane.along.cross(model.up());
  std::optional<int> last;
  const auto stepAt = [&](const Vec3& position) -> std::optional<Vec3> {
    const auto hit = locator.best(position, model.tolerance(), [&](int e) { return water.isSolved(model, e); });
    if (!hit) return std::nullopt;
    const int e = hit->point.element;
    const std::vector<int>& nodes = model.poreNodes[e];
    const bool isBeyondWall = last && std::find_first_of(nodes.begin(), nodes.end(), model.poreNodes[*last].begin(),
                                                         model.poreNodes[*last].end()) == nodes.end();
    if (isBeyondWall) return std::nullopt;
    last = e;
    const Vec3 direction =
        squareTo(normal, permeabilityOf(model, e).normalized().cwiseProduct(headGradient(model, water, hit->point)));
    const Points x = model.pointsOf(e);
    const Vec3 sizes = x.rowwise().maxCoeff() - x.rowwise().minCoeff();
    return 0.15 / direction.cwiseAbs().cwiseQuotient(sizes).maxCoeff() * direction;
  };
  SectionView::Line line;
  Vec3 lastStep = Vec3::Zero();
  while (sizeOf(line) < mostSteps) {
    const std::optional<Vec3> guess = stepAt(at);
    if (!guess || !guess->allFinite()) break;
    line.emplace_back(at.dot(plane.along), at.dot(model.up()));
    const std::optional<Vec3> step = stepAt(at + *guess / 2);
    // A line that turns back has reached a source.
    if (!step || !(step->dot(lastStep) >= 0)) break;
    at += lastStep = *step;
  }
  return line;
}

}  // namespace

Exhibit flowNet(const Model& model, const Water& water, const SteadyFlow& flow, const std::string& subject) {
  Exhibit exhibit;
  std::vector<Vec3> vectors;
  double steepest = 0;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const ElementPoint centre{e, naturalCentre(model.elements[e].cell.type)};
    if (!water.isSolved(model, e) || water.porePressure(model, centre) == 0) continue;
    vectors.push_back(headGradient(model, water, centre));
    steepest = std::max(steepest, vectors.back().norm());
  }
  if (steepest < 1e-6) return exhibit;
  Vec3 middle = Vec3::Zero();
  double total = 0;
  for (int l = 0; l < sizeOf(flow.links); ++l) {
    middle += std::max(0.0, flow.outflows[l]) * flow.links[l].position;
    total += std::max(0.0, flow.outflows[l]);
  }
  const VerticalPlane plane = planeAlong(model, middle / total, vectors);
  exhibit.section = cutSection(model, plane, [&](const ElementPoint& point) {
    if (!water.isSolved(model, point.element)) return SectionValue{0, Vec3::Zero(), -1};
    const double head = water.headAt(model, point);
    const Vec3 position =
        model.pointsOf(point.element) * shapeAt(model.elements[point.element].cell.type, point.natural).values;
    return SectionValue{head, Vec3::Zero(), head - position.dot(model.up()) + model.tolerance()};
  });
  exhibit.section->legend = "Head (m)";
  const Locator locator(model);
  for (const Vec3& start : startsOfLines(model, flow, plane))
    exhibit.section->flowLines.push_back(traceUpstream(model, water, locator, plane, start));
  exhibit.caption = fmt::format(
      "The flow net{}, on a section {}. The white lines part equal shares of the outflow in this section. Dry ground "
      "is grey.",
      subject, describePlane(plane));
  return exhibit;
}

}  // namespace kingpost
