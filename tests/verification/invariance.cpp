#include <fmt/core.h>

#include <numeric>
#include <random>

#include "base/algebra.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

/// How one model is written down.
struct Presentation {
  Mat3 rotation = Mat3::Identity();
  unsigned numbering = 0;
  bool isInMillimetres = false;
};

/// A block of eight crooked hex8 with shells on its top and a post on those.
std::string crookedMesh(unsigned seed, const Presentation& shown) {
  std::mt19937 random(seed);
  std::vector<int> tags(28);
  std::iota(tags.begin(), tags.end(), 1);
  if (shown.numbering > 0) std::shuffle(tags.begin(), tags.end(), std::mt19937(shown.numbering));
  Names nodes;
  for (int n = 0; n < 28; ++n) {
    Vec3 at = n == 27 ? Vec3(1, 1, 4) : Eigen::Vector3i(n % 3, n / 3 % 3, n / 9).cast<double>().eval();
    for (int axis = 0; axis < 2; ++axis) at[axis] += std::uniform_real_distribution(-0.15, 0.15)(random);
    at = (shown.isInMillimetres ? 1000 : 1) * shown.rotation * at;
    nodes.push_back(fmt::format("{} {:.17g} {:.17g} {:.17g}", tags[n], at.x(), at.y(), at.z()));
  }
  Names cells;
  const auto add = [&](int type, int group, int first, const std::vector<int>& offsets) {
    cells.push_back(fmt::format("{0} 2 {1} {1}", type, group));
    for (const int offset : offsets) cells.back() += fmt::format(" {}", tags[first + offset]);
  };
  for (const int corner : {0, 1, 3, 4}) {
    for (const int layer : {0, 9}) add(5, 1, corner + layer, {0, 1, 4, 3, 9, 10, 13, 12});
    add(3, 2, corner + 18, {0, 1, 4, 3});
    add(3, 4, corner, {0, 1, 4, 3});
  }
  add(1, 3, 22, {0, 5});
  add(15, 5, 27, {0});
  if (shown.numbering > 0) {
    std::shuffle(cells.begin(), cells.end(), std::mt19937(shown.numbering));
    std::shuffle(nodes.begin(), nodes.end(), std::mt19937(shown.numbering));
  }
  for (int c = 0; c < sizeOf(cells); ++c) cells[c] = fmt::format("{} {}", c + 1, cells[c]);
  return fmt::format(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n28\n{}\n$EndNodes\n$Elements\n{}\n{}\n$EndElements\n",
      join(nodes, "\n"), cells.size(), join(cells, "\n"));
}

std::vector<double> invariantsOf(unsigned seed, const Presentation& shown, int threads = 1) {
  const Vec3 force = shown.rotation * Vec3(3, 4, -900);
  const Vec3 along = shown.rotation.col(0);
  const Project project(crookedMesh(seed, shown),
                        std::string(shown.isInMillimetres ? R"(unit = "mm"
      [materials.m]
      E = "2000 N/mm2"
      density = "2000 kg/m3")"
                                                          : "[materials.m]\nE = 2e6\ndensity = 2") +
                            fmt::format(R"(
      nu = 0.3
      [materials.e]
      E = 3e6
      nu = 0.2
      density = 2.4
      [parts]
      1 = {{ material = "m" }}
      2 = {{ material = "e", thickness = 0.1 }}
      3 = {{ material = "e", section = {{ shape = "circle", diameter = 0.3 }} }}
      [supports]
      base = {{ on = 4, fix = "all" }}
      [loads]
      tip = {{ on = 5, force = [{}, {}, {}] }}
      [spectra]
      flat = {{ points = [[0, 1], [9, 1]] }}
      [[analyses]]
      name = "quake"
      type = "response-spectrum"
      spectrum = "flat"
      direction = [{}, {}, {}]
      modes = 6)",
                                        force.x(), force.y(), force.z(), along.x(), along.y(), along.z()) +
                            staticAnalysis("tip"));
  const Outcome outcome = project.kingpost(fmt::format("run case.toml -o out --threads {}", threads));
  INFO(outcome.err);
  REQUIRE(outcome.code == 0);
  const Json results = project.json().at("analyses");
  std::vector<double> values = results.list("quake.periods");
  for (const char* path :
       {"static.parts.1.max_von_mises", "static.parts.2.max_moment", "static.parts.3.max_displacement",
        "static.parts.3.max_moment", "quake.parts.3.max_axial_force"})
    values.push_back(results[path]);
  return values;
}

}  // namespace

TEST_CASE("Results do not change with rotation, numbering, units or threads") {
  for (const unsigned seed : {1, 2, 3}) {
    INFO("seed " << seed);
    const std::vector<double> plain = invariantsOf(seed, {});
    const auto same = Catch::Matchers::Approx(plain).epsilon(1e-7);
    const Mat3 turned = Eigen::AngleAxisd(0.7 * seed, Vec3(1, seed, -2).normalized()).toRotationMatrix();
    CHECK_THAT(invariantsOf(seed, {turned}), same);
    CHECK_THAT(invariantsOf(seed, {Mat3::Identity(), seed}), same);
    CHECK_THAT(invariantsOf(seed, {Mat3::Identity(), 0, true}), same);
    CHECK_THAT(invariantsOf(seed, {}, 3), same);
  }
}

}  // namespace kingpost::test
