#include "solver/design/code_rules.hpp"
#include "solver/design/steel.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {

TEST_CASE("The steel wall building's chain of numbers comes out of its inputs", "[quick]") {
  const double ta = approximatePeriod(SeismicCheck::System::Other, 40);
  const double limit = periodLimitFactor(0.492) * ta;
  verify("Study 5: Ta", ta, 0.7762, 1e-4);
  verify("Study 5: Cu Ta", limit, 1.0867, 1e-4);
  // The study takes its cap at Cu Ta. SDS and SD1 are known to three digits.
  const ResponseCoefficient cs = responseCoefficient({0.756, 0.492, 20}, 0.3, limit, 8, 1);
  verify("Study 5: Cs", cs.basic, 0.0945, 1e-3);
  verify("Study 5: cap on Cs", cs.cap, 0.0566, 1e-3);
  verify("Study 5: floor of Cs", cs.floor, 0.0333, 1.5e-3);
  verify("Study 5: V (kgf)", cs.value() * 7651695, 433239, 1e-3);
  verify("Study 5: scale along x", modalScale(cs.value() * 7651695, 407838), 1.06228, 1e-3);
  verify("Study 5: scale along y", modalScale(cs.value() * 7651695, 365639), 1.18488, 1e-3);
  using Table = std::array<std::vector<double>, 2>;
  for (const Table& table : {Table{{{0, 2.45, 6.41, 10.69, 14.95, 19.35, 23.42, 27.10, 30.53, 33.25, 35.17},
                                    {15.93, 25.74, 27.82, 27.69, 28.60, 26.46, 23.92, 22.30, 17.68, 12.48}}},
                             Table{{{0, 1.92, 4.73, 7.68, 10.61, 13.68, 16.92, 20.22, 23.34, 25.83, 27.54},
                                    {12.48, 18.27, 19.18, 19.05, 19.96, 21.06, 21.45, 20.28, 16.19, 11.12}}}}) {
    const Vector drifts = designDrifts(Vector::Map(table[0].data() + 1, 10) - Vector::Map(table[0].data(), 10), 6.5, 1);
    for (int i = 0; i < 10; ++i) CHECK(drifts[i] == Approx(table[1][i]).margin(0.0051));
  }
  CHECK(driftLimit(2) * 4000 == Approx(80));
}

TEST_CASE("Lateral and diaphragm forces keep to their limits") {
  const Vector forces = lateralForces(140, Vector::Constant(3, 1000), Vec3(1, 2, 3), 3);
  CHECK(forces.isApprox(Vec3(10, 40, 90)));
  CHECK(diaphragmForce(forces, Vector::Constant(3, 1000), 1, 0.25).value() == Approx(65));
  CHECK(diaphragmForce(forces, Vector::Constant(3, 1000), 0, 0.25).value() == Approx(50));
  CHECK(diaphragmForce(forces, Vector::Constant(3, 1000), 1, 0.15).value() == Approx(60));
  CHECK(diaphragmForce(forces, Vector::Constant(3, 1000), 2, 0.15).value() == Approx(90));
  CHECK(responseCoefficient({1, 0.6, 4}, 0.8, 6, 8, 1).value() == Approx(0.05));
}

TEST_CASE("Steel members have the strengths of AISC's design examples", "[quick]") {
  // In kips and inches. The rolled shapes' fillets, which are left out, add up to 2% of area and more of torsion.
  const auto strengths = [](const IShape& shape, double length, double unbraced) {
    return *steelStrengths(iSection(shape), {29000, 0.3}, 50, length, unbraced);
  };
  const IShape w18x50{18, 7.5, 0.355, 0.57};
  verify("AISC F.1-1, W18x50 braced: moment (kip ft)", strengths(w18x50, 420, 12).bending[0] / 12, 379, 0.03);
  verify("AISC F.1-2, W18x50 at third points: moment (kip ft)", 1.01 * strengths(w18x50, 420, 140).bending[0] / 12, 305,
         0.03);
  verify("AISC F.1-3, W18x50 at midspan: moment (kip ft)", 1.3 * strengths(w18x50, 420, 210).bending[0] / 12, 288,
         0.05);
  verify("AISC G.1, W24x62: shear (kips)", strengths({23.7, 7.04, 0.43, 0.59}, 100, 100).shear[1], 306, 0.01);
  const SteelStrengths column = strengths({14.7, 14.7, 0.645, 1.03}, 360, 360);
  verify("AISC E.1, W14x132: compression (kips)", column.compression, 893, 0.03);
  CHECK(column.ratios(0.5 * column.tension, Vec2::Zero(), {0.45 * column.bending[0], 0})[0] == Approx(0.9));
  CHECK(column.ratios(0.1 * column.tension, {0, column.shear[1]}, 0.2 * column.bending).isApprox(Vec2(0.45, 1)));
  CHECK(!steelStrengths(iSection({60, 10, 0.3, 1}), {29000, 0.3}, 50, 100, 100));
}

}  // namespace kingpost::test
