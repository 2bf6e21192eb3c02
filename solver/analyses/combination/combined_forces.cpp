#include "solver/analyses/combination/combined_forces.hpp"

#include <numeric>

#include "base/errors.hpp"
#include "solver/results/design_forces.hpp"
#include "solver/results/member_forces.hpp"
#include "solver/results/part_outputs.hpp"
#include "solver/results/plate_forces.hpp"
#include "solver/results/wall_bending.hpp"

namespace kingpost {
namespace {

Names forcesOfPart(const Part& part) {
  if (part.kind() == PartKind::Solid) return {};
  return part.kind() == PartKind::Shell ? Names{"shell_force", "shell_moment", "shell_shear"}
                                        : Names{"beam_force", "beam_moment"};
}

/// A corner has a bit for each of three columns, which says whether that column takes its least or its greatest value.
int boundAt(int corner, Index column) { return (corner >> (column % 3)) & 1; }

RowMatrix atCorner(const std::array<RowMatrix, 2>& bounds, int number) {
  RowMatrix values = bounds[0];
  for (Index c = 0; c < values.cols(); ++c) values.col(c) = bounds.at(boundAt(number, c)).col(c);
  return values;
}

RowMatrix ofLargerSize(const std::array<RowMatrix, 2>& bounds) {
  return (bounds[0].array().abs() > bounds[1].array().abs()).select(bounds[0], bounds[1]);
}

Points positionsOf(const Curve& plate) {
  Points positions(3, plate.column("x").size());
  positions << plate.column("x").transpose(), plate.column("y").transpose(), plate.column("z").transpose();
  return positions;
}

const Curve& curveIn(const Results& results, const std::string& section, const std::string& name) {
  for (const Curve* curve : results.curvesUnder(section)) {
    if (curve->name == name) return *curve;
  }
  throw AnalysisError(fmt::format("the earthquake has no forces for '{}'; start it from the same stage", name));
}

}  // namespace

CombinedForces::CombinedForces(const Source& statics, const Source& seismic, bool includesStatic)
    : statics_(statics), seismic_(seismic), includesStatic_(includesStatic), seismicPoints_(statics.points.size()) {
  for (int part = 0; part < sizeOf(statics.points); ++part) {
    const Part& own = statics.model.definition.parts[part];
    if (own.kind() == PartKind::Solid) continue;
    const auto [first, end] = statics.model.elementsOfPart(part);
    const auto [otherFirst, otherEnd] = seismic.model.elementsOfPart(part);
    bool isSame = end - first == otherEnd - otherFirst;
    seismicPoints_[part].resize(statics.points[part].count());
    for (int e = first; e < end && isSame; ++e) {
      const int other = seismic.model.elementOfId[statics.model.elements[e].id];
      isSame = other >= 0;
      if (!isSame) break;
      const std::vector<int>& from = statics.points[part].at(e);
      const std::vector<int>& to = seismic.points[part].at(other);
      for (std::size_t a = 0; a < from.size(); ++a) seismicPoints_[part][from[a]] = to[a];
      if (own.kind() == PartKind::Line)
        std::iota(&seismicPoints_[part][from[0]], &seismicPoints_[part][from[1]], to[0]);
    }
    if (!isSame)
      throw AnalysisError(fmt::format(
          "'{}' is not the same in the static analysis and in the earthquake; start the earthquake from that stage",
          own.name));
  }
}

CombinedForces::Bounds CombinedForces::combined(const RowMatrix& value, const Bounds& shaking,
                                                bool includesValue) const {
  const RowMatrix middle = (statics_.factor - (includesValue ? seismic_.factor : 0)) * value;
  return {middle + seismic_.factor * shaking[0], middle + seismic_.factor * shaking[1]};
}

CombinedForces::Bounds CombinedForces::fieldBounds(const std::string& name, int part) const {
  const auto valuesOf = [&](const std::string& field) {
    return RowMatrix(seismic_.results.field(field)->values[part](seismicPoints_[part], Eigen::all));
  };
  const bool hasSigns = seismic_.results.field("min_" + name) != nullptr;
  // The peaks of a spectrum come with either sign.
  const Bounds shaking =
      hasSigns ? Bounds{valuesOf("min_" + name), valuesOf("max_" + name)} : Bounds{-valuesOf(name), valuesOf(name)};
  return combined(statics_.results.field(name)->values[part], shaking, includesStatic_);
}

CombinedForces::Bounds CombinedForces::columnBounds(const Curve& own, const std::string& column,
                                                    const std::vector<Index>& rows) const {
  const bool isOfHistory = own.section == "wall_profiles" && !seismic_.results.curvesUnder("wall_envelopes").empty();
  const std::string section = isOfHistory ? "wall_envelopes" : own.section;
  const Curve& other = curveIn(seismic_.results, section, own.name);
  const auto valuesOf = [&](const std::string& heading) { return RowMatrix(other.column(heading)(rows)); };
  const bool hasSigns = findNamed(other.columns, "min_" + column) != nullptr;
  const Bounds shaking = hasSigns ? Bounds{valuesOf("min_" + column), valuesOf("max_" + column)}
                                  : Bounds{-valuesOf(column), valuesOf(column)};
  // Displacements always count from the start of the earthquake.
  return combined(own.column(column), shaking, includesStatic_ && column != "deflection");
}

void CombinedForces::addPartCorner(int part, int number, Results& results) const {
  const Part& own = statics_.model.definition.parts[part];
  const RecoveryPoints& points = statics_.points[part];
  const auto add = [&](const char* name, const RowMatrix& values) {
    addPartFields(part, sizeOf(statics_.points), {{name, statics_.results.field(name)->components}}, values, results);
  };
  if (own.kind() == PartKind::Line) {
    const Bounds bounds = fieldBounds("beam_force", part);
    RowMatrix forces = ofLargerSize(bounds);
    forces.col(0) = bounds.at(boundAt(number, 0)).col(0);
    const RowMatrix moments = ofLargerSize(fieldBounds("beam_moment", part));
    add("beam_force", forces);
    add("beam_moment", moments);
    return addMembers(statics_.model, part, points,
                      {forces.col(0), forces.col(0), moments.rightCols(2).rowwise().norm()}, results);
  }
  const RowMatrix moments = atCorner(fieldBounds("shell_moment", part), number);
  const RowMatrix shears = atCorner(fieldBounds("shell_shear", part), number);
  const RowMatrix forces = atCorner(fieldBounds("shell_force", part), number);
  add("shell_force", forces);
  add("shell_moment", moments);
  add("shell_shear", shears);
  Points positions(3, points.count());
  for (int p = 0; p < points.count(); ++p) positions.col(p) = points.position(p);
  if (!wallParts(statics_.model).contains(part))
    addPlateExtremes(own.name, positions,
                     {moments.col(0), moments.col(1), moments.col(2), shears.col(0), shears.col(1)}, true, results);
  const RowMatrix membrane = forces.leftCols(2);
  Index least = 0;
  Index greatest = 0;
  const Vec2 extremes(Vector(membrane.rowwise().minCoeff()).minCoeff(&least),
                      Vector(membrane.rowwise().maxCoeff()).maxCoeff(&greatest));
  results.addDetail({{"plates", own.name, "min_membrane_force"}, extremes[0], "kN/m", Vec3(positions.col(least))});
  results.addDetail({{"plates", own.name, "max_membrane_force"}, extremes[1], "kN/m", Vec3(positions.col(greatest))});
}

void CombinedForces::addPlateCorner(const Curve& plate, int number, Results& results) const {
  const Points positions = positionsOf(plate);
  const Points others = positionsOf(curveIn(seismic_.results, plate.section, plate.name));
  std::vector<Index> rows(positions.cols());
  for (Index r = 0; r < positions.cols(); ++r)
    (others.colwise() - positions.col(r)).colwise().squaredNorm().minCoeff(&rows[r]);
  Names columns = {"m11", "m22", "m12", "q1", "q2"};
  if (statics_.results.find({"plates", plate.name, "max_contact_pressure"}) != nullptr)
    columns.emplace_back("contact_pressure");
  std::vector<RowMatrix> values(columns.size());
  for (int c = 0; c < sizeOf(columns); ++c) values[c] = columnBounds(plate, columns[c], rows).at(boundAt(number, c));
  addPlateExtremes(plate.name, positions, values, true, results);
  Curve& own = results.curves.emplace_back(plate);
  for (int c = 0; c < sizeOf(columns); ++c) findNamed(own.columns, columns[c])->values = values[c];
}

Results CombinedForces::corner(int number) const {
  Results results;
  results.fields.push_back(*statics_.results.field("displacement"));
  for (int part = 0; part < sizeOf(statics_.points); ++part) {
    if (!seismicPoints_[part].empty()) addPartCorner(part, number, results);
  }
  addWallBending(statics_.model, statics_.points, results);
  std::erase_if(results.scalars, [](const Scalar& scalar) { return scalar.path.back() == "max_normal_displacement"; });
  for (const Curve* plate : statics_.results.curvesUnder("plate_forces")) addPlateCorner(*plate, number, results);
  addDesignForces(statics_.model, statics_.points, results);
  for (const Curve* profile : statics_.results.curvesUnder("wall_profiles")) {
    std::vector<Index> rows(profile->column("depth").size());
    std::iota(rows.begin(), rows.end(), 0);
    Curve& own = results.curves.emplace_back(Curve{profile->name, {profile->columns[0]}, {}, profile->section});
    for (const char* column : {"deflection", "moment", "shear", "horizontal_moment"})
      own.columns.push_back({column, columnBounds(*profile, column, rows).at(boundAt(number, 0))});
  }
  return results;
}

std::vector<ResultField> CombinedForces::fields() const {
  Results results;
  for (int part = 0; part < sizeOf(statics_.points); ++part) {
    if (seismicPoints_[part].empty()) continue;
    for (const std::string& name : forcesOfPart(statics_.model.definition.parts[part])) {
      const Bounds bounds = fieldBounds(name, part);
      const Names& components = statics_.results.field(name)->components;
      addPartFields(part, sizeOf(statics_.points), {{"min_" + name, components}}, bounds[0], results);
      addPartFields(part, sizeOf(statics_.points), {{"max_" + name, components}}, bounds[1], results);
    }
  }
  return results.fields;
}

}  // namespace kingpost
