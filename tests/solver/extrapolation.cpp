#include "solver/study/extrapolation.hpp"
#include "tests/support/catch.hpp"

namespace kingpost::test {

TEST_CASE("Extrapolation finds a power law, and gives no limit to what has none", "[quick]") {
  using enum Extrapolation::Verdict;
  const Vec3 sizes(1, 0.5, 0.25);
  const Extrapolation first = extrapolate(sizes, Vec3(12, 11, 10.5));
  CHECK(*first.estimate == Approx(10).epsilon(1e-3));
  CHECK(*first.order == Approx(1).margin(0.01));
  CHECK(*first.errorPercent == Approx(1.25 * 5).epsilon(0.03));
  CHECK(*first.firstErrorPercent > 20);
  CHECK(*extrapolate(sizes, Vec3::Constant(7)).errorPercent == 0);
  CHECK(*extrapolate(sizes, Vec3::Zero()).estimate == 0);
  // A last step that is small by chance must not promise a small error.
  CHECK(*extrapolate(sizes, Vec3(10, 12, 12.001)).errorPercent > 0.4);
  CHECK(*extrapolate(sizes, Vec3(10, 10.6, 10.3)).errorPercent > 5);
  CHECK(extrapolate(sizes, Vec3(-10, -12, -14)).verdict == Singular);
  CHECK(extrapolate(sizes, Vec3(14, 12, 10)).verdict == Unsettled);
  CHECK(extrapolate(sizes, Vec3(1, -1, 1)).verdict == Unsettled);
  CHECK(extrapolate(Vec2(1, 0.5), Vec2(3, 3)).verdict == TooFewMeshes);
}

}  // namespace kingpost::test
