#include <cmath>

#include "base/algebra.hpp"
#include "tests/support/project.hpp"
#include "tests/support/slices.hpp"

namespace kingpost::test {
namespace {

constexpr const char* seepingSoil = R"(
  [[analyses]]
  name = "flow"
  type = "seepage"
  [parts.soil]
  material = "soil"
  [materials]
  soil = { E = 1e4, nu = 0.3, unit_weight = 20, permeability = 1e-5 }
  concrete = { E = 3e7, nu = 0.2, unit_weight = 24 }
)";

/// Half of a cofferdam, whose wall is at x = 0. The ground outside is at z = 0, and reaches far enough to be endless.
constexpr const char* cofferdam = R"(
  DefineConstant[ half = 60, floor = 0, toe = 10, base = 20, size = 1 ];
  h = size * base / 6;
  Point(1) = {0, 0, -toe, size * Min(toe - floor, base - toe) / 100}; Point(2) = {0, 0, -floor, size * (toe - floor) / 5};
  Point(3) = {-half, 0, -floor, Min(h, size * half / 2)}; Point(4) = {-half, 0, -base, Min(h, size * half / 2)};
  Point(5) = {0, 0, -base, h}; Point(6) = {4 * base, 0, -base, 3 * h}; Point(7) = {4 * base, 0, 0, 3 * h};
  For i In {1:6}
    Line(i) = {i, i + 1};
  EndFor
  Line(7) = {5, 1}; Curve Loop(1) = {1:4, 7}; Plane Surface(1) = {1};
  If (floor > 0)
    Point(8) = {0, 0, 0, h}; Line(8) = {7, 8}; Line(9) = {8, 2}; Curve Loop(2) = {5, 6, 8, 9, -1, -7};
  Else
    Line(8) = {7, 2}; Curve Loop(2) = {5, 6, 8, -1, -7};
  EndIf
  Plane Surface(2) = {2};)";

Project cofferdamOf(const std::string& type) {
  return {sliceOf(cofferdam, type) +
              "Physical Surface(\"wall\") = Surface In BoundingBox{-0.001, -1, -toe - 0.001, 0.001, 2, 1};",
          seepingSoil + std::string(R"(
    [parts.wall]
    material = "concrete"
    thickness = 0.1
    [heads]
    outside = { on = { z = 0, x = [0, 999] }, level = 1 }
    inside = { on = { z = 0, x = [-999, 0] }, level = 0 })")};
}

void checkBalance(const Json& flow) {
  CHECK(flow["flow_balance.inflow"] == Approx(flow["flow_balance.outflow"]).epsilon(1e-4).scale(0));
}

constexpr const char* rectangle = R"(
  DefineConstant[ length = 10, height = 10, size = 1 ];
  SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, length, height}; Rotate{{1, 0, 0}, {0, 0, 0}, Pi / 2}{ Surface{1}; }
  Mesh.MeshSizeMax = size;)";

/// A quarter of a round aquifer that is 10 m thick, with a radius of 100 m.
constexpr const char* aquifer = R"(
  DefineConstant[ size = 1, layers = 1 ];
  Point(1) = {0, 0, 0, 4 * size}; Point(2) = {100, 0, 0, 25 * size}; Point(3) = {0, 100, 0, 25 * size};
  Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1}; Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
  v() = Extrude{0, 0, 10}{ Surface{1}; Layers{layers}; Recombine; };
  Physical Volume("soil") = {v(1)}; Physical Surface("far") = {v(3)};)";

}  // namespace

TEST_CASE("Water flows under a sheet pile", "[C]") {
  const auto [share, discharge, gradient] = GENERATE(table<double, double, double>({{0.1, 1.02981, 0.31765},
                                                                                    {0.25, 0.73461, 0.31409},
                                                                                    {0.5, 0.5, 0.29954},
                                                                                    {0.75, 0.34032, 0.26565},
                                                                                    {0.9, 0.24276, 0.21985}}));
  const Project project = cofferdamOf("tet10");
  const Json flow = project.solve({fmt::format("mesh.parameters.toe={}", 20 * share)}).at("flow");
  const std::string name = fmt::format("Sheet pile through {:g} of its layer", share);
  verify(name + ": discharge", "tet10, graded", flow["heads.outside.inflow"] / 1e-5, discharge, 0.02);
  verify(name + ": exit gradient", "tet10, graded", flow["exit_gradient"] * 20 * share, gradient, 0.02);
  checkBalance(flow);
}

TEST_CASE("Water flows into a cofferdam", "[C]") {
  const auto [half, floor, toe, base, discharge, gradient] =
      GENERATE(table<double, double, double, double, double, double>({{2.5, 0, 10, 20, 0.17908, 0.07163},
                                                                      {5, 0, 10, 20, 0.28701, 0.05749},
                                                                      {10, 0, 10, 20, 0.40414, 0.04227},
                                                                      {10, 5, 10, 20, 0.50740, 0.06361},
                                                                      {10, 10, 20, 40, 0.40256, 0.04179},
                                                                      {15, 10, 20, 30, 0.40478, 0.03148}}));
  const Json flow = cofferdamOf("prism15")
                        .solve({fmt::format("mesh.parameters={{ half = {}, floor = {}, toe = {}, base = {} }}", half,
                                            floor, toe, base),
                                fmt::format("heads.inside.on.z={}", -floor)})
                        .at("flow");
  const std::string name =
      fmt::format("Cofferdam of half width {:g}, floor {:g}, toe {:g}, base {:g}", half, floor, toe, base);
  verify(name + ": discharge", "prism15, graded", flow["heads.outside.inflow"] / 1e-5, discharge, 0.02);
  verify(name + ": exit gradient", "prism15, graded", flow["exit_gradient"], gradient, 0.02);
  checkBalance(flow);
}

TEST_CASE("Anisotropy stretches a flow net, and a permeable wall leaves none", "[C]") {
  const Project project = cofferdamOf("prism15");
  // Stretched by the root of the ratio, this is the cofferdam of half width 5.
  const Json flow = project.solve({"mesh.parameters.half=10", "materials.soil.permeability=[4e-5, 1e-5]"}).at("flow");
  CHECK(flow["heads.outside.inflow"] / 2e-5 == Approx(0.28701).epsilon(0.02));
  CHECK_THAT(project.read("out/report.html"), Contains("The flow net"));
  CHECK_THAT(project.read("out/flow.vtu"),
             Contains(R"(Name="head")") && Contains(R"(Name="flow")") && Contains("pore_pressure"));
  CHECK(project.solve({"parts.wall.permeable=true"})["flow.heads.outside.inflow"] > 1.5e-5);
}

TEST_CASE("Water seeps through a rectangular dam", "[C]") {
  const std::string type = GENERATE("tet10", "hex20");
  const auto [length, upper, lower, exit] = GENERATE(table<double, double, double, double>(
      {{0.5, 1, 0.5, 0.662382}, {1.62, 3.22, 0.48, 2.03199}, {10, 10, 2, 3.93959}, {16, 24, 4, 12.70591}}));
  const double size = upper / 12;
  const Project project(sliceOf(rectangle, type, size),
                        seepingSoil + fmt::format(R"(
    [mesh.parameters]
    length = {0}
    height = {1}
    size = {2}
    [heads]
    upper = {{ on = {{ x = 0 }}, level = {3} }}
    lower = {{ on = {{ x = {0} }}, level = {4} }})",
                                                  length, 1.1 * upper, size, upper, lower));
  const Json flow = project.solve().at("flow");
  verify(fmt::format("Rectangular dam of {:g} by {:g} (Charny): discharge", length, upper),
         type + " of a twelfth of the height", flow["heads.upper.inflow"] / (1e-5 * size),
         (upper * upper - lower * lower) / (2 * length), 0.02);
  CHECK(flow["heads.lower.seepage_level"] == Approx(exit).margin(size));
  checkBalance(flow);
}

TEST_CASE("Layers in series can differ by a factor of 1e8", "[quick]") {
  const Project project(R"(Point(1) = {0, 0, 0}; a() = Extrude{1, 0, 0}{ Point{1}; Layers{1}; };
    b() = Extrude{0, 1, 0}{ Curve{a(1)}; Layers{1}; Recombine; };
    c() = Extrude{0, 0, 4}{ Surface{b(1)}; Layers{16}; Recombine; }; d() = Extrude{0, 0, 2}{ Surface{c(0)}; Layers{8}; Recombine; };
    e() = Extrude{0, 0, 4}{ Surface{d(0)}; Layers{16}; Recombine; };
    Physical Volume("soil") = {c(1), e(1)}; Physical Volume("clay") = {d(1)};)",
                        seepingSoil + std::string(R"(
    clay = { E = 1e4, nu = 0.3, unit_weight = 20, permeability = "1e-11 cm/s" }
    [parts.clay]
    material = "clay"
    [heads]
    below = { on = { z = 0 }, level = 1013 }
    above = { on = { z = 10 }, level = 1010 }
    [probes]
    clay = { at = [0.5, 0.5, 4.5] })"));
  const Json flow = project.solve().at("flow");
  CHECK(flow["heads.below.inflow"] / 1e-13 == Approx(1.5).epsilon(1e-5));
  CHECK(flow["probes.clay.head"] == Approx(1012.25).epsilon(1e-7));
  checkBalance(flow);

  // With the lower sand drained, water falls through the clay from a perched table.
  const Json perched = project.solve({"heads.below.level=1", "heads.above.level=10"}).at("flow");
  CHECK(perched["heads.above.inflow"] / 1e-13 == Approx(3).epsilon(0.1));
}

TEST_CASE("A well follows Thiem and Dupuit on a mesh that ignores it", "[C]") {
  const Project project(aquifer, seepingSoil + std::string(R"(
    [heads]
    far = { on = "far", level = 50 }
    [wells]
    well = { at = [0, 0], screen = [0, 10], level = 20, diameter = 0.4 }
    [probes]
    near = { at = [8, 6, 5] }
    far = { at = [18, 24, 5] })"));
  const double perLogarithm = pi / 2 * 1e-5 * 10;
  for (const double size : {1.0, 0.5}) {
    const std::string mesh = fmt::format("prism15 of {:g} m at a well of 0.4 m", 4 * size);
    const Json flow = project.solve({fmt::format("mesh.parameters.size={}", size)}).at("flow");
    verify("Thiem's well with a given level: discharge", mesh, flow["wells.well.discharge"],
           perLogarithm * 30 / std::log(500), 0.02);
    checkBalance(flow);
  }
  const std::string pumped = "wells.well={ at = [0, 0], screen = [0, 10], diameter = 0.4, discharge = ";
  const Json flow = project.solve({pumped + "\"1.8 m3/h\" }"}).at("flow");
  verify("Thiem's well with a given discharge: rise of the head", "prism15 of 4 m at a well of 0.4 m",
         flow["probes.far.head"] - flow["probes.near.head"], 5e-4 * std::log(3) / perLogarithm, 0.02);
  CHECK(50 - flow["wells.well.level"] == Approx(5e-4 * std::log(500) / perLogarithm).epsilon(0.02));

  const Names unconfined = {"mesh.parameters.layers=6", "heads.far.level=9"};
  const double dupuit = pi / 4 * 1e-5 * (81 - 16) / std::log(500);
  verify("Dupuit's well: discharge", "prism15 of 4 m at a well of 0.4 m",
         project.solve({unconfined[0], unconfined[1], "wells.well.level=4"})["flow.wells.well.discharge"], dupuit,
         0.02);
  CHECK(project.solve({unconfined[0], unconfined[1],
                       fmt::format("{}{} }}", pumped, dupuit)})["flow.wells.well.level"] == Approx(4).margin(0.3));
  CHECK_THAT(project.refusal(3, {unconfined[0], unconfined[1], pumped + "1e-3 }"}), Contains("'well' runs dry"));
}

TEST_CASE("Flow that cannot be solved is refused by name", "[C]") {
  const Project project = cofferdamOf("prism15");
  CHECK_THAT(project.refusal(2, {"materials.soil={ E = 1e4, nu = 0.3 }"}),
             Contains("'soil'") && Contains("permeability"));
  CHECK_THAT(project.refusal(2, {"heads={}"}), Contains("no head reaches 'soil'"));
  CHECK_THAT(project.refusal(2, {"heads.inside={ on = { z = 0, x = [-999, 0] } }"}),
             Contains("'inside' needs a level"));
  CHECK_THAT(project.refusal(2, {"wells.w={ at = [5, 9], screen = [-1, -5], level = -2 }"}),
             Contains("'w' lies in no soil"));
  CHECK_THAT(project.refusal(2, {"wells.w={ at = [5, 0], screen = [-1, -5], level = -7 }"}),
             Contains("'w' would be dry"));
}

}  // namespace kingpost::test
