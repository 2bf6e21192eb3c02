#include "materials/kelvin.hpp"
#include "materials/soil_test.hpp"
#include "solver/linalg/dense.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/materials.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

Material hardeningSoil(const std::string& keys, Names* warnings = nullptr) {
  return materialOf(R"(model = "hardening-soil", )" + keys, warnings);
}

SoilReading triaxialEnd(const Material& material, double strain, int steps, double pressure = 100) {
  return runSoilTest(material, {SoilTestKind::Triaxial, false, pressure, {strain}, steps}).back();
}

/// The secant at half of failure in a drained triaxial test at 100 kPa.
double measuredE50(const Material& material) {
  const Strength& strength = material.law->soilStrength()->reference;
  const double sine = std::sin(strength.friction);
  const double half = (strength.cohesion * std::cos(strength.friction) + 100 * sine) / (1 - sine);
  return half / runSoilTest(material, {SoilTestKind::Triaxial, false, 100, {half}, 50, true}).back().strain;
}

/// The tangent modulus, and the rise of the lateral stress over that of the vertical one.
std::pair<double, double> measuredOedometer(const Material& material, double pressure = 100) {
  const auto readings = runSoilTest(material, {SoilTestKind::Oedometer, false, pressure, {1.01 * pressure}, 4, true});
  return {0.01 * pressure / readings.back().strain,
          (readings.back().lateralStress - readings[0].lateralStress) / (0.01 * pressure)};
}

std::optional<double> toldValue(const std::string& warning, const std::string& label) {
  const std::size_t at = warning.find(label);
  return at == std::string::npos ? std::nullopt : std::optional(std::stod(warning.substr(at + label.size())));
}

constexpr const char* berlinSand =
    "c = 1, phi = 35, psi = 5, E50 = 45000, Eur = 180000, m = 0.5, G0 = 168750, gamma07 = 2e-4";
constexpr const char* softClay = R"(model = "soft-soil", lambda_star = 0.02, kappa_star = 0.004, phi = 25)";

}  // namespace

TEST_CASE("Hardening Soil follows its hyperbola in few steps or many", "[C]") {
  const Material sand = hardeningSoil("phi = 30, E50 = 30000, m = 0.5, cap = false");
  for (const int steps : {5, 500}) {
    const std::string problem = fmt::format("Hardening Soil, {} steps: q at ", steps);
    verify(problem + "0.3333%", triaxialEnd(sand, 0.00333333, steps).q, 100, 1e-4);
    verify(problem + "1.7368%", triaxialEnd(sand, 0.017368, steps).q, 180, 1e-4);
    verify(problem + "failure", triaxialEnd(sand, 0.1, steps).q, 200, 1e-6);
  }
}

TEST_CASE("Hardening Soil follows a triaxial test of PLAXIS 2D", "[C]") {
  const Material clay = hardeningSoil("phi = 35, E50 = 1382, Eoed = 1265, Eur = 10180, m = 0.5");
  const std::vector<Vec3> plaxis = {
      {1, 23.8, 0.66}, {2, 43.6, 1.28}, {5, 87.6, 2.86}, {10, 136.3, 4.81}, {20, 190.8, 7.13}};
  for (const Vec3& row : plaxis) {
    const SoilReading end = triaxialEnd(clay, row[0] / 100, 200);
    verify(fmt::format("Hardening Soil against PLAXIS: q at {:g}%", row[0]), end.q, row[1], 0.05);
    verify(fmt::format("Hardening Soil against PLAXIS: compaction (%) at {:g}%", row[0]), 100 * end.volumetricStrain,
           row[2], 0.05);
  }
}

TEST_CASE("Hardening Soil gives back E50, Eoed and K0nc over a range of soils", "[C]") {
  int warned = 0;
  constexpr int soils = 200;
  for (unsigned seed = 0; seed < soils; ++seed) {
    const Vector random = seededVector(8, seed);
    const auto between = [&](int i, double low, double high) { return std::lerp(low, high, (random[i] + 1) / 2); };
    const bool isSand = seed % 2 == 0;
    const double phi = isSand ? between(0, 30, 42) : between(0, 20, 30);
    const double e50 = isSand ? between(1, 1e4, 1e5) : between(1, 2e3, 3e4);
    const double eoed = e50 * (isSand ? between(2, 0.8, 1.1) : between(2, 0.55, 1));
    const std::string keys =
        fmt::format("phi = {}, psi = {}, c = {}, E50 = {}, Eoed = {}, Eur = {}, m = {}", phi, std::max(0.0, phi - 30),
                    isSand ? between(3, 0, 2) : between(3, 0, 40), e50, eoed, e50 * between(4, 3, 5),
                    isSand ? between(5, 0.45, 0.7) : between(5, 0.7, 1));
    INFO(keys);
    Names warnings;
    const Material soil = hardeningSoil(keys, &warnings);
    // Where no cap can give all three, the sample must show what the warning says.
    const std::string warning = join(warnings, "");
    const auto [modulus, ratio] = measuredOedometer(soil);
    CHECK(measuredE50(soil) == Approx(toldValue(warning, "E50 = ").value_or(e50)).epsilon(0.02));
    CHECK(modulus == Approx(toldValue(warning, "Eoed = ").value_or(eoed)).epsilon(0.02));
    CHECK(ratio == Approx(1 - std::sin(phi * degree)).epsilon(0.02));
    warned += warnings.empty() ? 0 : 1;
  }
  CHECK(warned < soils / 6);
}

TEST_CASE("The Eoed of a cohesive Hardening Soil stays as near to its power law as the manual says", "[quick]") {
  // Only the cap follows that law. The elastic strain and that of shear follow the lateral stress.
  for (const double cohesion : {25.0, 50.0}) {
    const Material clay = hardeningSoil(fmt::format("c = {}, phi = 25, E50 = 1e4, Eoed = 8e3, m = 0.8", cohesion));
    const double attraction = cohesion / std::tan(25 * degree);
    for (const double pressure : {10.0, 25.0, 400.0}) {
      CHECK(measuredOedometer(clay, pressure).first ==
            Approx(8e3 * std::pow((pressure + attraction) / (100 + attraction), 0.8)).epsilon(0.14));
    }
  }
}

TEST_CASE("Parameters that no cap can meet still run, and the warning says what they give", "[quick]") {
  Names warnings;
  const Material stiff = hardeningSoil("phi = 30, E50 = 3e4, Eoed = 9e4, m = 0.5", &warnings);
  REQUIRE(warnings.size() == 1);
  CHECK(measuredOedometer(stiff).first == Approx(toldValue(warnings[0], "Eoed = ").value()).epsilon(0.02));
  CHECK(measuredE50(stiff) == Approx(3e4).epsilon(0.02));

  // With hardly any friction the default k0nc is almost one, which would need a cap as thin as a needle.
  // The other two are far softer in the oedometer than any soil.
  for (const char* keys : {"c = 40, phi = 1, E50 = 1e4, m = 0.5", "c = 5, phi = 22, E50 = 2e4, Eoed = 2e3, m = 1",
                           "c = 5, phi = 38, psi = 8, E50 = 2e4, Eoed = 6e3, m = 0, nu = 0.45, k0nc = 0.3"}) {
    const Material soil = hardeningSoil(keys, &warnings);
    CHECK(measuredE50(soil) == Approx(toldValue(join(warnings, ""), "E50 = ").value()).epsilon(0.02));
  }
}

TEST_CASE("Small-strain stiffness follows its hyperbola, and Masing's damping", "[C]") {
  // Neither surface is reached, so the loops are those of the strings alone.
  const Material soil = hardeningSoil("c = 1e6, E50 = 49499, Eur = 9e4, m = 0, G0 = 150000, gamma07 = 2e-4");
  const std::vector<Vec3> hyperbola = {
      {0.1, 0.9629, 0.802}, {0.5, 0.8386, 3.732}, {1, 0.7220, 6.887}, {1.5, 0.6339, 9.607}, {1.9, 0.5775, 11.534}};
  for (const Vec3& row : hyperbola) {
    const double amplitude = 2e-4 * row[0];
    const SoilTest test{SoilTestKind::SimpleShear, true, 100, {amplitude, -amplitude, amplitude}, 100};
    const LoopProperties loop = lastLoop(test, runSoilTest(soil, test));
    verify(fmt::format("Small strains at {:g} gamma07: G / G0", row[0]), loop.secantModulus / 150000, row[1],
           0.05 / row[1]);
    verify(fmt::format("Small strains at {:g} gamma07: damping (%)", row[0]), 100 * loop.dampingRatio, row[2],
           std::min(0.9, 1.5 / row[2]));
  }
}

TEST_CASE("Small unloadings do not make a soil with small strains overshoot", "[quick]") {
  const Material sand = hardeningSoil(berlinSand);
  std::vector<double> interrupted;
  for (int i = 1; i < 20; ++i) interrupted.insert(interrupted.end(), {1e-4 * i, 1e-4 * i - 1e-5});
  interrupted.push_back(2e-3);
  CHECK(runSoilTest(sand, {SoilTestKind::Triaxial, false, 100, interrupted, 20}).back().q ==
        Approx(triaxialEnd(sand, 2e-3, 400).q).epsilon(0.01));
}

TEST_CASE("Small strains follow a triaxial test of numgeo on Hostun sand", "[C]") {
  const Material sand = hardeningSoil(
      "phi = 42, psi = 16, E50 = 3e4, Eur = 9e4, m = 0.55, nu = 0.25, k0nc = 0.4, G0 = 108000, gamma07 = 2e-4");
  for (const Vec2& row : {Vec2(1, 247.2), Vec2(2, 328.6), Vec2(3, 365.7)})
    verify(fmt::format("Small strains against numgeo: q at {:g}%", row[0]), triaxialEnd(sand, row[0] / 100, 600).q,
           row[1], 0.05);
}

TEST_CASE("Soft Soil is compressed and swells by logarithms, in one step or many", "[C]") {
  for (const int steps : {1, 100}) {
    const auto readings =
        runSoilTest(materialOf(softClay), {SoilTestKind::Oedometer, false, 50, {200, 50}, steps, true});
    const std::string problem =
        fmt::format("Soft Soil, 4 m from 50 to 200 kPa, {} step{}: ", steps, steps > 1 ? "s" : "");
    verify(problem + "settlement (mm)", 4000 * readings[steps].strain, 110.90, 1e-3);
    verify(problem + "swelling (mm)", 4000 * (readings[steps].strain - readings.back().strain), 10.19, 1e-3);
    CHECK(readings[steps].lateralStress == Approx(200 * 0.5774).epsilon(1e-3));
  }
}

TEST_CASE("Undrained Soft Soil ends where its ellipse meets the failure line", "[C]") {
  // Constant volume gives pp = p0 (p0 / p)^(kappa / (lambda - kappa)), and the ellipse pp = p (1 + (eta / M)^2).
  const double eta = 6 * std::sin(25 * degree) / (3 - std::sin(25 * degree));
  const double p = 100 * std::pow(1 + std::pow(eta / 1.3622, 2), -0.8);
  verify("Soft Soil, undrained from 100 kPa: q at failure",
         runSoilTest(materialOf(softClay), {SoilTestKind::Triaxial, true, 100, {0.1}, 50}).back().q, eta * p, 1e-3);
}

TEST_CASE("A pre-overburden pressure acts as the OCR that it gives", "[quick]") {
  for (const std::string& soil : {std::string(softClay), R"(model = "hardening-soil", )" + std::string(berlinSand)}) {
    const SoilTest test{SoilTestKind::Oedometer, false, 50, {400}, 50, true};
    const double strain = runSoilTest(materialOf(soil + ", pop = 75"), test).back().strain;
    CHECK(strain == Approx(runSoilTest(materialOf(soil + ", ocr = 2.5"), test).back().strain));
    CHECK(strain < 0.9 * runSoilTest(materialOf(soil), test).back().strain);
  }
}

}  // namespace kingpost::test
