#include "tests/support/materials.hpp"

#include "io/case/case_file.hpp"
#include "materials/kelvin.hpp"
#include "materials/laws/principal_return.hpp"
#include "solver/linalg/dense.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {

Material materialOf(const std::string& keys, Names* warnings) {
  const Project project;
  project.write("case.toml", "materials.tested = { " + keys + " }\n");
  Reporter listener;
  Material material = CaseFile(project.path("case.toml"), {}).readMaterials(listener).at(0);
  if (warnings != nullptr) *warnings = listener.warnings();
  return material;
}

TestPoint::TestPoint(Material ofPoint, const Vec6& stress)
    : material(std::move(ofPoint)), state{stress}, variables(material.law->variableCount()) {
  preload(material, 0, stress[2], stress, variables);
}

TestPoint TestPoint::after(const Vec6& strain, const Conditions& conditions, Mat6* tangent) const {
  TestPoint next = *this;
  next.state = integratePoint(material, elevation, state, next.variables, strain, conditions, tangent).value();
  return next;
}

void checkTangent(const Material& material) {
  unsigned seed = 0;
  int yielded = 0;
  for (int path = 0; path < 60; ++path) {
    TestPoint point(material, -100 * kelvin::identity());
    for (int step = 0; step < 6; ++step) {
      const Conditions conditions{false, path % 5 == 0 ? std::optional(1.4) : std::nullopt};
      const Vec6 strain = 1e-4 * std::pow(4, path % 5) * seededVector(6, ++seed);
      const auto total = [&](const Vec6& change) {
        const PointState state = point.after(strain + change, conditions).state;
        return Vec6(state.stress - state.excessPressure * kelvin::identity());
      };
      Mat6 tangent;
      const TestPoint next = point.after(strain, conditions, &tangent);
      const auto error = [&](double h) {
        Mat6 differences;
        for (int j = 0; j < 6; ++j)
          differences.col(j) = (total(h * Vec6::Unit(j)) - total(-h * Vec6::Unit(j))) / (2 * h);
        return (tangent - differences).norm();
      };
      INFO(material.law->title() << ", seed " << seed);
      // A difference may by chance reach across an edge of the yield surface. A shorter one then does not.
      REQUIRE(std::min(error(1e-8), error(1e-9)) < 1e-5 * material.elasticity().young);
      point = next;
      yielded += point.state.yielding == Yielding::None ? 0 : 1;
    }
  }
  CHECK(yielded > 100);
}

void checkSoil(const std::string& keys) {
  INFO(keys);
  const auto strained = [&](const std::string& strength, const Vec3& strain, const Conditions& conditions = {},
                            double elevation = 0) {
    TestPoint point(materialOf(keys + ", " + strength), -100 * kelvin::identity());
    point.elevation = elevation;
    for (int step = 0; step < 100; ++step)
      point = point.after((Vec6() << strain / 100, 0, 0, 0).finished(), conditions);
    CHECK(point.state.plasticStrain > 0);
    return principalPressures(point.state.stress);
  };
  CHECK(strained("c = 20, phi = 30", {0.2, -0.01, -0.01})[2] == Approx(0).margin(1e-4));
  CHECK(strained("c = 20, phi = 30, tension_cutoff = 5", {0.2, -0.01, -0.01})[2] == Approx(-5).margin(1e-4));

  // How near a sheared sample is to the strength of c = 20 and phi = 30.
  const Vec3 shear(0.1, 0.1, -0.2);
  const auto mobilised = [](const Vec3& s) { return (s[0] - s[2]) / ((s[0] + s[2]) / 2 + 20 * std::sqrt(3.0)); };
  const Approx plain = Approx(mobilised(strained("c = 20, phi = 30", shear))).epsilon(1e-3);
  CHECK(mobilised(strained("c = 10, c_increase = 2, reference_level = 0, phi = 30", shear, {}, -5)) == plain);
  const std::string twice = fmt::format("c = 40, phi = {}", std::atan(2 * std::tan(30 * degree)) / degree);
  CHECK(mobilised(strained(twice, shear, {false, 2})) == plain);
}

}  // namespace kingpost::test
