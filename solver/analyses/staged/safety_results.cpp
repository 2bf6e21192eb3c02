#include "solver/analyses/staged/safety_results.hpp"

#include <fmt/core.h>

#include "elements/shape.hpp"
#include "solver/nonlinear/failure_place.hpp"
#include "solver/results/nodal_fields.hpp"
#include "solver/results/section_view.hpp"

namespace kingpost {
namespace {

std::optional<std::string> doubtAbout(const SafetyCurve& curve) {
  if (curve.end == SafetyCurve::End::MovesTooFar) {
    return fmt::format(
        "the factor has not levelled off at {:.3g}, when the ground has moved {:.3g} m; no mechanism forms before the "
        "movements are absurd, or the mesh is too coarse to form one",
        curve.factor(), curve.displacements.back());
  }
  if (curve.end == SafetyCurve::End::LevelsOff && curve.factor() < 0.99)
    return fmt::format("the factor of safety is only {:.3g}; the stage stands only because its mesh is too coarse",
                       curve.factor());
  if (curve.end == SafetyCurve::End::LevelsOff) return std::nullopt;
  if (curve.end == SafetyCurve::End::Stands)
    return fmt::format("nothing has failed at a factor of {:g}, which is only a lower bound", curve.factor());
  return fmt::format("the factor has not levelled off at {:.3g}, where the iterations fail; it is only a lower bound",
                     curve.factor());
}

}  // namespace

void addMechanism(const Model& model, const Vector& motion, StageResult& stage) {
  const double size = motion.lpNorm<Eigen::Infinity>();
  if (size == 0) return;
  ResultField& field = stage.results.fields.emplace_back(nodalField("mechanism", model, motion / size));
  field.storage = ResultField::Storage::Single;

  const RowMatrix& moved = field.values[0];
  const auto motionAt = [&](const ElementPoint& point) {
    const Cell& cell = model.elements[point.element].cell;
    return Vec3(moved(cell.nodes, Eigen::all).transpose() * shapeAt(cell.type, point.natural).values);
  };
  std::vector<Vec3> vectors;
  double most = 0;
  Vec3 place;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) != PartKind::Solid) continue;
    vectors.push_back(motionAt({e, naturalCentre(model.elements[e].cell.type)}));
    if (vectors.back().norm() <= most) continue;
    most = vectors.back().norm();
    place = centreOf(model.mesh, model.elements[e].cell);
  }
  if (most == 0) return;
  const VerticalPlane plane = planeAlong(model, place, vectors);
  Exhibit& exhibit = stage.results.exhibits.emplace_back();
  exhibit.section = cutSection(model, plane, [&](const ElementPoint& point) {
    return SectionValue{std::min(1.0, motionAt(point).norm() / most), motionAt(point)};
  });
  exhibit.section->legend = "Relative movement";
  exhibit.caption = fmt::format(
      "The mechanism of stage {}, on a section {}: {}. Red lines are structure, and include the members beside the "
      "section.",
      stage.name, describePlane(plane), describeYielding(model, motion));
}

void addFactorOfSafety(double factor, bool isLowerBound, Results& results) {
  results.addDetail({{"factor_of_safety"}, factor});
  results.addDetail({{"factor_of_safety_is_lower_bound"}, isLowerBound});
  results.notes.push_back(fmt::format("factor of safety {}{:.3f}", isLowerBound ? "above " : "", factor));
}

std::optional<std::string> addSafety(const Model& model, const SafetyCurve& curve, StageResult& stage) {
  Results& results = stage.results;
  const bool levelsOff = curve.end == SafetyCurve::End::LevelsOff;
  std::optional<std::string> doubt = doubtAbout(curve);
  addFactorOfSafety(curve.factor(), !levelsOff, results);

  const Vector factors = Vector::Map(curve.factors.data(), sizeOf(curve.factors));
  const Vector displacements = Vector::Map(curve.displacements.data(), sizeOf(curve.displacements));
  results.curves.push_back({"safety_curve", {{"factor", factors}, {"displacement", displacements}}});
  Plot plot{"Largest movement (mm)", "Factor on the strength", {{"", 1000 * displacements, factors}}};
  plot.startsAtZero = true;
  Exhibit& exhibit = results.exhibits.emplace_back(
      plotExhibit({plot}, levelsOff ? fmt::format("The factor levels off at {:.2f}.", curve.factor())
                                    : "The factor does not level off."));
  exhibit.heading = "Factor of safety in stage " + stage.name;
  if (doubt) exhibit.text = "Warning: " + *doubt + ".";
  if (curve.end != SafetyCurve::End::Stands) addMechanism(model, curve.mechanism, stage);
  return doubt;
}

}  // namespace kingpost
