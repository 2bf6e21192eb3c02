#include "solver/model/water_checks.hpp"

#include <fmt/core.h>

#include <set>

#include "base/disjoint_sets.hpp"

namespace kingpost {
namespace {

/// In kPa.
constexpr double negligiblePressure = 1;

double pressureOn(const Model& model, const Water& water, int element, const Cell& cell) {
  return water.pressure(element, centreOf(model.mesh, cell).dot(model.up()));
}

/// Joins the faces that bound one body of water. At an edge under water, a face's neighbour is the first one that a
/// turn about the edge meets on the way through the open.
DisjointSets bodiesOfWater(const Model& model, const Water& water, const std::vector<OpenFace>& faces) {
  std::map<std::pair<int, int>, std::vector<int>> facesAt;
  for (int f = 0; f < sizeOf(faces); ++f) {
    for (const Cell& edge : edgesOf(faces[f].cell)) {
      const double lowest = coordinates(model.mesh, edge).row(model.definition.up).minCoeff();
      if (water.pressure(faces[f].beyond, lowest) > 0)
        facesAt[std::minmax(model.nodes.origin[edge.nodes[0]], model.nodes.origin[edge.nodes[1]])].push_back(f);
    }
  }
  DisjointSets bodies(sizeOf(faces));
  for (const auto& [edge, around] : facesAt) {
    const Vec3& start = model.mesh.points[edge.first];
    const Vec3 axis = (model.mesh.points[edge.second] - start).normalized();
    const auto inwards = [&](int f) { return squareTo(axis, centreOf(model.mesh, faces[f].cell) - start); };
    for (const int f : around) {
      const Vec3 normal = outwardNormal(model, faces[f].cell);
      std::pair<double, int> first = {unlimited, f};
      for (const int other : around) {
        const double angle = std::atan2(inwards(other).dot(normal), inwards(other).dot(inwards(f)));
        const bool facesBack =
            inwards(f).cross(normal).dot(inwards(other).cross(outwardNormal(model, faces[other].cell))) < 0;
        if (facesBack) first = std::min(first, {angle > 1e-3 ? angle : angle + 2 * pi, other});
      }
      bodies.unite(f, first.second);
    }
  }
  return bodies;
}

}  // namespace

void warnOfBareWetSoil(const Model& model, const Water& water, const std::vector<OpenFace>& faces,
                       const std::string& where, Reporter& reporter) {
  double most = negligiblePressure;
  const OpenFace* worst = nullptr;
  for (const OpenFace& face : faces) {
    if (!isBareSoil(model, face)) continue;
    const double surplus = pressureOn(model, water, model.elements[face.solid].id, face.cell) -
                           pressureOn(model, water, face.beyond, face.cell);
    if (surplus <= most) continue;
    most = surplus;
    worst = &face;
  }
  if (worst == nullptr) return;
  reporter.warn(fmt::format(
      "{}: the pore pressure in '{}' is {:.3g} kPa higher than the water outside its bare face at {}, which pushes "
      "that face out; lower the water in it with 'water', give the excavation a level, or if it is concrete give it "
      "drainage = \"non-porous\"",
      where, model.partOf(worst->solid).name, most, formatPoint(centreOf(model.mesh, worst->cell))));
}

void warnOfFloodedRooms(const Model& model, const Water& water, const std::vector<OpenFace>& faces,
                        const std::string& where, Reporter& reporter) {
  DisjointSets bodies = bodiesOfWater(model, water, faces);
  std::set<int> reachSoil;
  for (int f = 0; f < sizeOf(faces); ++f) {
    if (isBareSoil(model, faces[f])) reachSoil.insert(bodies.find(f));
  }
  // Water on a mere cover, such as a slab over the whole model, is in no room. So it is walls that are looked for.
  for (int f = 0; f < sizeOf(faces); ++f) {
    const OpenFace& face = faces[f];
    if (reachSoil.contains(bodies.find(f)) || water.hasZone(face.beyond) ||
        std::abs(outwardNormal(model, face.cell).dot(model.up())) > 0.5 ||
        pressureOn(model, water, face.beyond, face.cell) < negligiblePressure)
      continue;
    reporter.warn(fmt::format(
        "{}: water stands up to the table beside '{}' at {}, in a space that no soil opens into; if that space is dry, "
        "write water = {{ NAME = \"dry\" }} for its floor, or for the inactive group that fills it",
        where, model.partOf(face.shell >= 0 ? face.shell : face.solid).name,
        formatPoint(centreOf(model.mesh, face.cell))));
    return;
  }
}

}  // namespace kingpost
