#include "solver/design/steel.hpp"

namespace kingpost {
namespace {

constexpr double phi = 0.9;

/// E3.
double criticalStress(double fy, double elastic) {
  return fy / elastic <= 2.25 ? std::pow(0.658, fy / elastic) * fy : 0.877 * elastic;
}

/// E7: the share of a plate's width that counts.
double effectiveShare(double slenderness, double limit, double c1, double c2, double fy, double critical) {
  if (slenderness <= limit * std::sqrt(fy / critical)) return 1;
  const double root = c2 * limit / slenderness * std::sqrt(fy / critical);
  return std::min(1.0, (1 - c1 * root) * root);
}

struct SteelMember {
  Vec2 moduli(bool plastic) const {
    if (!plastic) return {2 * s.iy / p.depth, 2 * s.iz / (isCross ? p.depth : p.width)};
    const double strong = p.width * p.flange * (p.depth - p.flange) + p.web * web * web / 4;
    const double weak = p.flange * p.width * p.width / 2 + web * p.web * p.web / 4;
    return isCross ? Vec2::Constant(strong + weak - std::pow(p.web, 3) / 4) : Vec2(strong, weak);
  }

  double compression(double flexural) const {
    const double warping = (isCross ? 2 : 1) * p.flange * std::pow(p.width, 3) * std::pow(p.depth - p.flange, 2) / 24;
    const double torsional = (pi * pi * e * warping / (unbraced * unbraced) + g * s.torsion) / (s.iy + s.iz);
    const double critical = criticalStress(fy, std::min(flexural, torsional));
    const double lost =
        2 * p.width * p.flange * (1 - effectiveShare(flangeRatio, 0.56 * root, 0.22, 1.49, fy, critical)) +
        web * p.web * (1 - effectiveShare(web / p.web / (isCross ? 2 : 1), 1.49 * root, 0.18, 1.31, fy, critical));
    return critical * (s.area - (isCross ? 2 : 1) * lost);
  }

  /// F3 about the strong axis, and F6 about the weak.
  double withFlangeBuckling(int axis) const {
    const double elastic = moduli(false)[axis];
    const double plastic = fy * std::min(moduli(true)[axis], 1.6 * elastic);
    if (flangeRatio <= root)
      return std::lerp(plastic, 0.7 * fy * elastic, std::max(0.0, (flangeRatio / root - 0.38) / 0.62));
    return (axis == 1 && !isCross ? 0.69 : 0.9 * std::clamp(4 / std::sqrt(web / p.web), 0.35, 0.76)) * e * elastic /
           (flangeRatio * flangeRatio);
  }

  /// F2.2.
  double lateralTorsional() const {
    const double elastic = moduli(false)[0];
    const double between = p.depth - p.flange;
    const double rts = std::sqrt(s.iz * between / 2 / elastic);
    const double twist = s.torsion / (elastic * between);
    const double lp = 1.76 * std::sqrt(s.iz / s.area) * root;
    const double lr =
        1.95 * rts * e / (0.7 * fy) * std::sqrt(twist + std::sqrt(twist * twist + 6.76 * std::pow(0.7 * fy / e, 2)));
    if (unbraced <= lr)
      return std::lerp(fy * moduli(true)[0], 0.7 * fy * elastic, std::max(0.0, (unbraced - lp) / (lr - lp)));
    return elastic * pi * pi * e / std::pow(unbraced / rts, 2) *
           std::sqrt(1 + 0.078 * twist * std::pow(unbraced / rts, 2));
  }

  /// G6 along the flanges and G2.1 along the web, with their factors.
  Vec2 shears() const {
    const double ofWeb =
        0.6 * fy * p.depth * p.web *
        (web / p.web <= 2.24 * root ? 1 : phi * std::min(1.0, 1.1 * std::sqrt(5.34) * root * p.web / web));
    const double limit = 1.1 * std::sqrt(1.2) * root / flangeRatio;
    return {isCross ? ofWeb : phi * 0.6 * fy * 2 * p.width * p.flange * std::min({1.0, limit, 1.25 * limit * limit}),
            ofWeb};
  }

  const Section& s;
  double e;
  double g;
  double fy;
  double unbraced;
  const IShape& p = s.plates;
  bool isCross = s.shape == Section::Shape::KingCross;
  double web = p.depth - 2 * p.flange;
  double flangeRatio = p.width / (2 * p.flange);
  double root = std::sqrt(e / fy);
};

}  // namespace

Vec2 SteelStrengths::ratios(double axial, const Vec2& shears, const Vec2& moments) const {
  const double force = axial > 0 ? axial / tension : -axial / compression;
  const Vec2 left = (1 + std::min(axial, 0.0) / euler.array()).max(0.01);
  const double moment = moments.cwiseQuotient(left).cwiseQuotient(bending).sum();
  return {force >= 0.2 ? force + 8 * moment / 9 : force / 2 + moment, shears.cwiseQuotient(shear).maxCoeff()};
}

std::optional<SteelStrengths> steelStrengths(const Section& section, const Elasticity& elasticity, double fy,
                                             double length, double unbraced) {
  using enum Section::Shape;
  if (section.shape == General || section.shape == Rectangle) return std::nullopt;
  // The section of the analysis may have been softened.
  const IShape& p = section.plates;
  const Section s =
      section.shape == Pipe ? pipeSection(p.depth, p.web) : (section.shape == I ? iSection(p) : kingCrossSection(p));
  const double e = elasticity.young;
  const Vec2 euler = pi * pi * e * Vec2(s.iy / (length * length), s.iz / (unbraced * unbraced));
  const double flexural = euler.minCoeff() / s.area;
  if (s.shape == Pipe) {
    const double slenderness = p.depth / p.web;
    if (slenderness > 0.11 * e / fy) return std::nullopt;
    const double plastic = fy * (std::pow(p.depth, 3) - std::pow(p.depth - 2 * p.web, 3)) / 6;
    const double moment =
        slenderness <= 0.07 * e / fy ? plastic : std::min(plastic, (0.021 * e / slenderness + fy) * 2 * s.iy / p.depth);
    const double shear = std::min(0.6 * fy, 0.78 * e / std::pow(slenderness, 1.5)) * s.area / 2;
    return SteelStrengths{phi * fy * s.area, phi * criticalStress(fy, flexural) * s.area, Vec2::Constant(phi * moment),
                          Vec2::Constant(phi * shear), euler};
  }
  const SteelMember member{s, e, elasticity.shearModulus(), fy, unbraced};
  if (member.web / p.web > 3.76 * member.root) return std::nullopt;
  const double strong = member.withFlangeBuckling(0);
  const Vec2 moments(member.isCross ? strong : std::min(strong, member.lateralTorsional()),
                     member.withFlangeBuckling(1));
  return SteelStrengths{phi * fy * s.area, phi * member.compression(flexural), phi * moments, member.shears(), euler};
}

}  // namespace kingpost
