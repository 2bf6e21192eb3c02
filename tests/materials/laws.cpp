#include "materials/contact.hpp"
#include "materials/kelvin.hpp"
#include "materials/soil_test.hpp"
#include "solver/linalg/dense.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/materials.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

Material coulomb(double cohesion, double phi, const std::string& more = "tension_cutoff = false") {
  return materialOf(
      fmt::format(R"(model = "mohr-coulomb", E = 30000, nu = 0.25, c = {}, phi = {}, {})", cohesion, phi, more));
}

Material hardening(const std::string& keys) { return materialOf(R"(model = "hardening-soil", )" + keys); }

Material metal(double isotropic, double kinematic) {
  return materialOf(fmt::format(
      R"(model = "von-mises", E = 30000, nu = 0.25, fy = 100, isotropic_hardening = {}, kinematic_hardening = {})",
      isotropic, kinematic));
}

Vec6 inAxes(const Mat3& axes, const Vec3& principal) {
  return kelvin::fromTensor(axes * principal.asDiagonal() * axes.transpose());
}

/// The result of a trial stress.
Vec6 returned(const Material& material, const Vec6& trial) {
  return TestPoint(material, trial).after(Vec6::Zero()).state.stress;
}

double axialAt(const Material& material, double strain, int steps = 50, double pressure = 100) {
  return runSoilTest(material, {SoilTestKind::Triaxial, false, pressure, {strain}, steps}).back().axialStress;
}

std::vector<Material> everyLaw() {
  return {
      coulomb(10, 30),
      coulomb(10, 30, "psi = 30, tension_cutoff = 5"),
      coulomb(0, 35, "psi = 5"),
      coulomb(50, 0),
      coulomb(50, 0, "tension_cutoff = 0"),
      coulomb(10, 25, R"(drainage = "undrained")"),
      metal(2000, 3000),
      metal(0, 0),
      hardening("phi = 34, E50 = 20000, Eoed = 16000, m = 0.65"),
      hardening("c = 5, phi = 38, psi = 8, E50 = 40000, Eoed = 35000, m = 1"),
      hardening("c = 40, tension_cutoff = false, E50 = 20000, m = 0.5"),
      hardening("c = 40, phi = 22, E50 = 9000, Eoed = 5000, m = 0.9"),
      hardening("c = 1, phi = 35, psi = 5, E50 = 45000, Eur = 180000, m = 0.5, G0 = 168750, gamma07 = 2e-4"),
      materialOf(R"(model = "soft-soil", lambda_star = 0.02, kappa_star = 0.004, phi = 25)"),
      materialOf(
          R"(model = "soft-soil", lambda_star = 0.1, kappa_star = 0.02, c = 8, phi = 30, psi = 3, drainage = "undrained")")};
}

}  // namespace

TEST_CASE("Mohr-Coulomb's strength in triaxial tests", "[C]") {
  verify("Triaxial compression, c 10, phi 30", axialAt(coulomb(10, 30), 0.05), 334.641, 1e-5);
  verify("Triaxial extension, c 10, phi 30", axialAt(coulomb(10, 30), -0.05), 21.786, 2e-5);
  for (const double pressure : {1.0, 100.0, 1e4})
    verify(fmt::format("Deviator at c 50, phi 0, cell {:g}", pressure),
           axialAt(coulomb(50, 0), 0.05, 7, pressure) - pressure, 100, 1e-7);
}

TEST_CASE("Mohr-Coulomb's returns to edges, apex and cut-off, in any axes", "[C]") {
  const Mat3 axes = Eigen::AngleAxisd(0.7, Vec3(1, 2, 3).normalized()).toRotationMatrix();
  // Flow without dilatancy keeps the mean stress, so these trials lie straight beyond the triaxial limits.
  for (const double axial : {334.641016, 21.7863279}) {
    const Vec3 limit(-100, -100, -axial);
    const Vec6 trial = inAxes(axes, 3 * limit.array() - 2 * limit.mean());
    CHECK((returned(coulomb(10, 30), trial) - inAxes(axes, limit)).norm() < 1e-5);
  }
  verify("Hydrostatic tension, c 10, phi 30", returned(coulomb(10, 30), 90 * kelvin::identity())[1], 17.3205, 1e-5);
  const Vec6 cut = returned(coulomb(100, 30, "tension_cutoff = 10"), inAxes(axes, {22, 0, -5}));
  CHECK((cut - inAxes(axes, {10, -4, -9})).norm() < 1e-10);
  verify("Cut-off at 10 of (22, 0, -5): least stress", axes.col(2).dot(kelvin::toTensor(cut) * axes.col(2)), -9, 1e-9);
}

TEST_CASE("Dilatancy and undrained strength follow their closed forms") {
  const auto drained = runSoilTest(coulomb(0, 30, "psi = 10"), {SoilTestKind::Triaxial, false, 100, {0.1}, 10});
  const double sinPsi = std::sin(10 * degree);
  CHECK((drained[10].volumetricStrain - drained[9].volumetricStrain) / 0.01 == Approx(-2 * sinPsi / (1 - sinPsi)));
  const SoilReading undrained = runSoilTest(coulomb(0, 30), {SoilTestKind::Triaxial, true, 100, {0.1}, 10}).back();
  CHECK(undrained.q == Approx(120));
  CHECK(undrained.porePressure == Approx(40));
  // In steady simple shear without dilatancy, the stresses turn until the shear is sigma sin(phi).
  CHECK(runSoilTest(coulomb(0, 30), {SoilTestKind::SimpleShear, false, 100, {0.5}, 200}).back().shearStress ==
        Approx(50).epsilon(1e-4));
}

TEST_CASE("Von Mises hardens isotropically and kinematically", "[quick]") {
  for (const bool isKinematic : {false, true}) {
    const Material material = isKinematic ? metal(0, 4000) : metal(4000, 0);
    const Vec6 direction = std::sqrt(2.0 / 3) * Vec6::Unit(3);
    const TestPoint loaded = TestPoint(material).after(0.015 * direction);
    // With 3 G = 36000, an equivalent strain of 1% leaves 0.65% plastic.
    CHECK(loaded.state.plasticStrain == Approx(0.0065));
    CHECK(std::sqrt(1.5) * loaded.state.stress[3] == Approx(126));
    const PointState reversed = loaded.after(-0.015 * direction).state;
    CHECK(std::sqrt(1.5) * reversed.stress[3] == Approx(isKinematic ? -74 - 16 : -126 - 10.8));
  }
}

TEST_CASE("Every law's tangent agrees with finite differences along random paths", "[C]") {
  for (const Material& material : everyLaw()) checkTangent(material);
}

TEST_CASE("Every soil has its cut-off, its strength at depth, and a reduced strength", "[quick]") {
  checkSoil(R"(model = "mohr-coulomb", E = 3e4, nu = 0.25)");
  checkSoil(R"(model = "hardening-soil", E50 = 3e4, m = 0.5)");
  checkSoil(R"(model = "hardening-soil", E50 = 3e4, m = 0.5, G0 = 1e5, gamma07 = 2e-4)");
  checkSoil(R"(model = "soft-soil", lambda_star = 0.01, kappa_star = 0.002)");
}

TEST_CASE("Each law keeps only its own state", "[quick]") {
  CHECK(materialOf(R"(E = "30 GPa", nu = 0.2)").law->variableCount() == 0);
  CHECK(coulomb(10, 30).law->variableCount() == 0);
  CHECK(namesOf(hardening("phi = 30, E50 = 30000, m = 0.5").law->stateVariables()) ==
        Names{"shear_hardening", "cap_pressure"});
}

TEST_CASE("A contact slips, opens, closes and has the tangent of its finite differences", "[C]") {
  const ContactLaw law{1000, 100, unlimited, 0, 5, 0.5};
  const ContactState pressed{Vec3(-20, 0, 0)};
  CHECK(integrateTraction(law, pressed, {0, 0.6, 0.8}, 0).traction.isApprox(Vec3(-20, 9, 12)));
  const ContactState open = integrateTraction(law, pressed, {0.1, 1, 0}, 0);
  // The gap is 0.08, over which the adhesion of 5 falls at a hundredth of the axial stiffness.
  CHECK(open.traction.isApprox(Vec3(0, 4.2, 0)));
  CHECK(integrateTraction(law, pressed, {0.6, 1, 0}, 0).traction.norm() == 0);
  CHECK(integrateTraction(law, open, {-0.09, 0, 0}, 0).traction[0] == Approx(-10));
  for (unsigned seed = 0; seed < 400; ++seed) {
    const ContactLaw tried = seed % 2 == 0 ? law : ContactLaw{1000, 100, 30, 10};
    const Vec3 movement = seededVector(3, seed).cwiseProduct(Vec3(0.04, 0.2, 0.2));
    Mat3 tangent;
    integrateTraction(tried, pressed, movement, 3, &tangent);
    for (int j = 0; j < 3; ++j) {
      const auto at = [&](double h) {
        return integrateTraction(tried, pressed, movement + h * Vec3::Unit(j), 3).traction;
      };
      REQUIRE((tangent.col(j) - (at(1e-8) - at(-1e-8)) / 2e-8).norm() < 1e-3);
    }
  }
}

}  // namespace kingpost::test
