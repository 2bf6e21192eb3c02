#include "solver/design/diaphragm.hpp"

#include <fmt/core.h>

namespace kingpost {
namespace {

constexpr double phiShear = 0.75;
constexpr double phiTension = 0.9;

struct Designer {
  void report(const std::string& key, double value, const char* unit) const {
    response.figures.push_back({{"diaphragms", cut.name, key}, value, unit});
  }

  void check(const char* name, double demand, double limit, const char* unit, const char* clause) const {
    response.checks.push_back(
        {name, cut.name, demand, limit, unit, verdictOf(demand <= limit), std::string("SNI 2847 ") + clause});
  }

  /// Bars in two layers over a width, at most 450 mm apart. They must leave three diameters between centres.
  void placeBars(const std::string& key, double steel, double width, const char* clause) const {
    const double each = pi / 4 * d.bar * d.bar;
    report(key + "_steel", steel, "m2");
    if (steel <= 1e-9) return;
    const double spacing = std::min(0.45, 2 * each * width / steel);
    const double rounded = std::floor(200 * spacing + 1e-9) / 200;
    report(key + "_spacing", rounded, "m");
    const std::string bars =
        fmt::format("D{:g} at {:g} mm in two layers over {:.2f} m", 1000 * d.bar, 1000 * rounded, width);
    response.figures.push_back({{"diaphragms", cut.name, key + "_bars"}, bars});
    response.checks.push_back({key + "_spacing", cut.name, 3 * d.bar, rounded, "m", verdictOf(3 * d.bar <= rounded),
                               std::string("SNI 2847 ") + clause, bars});
  }

  void section(const Vec3& forces) const {
    const double rootFc = 1000 * std::sqrt(d.fc / 1000);
    const double needed =
        std::max(0.0, forces[1] / phiShear - area * (0.17 * rootFc + d.reinforcement * shearFy)) / shearFy;
    check("diaphragm_shear", forces[1],
          phiShear * area * std::min(0.17 * rootFc + d.reinforcement * shearFy, 0.66 * rootFc), "kN", "18.12.9");
    check("diaphragm_crushing", forces[1], phiShear * area * 0.66 * rootFc, "kN", "18.12.9.2");
    placeBars("extra_shear", needed, d.length, "18.12.9.1");
    const double chord = forces[2] / d.chordDistance + forces[0] / 2;
    report("chord_force", chord, "kN");
    placeBars("chord", chord / (phiTension * d.fy),
              std::min(d.length / 4, std::max(d.length - d.chordDistance, d.thickness)), "12.5.2");
  }

  void collector(const Vec3& forces, bool hasOverstrength) const {
    const double limit = (hasOverstrength ? 0.5 : 0.2) * d.fc;
    report("collector_force", forces[0], "kN");
    report("least_width", forces[0] / (limit * d.thickness), "m");
    check("collector_stress", forces[0] / area, limit, "kPa", "18.12.7.5");
    if (forces[0] / area > limit) response.checks.back().note = "confine it, or spread it over its least width";
    placeBars("collector", forces[0] / (phiTension * d.fy), d.length, "12.5.4");
  }

  void wall(const Vec3& forces) const {
    check("shear_friction", forces[1], phiShear * area * std::min(0.2 * d.fc, 5500.0), "kN", "22.9.4.4");
    placeBars("friction", (forces[1] / d.friction + forces[0]) / (phiShear * shearFy), d.length, "22.9.4");
  }

  const CutDefinition& cut;
  Response& response;
  const Diaphragm& d = *cut.diaphragm;
  double area = d.thickness * d.length;
  double shearFy = std::min(d.fy, 420e3);
};

}  // namespace

Matrix inPlaneForces(const CutDefinition& cut, const Matrix& forces) {
  Matrix rows(3, forces.cols());
  rows << cut.normal.transpose().lazyProduct(forces.topRows<3>()),
      cut.diaphragm->along.transpose().lazyProduct(forces.topRows<3>()),
      cut.normal.cross(cut.diaphragm->along).transpose().lazyProduct(forces.bottomRows<3>());
  return rows;
}

void designDiaphragm(const CutDefinition& cut, const Vec3& forces, bool hasOverstrength, Response& response) {
  const Designer designer{cut, response};
  const Vec3 sizes = forces.cwiseAbs();
  for (int k = 0; k < 3; ++k)
    designer.report(std::array{"axial_force", "shear", "moment"}.at(k), sizes[k], k < 2 ? "kN" : "kNm");
  if (cut.diaphragm->kind == Diaphragm::Kind::Section) designer.section(sizes);
  if (cut.diaphragm->kind == Diaphragm::Kind::Collector) designer.collector(sizes, hasOverstrength);
  if (cut.diaphragm->kind == Diaphragm::Kind::Wall) designer.wall(sizes);
}

void designDiaphragms(const ModelDefinition& model, Response& response) {
  for (const Readings& cut : response.cuts) {
    if (const Quantity* forces = findNamed(cut.quantities, "in_plane"))
      designDiaphragm(*findNamed(model.cuts, cut.name), forces->values, false, response);
  }
}

}  // namespace kingpost
