#include "io/input/record_file.hpp"
#include "io/input/spectrum_file.hpp"
#include "io/input/table_file.hpp"
#include "mesh/mesh_file.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

using HeaderCases = std::vector<std::pair<std::string, std::string>>;

Record recordFromText(const std::string& text, const RecordHints& hints = {{}, {}, 10}) {
  Reporter quiet;
  return parseRecord(text, hints, "file", quiet);
}

struct TaggedElement {
  int type;
  int group;
  int entity;
  std::vector<int> nodes;
};

/// A mesh of format 2.2 on two unit cubes side by side, whose twelve nodes are numbered along x, then y, then z.
std::string twoCubesMsh(const std::vector<TaggedElement>& elements, bool isBinary) {
  std::string text = fmt::format("$MeshFormat\n2.2 {:d} 8\n", isBinary);
  const auto put = [&](auto number) {
    text += isBinary ? std::string(reinterpret_cast<const char*>(&number), sizeof number) : fmt::format("{} ", number);
  };
  if (isBinary) put(1);
  text += isBinary ? "\n$EndMeshFormat\n$Nodes\n12\n" : "$EndMeshFormat\n$Nodes\n12\n";
  for (int node = 0; node < 12; ++node) {
    put(node + 1);
    for (const int x : {node % 3, node / 3 % 2, node / 6}) put(1.0 * x);
    if (!isBinary || node == 11) text += "\n";
  }
  text += fmt::format("$EndNodes\n$Elements\n{}\n", elements.size());
  int tag = 0;
  for (const TaggedElement& e : elements) {
    ++tag;
    for (const int number : isBinary ? std::vector{e.type, 1, 2, tag} : std::vector{tag, e.type, 2}) put(number);
    for (const int number : {e.group, e.entity}) put(number);
    for (const int node : e.nodes) put(node);
    if (!isBinary || tag == sizeOf(elements)) text += "\n";
  }
  return text + "$EndElements\n";
}

Mesh twoCubesMesh(const std::vector<TaggedElement>& elements, bool isBinary = false) {
  const Project project(twoCubesMsh(elements, isBinary), "");
  return loadMesh({"test", project.path("mesh.msh")});
}

}  // namespace

TEST_CASE("A spectrum's file is read as its headings say", "[quick]") {
  // Each is 1 g at 0.5 s and 0.25 g at 2 s, where g is 10 m/s2.
  const std::string text = GENERATE(
      as<std::string>(), "0.5 1\n2 0.25\n", "Site SD\n\nT,S\n0.5,1\n2,0.25\n", "Frequency,Sa\n0.5,0.25\n2,1\n",
      "f (Hz);PSA (g)\n2;1\n0,5;0,25\n0;0\n", "# freq sa\n0.5 0.25\n2 1\n", "omega,Sa\n3.14159,0.25\n12.5664,1\n",
      "Sa,T\n1,0.5\n0.25,2\n", "sa (m/s2),period\n10,0.5\n2.5,2\n", "Sa,Frequency\n0.25,0.5\n1,2\n",
      "T_ms,Sa_cm_s2\n500,1000\n2000,250\n", "T,Sa m/s2\n0.5,10\n2,2.5\n", "T/s,Sa/gal\n0.5,1000\n2,250\n",
      "T,A\ns,m/s2\n0.5,10\n2,2.5\n", "period,sa\n(s),(m/s2)\n0.5,10\n2,2.5\n",
      "# period (s), Sa (m/s2)\n0.5,10\n2,2.5\n", "Period (s) Spectral acceleration (m/s2)\n0.5 10\n2 2.5\n",
      "UNITS: cm/s^2\n0.5 1000\n2 250\n", "Design spectrum in m/s2\nT,Sa\n0.5,10\n2,2.5\n",
      "T,Sd (m/s2)\n0.5,10\n2,2.5\n", "T,Sv (cm/s)\n0,0\n0.5,79.577\n2,79.577\n", "T,Sd (mm)\n0.5,63.326\n2,253.30\n");
  INFO(text);
  Reporter reporter;
  const std::vector<SpectrumPoint> points = parseSpectrum(text, 10, "file", reporter);
  REQUIRE(points.size() == 2);
  CHECK_THAT((std::vector{points[0].period, points[0].acceleration, points[1].period, points[1].acceleration}),
             Catch::Matchers::Approx(std::vector{0.5, 1.0, 2.0, 0.25}).epsilon(1e-4));
  CHECK(reporter.warnings().empty());
}

TEST_CASE("A spectrum's file that leaves doubt is refused, or earns a warning", "[quick]") {
  Reporter reporter;
  for (const auto& [header, says] : HeaderCases{{"Period (Hz),Sa", "file:1: 'Period (Hz)' is neither"},
                                                {"T,Sv", "need their unit"},
                                                {"DATA_TYPE: DISPLACEMENT RESPONSE SPECTRUM", "need their unit"},
                                                {"T,Sa (m)", "'m' is not a unit"},
                                                {"T,Sa (furlongs)", "furlongs"},
                                                {"Units: gal\nT,Sa (g)", "file:1: this line gives the unit"},
                                                {"3,1", "file:2: periods must rise"}})
    CHECK_THROWS_WITH(parseSpectrum(header + "\n0.5,1\n2,0.25\n", 10, "file", reporter), Contains(says));
  CHECK(parseSpectrum("T,SD\n0.5,1\n2,0.25\n", 10, "file", reporter)[0].acceleration == 1);
  CHECK_THAT(join(reporter.warnings()), Contains("'SD' is read as accelerations"));
}

TEST_CASE("A case's spectrum may be given by frequency", "[quick]") {
  const Project project;
  project.write("case.toml", R"(format = 1
    gravity = 10
    oscillators.o = { mass = 10, period = 0.25 }
    spectra.s.file = "spectrum.csv"
    analyses = [{ name = "a", type = "response-spectrum", spectrum = "s", modes = 1, direction = "x" }])");
  project.write("spectrum.csv", "Frequency,Sa\n0.25,0.125\n2,1\n10,1\n33,0.4\n");
  CHECK(project.solve()["a.base_shear.0"] == Approx(100));
}

TEST_CASE("A record's header gives its step and unit, which nothing may contradict", "[quick]") {
  const std::string column = "\n0\n100\n-300\n0\n";
  const std::string text = GENERATE_COPY(
      as<std::string>(),
      "SAMPLING_INTERVAL_S: 0.005\nNDATA: 4\nUNITS: cm/s^2\nPGA_G: 0.3\nDATA_TYPE: ACCELERATION\nUSER5: " + column,
      "# dt = 5 ms, units = gal" + column, "Sampling rate (Hz): 200\nAcceleration in cm/s2" + column,
      "Time step: 0,005\nUnit: cm/s/s" + column, "NPTS: 4\nDT: 0.005\nacc_gal" + column,
      "# acc (gal)\n4 0.005" + column,
      "Original sampling rate: 50 Hz\nPeak acceleration (g) = 0.3\n# recorded at dt=1/200 s\n[cm/s2]" + column,
      "time_ms,acc_gal\n0,0\n5,100\n10,-300\n15,0\n", "t a\nms cm/s2\n0 0\n5 100\n10 -300\n15 0\n",
      "a (gal),t (s)\n0,0\n100,0.005\n-300,0.01\n0,0.015\n", "dt: 0.005\nsample,acc (gal)\n1,0\n2,100\n3,-300\n4,0\n",
      "PEER\nUnits: gal\nDT= 5 MSEC, NPTS= 4\n0 100 -300 0\n");
  INFO(text);
  const Record record = recordFromText(text);
  CHECK(record.step == Approx(0.005));
  REQUIRE(record.accelerations.size() == 4);
  CHECK(record.accelerations[2] == Approx(-0.3));
  CHECK(recordFromText(text, {0.005, "cm/s2", 10}).accelerations == record.accelerations);
  CHECK_THROWS_WITH(recordFromText(text, {0.02, {}, 10}), Contains("0.02 s was given"));
  CHECK_THROWS_WITH(recordFromText(text, {{}, "g", 10}), Contains("'g' was given"));
}

TEST_CASE("A record that is not what its header says is refused", "[quick]") {
  for (const auto& [header, says] :
       HeaderCases{{"NDATA: 5", "file:1: the header says 5 points, but the file has 3"},
                   {"INSTRUMENT: ACCELEROMETER\nDATA_TYPE: VELOCITY", "file:2: this file holds velocity"},
                   {"DATA_TYPE: ACCELERATION RESPONSE SPECTRUM", "response spectrum"},
                   {"UNITS: cm/s", "not a unit of acceleration"},
                   {"From the accelerogram\nt,vel", "file:2: this column is 'vel'"},
                   {"Frequency,Sa", "a record has times"},
                   {"dt = 0.02", "file:1: this line gives a step of 0.02 s"},
                   {"UNITS: gal\nt,a (g)", "file:1: this line gives the unit"}})
    CHECK_THROWS_WITH(recordFromText(header + "\n0,0\n0.01,0.1\n0.02,0\n", {{}, "g"}), Contains(says));
  Reporter reporter;
  parseRecord("UNITS: counts\nSCALE_FACTOR: 0.01\n0\n1\n", {0.01, "g"}, "file", reporter);
  CHECK_THAT(join(reporter.warnings()), Contains("file:1: 'counts'") && Contains("file:2: this factor"));
}

TEST_CASE("Public records with a header of their own") {
  if (!hasSharedData()) return;
  const Record esm = recordFromText(sharedFile("records/HI.ARS1.HNE.ASC"));
  CHECK(esm.step == 0.005);
  CHECK(esm.accelerations.size() == 19128);
  CHECK(esm.accelerations.lpNorm<Eigen::Infinity>() == Approx(0.300022e-3));
  const Record chiChi = recordFromText(sharedFile("records/ChiChi.txt"), {{}, "g"});
  CHECK(chiChi.accelerations.size() == 11800);
  CHECK(chiChi.accelerations.lpNorm<Eigen::Infinity>() == Approx(0.18287).epsilon(1e-4));
}

TEST_CASE("A unit in a table's title must be in its headings too", "[quick]") {
  const auto read = [](const std::string& top) {
    return parseTable(top + "\n10,8,5\n", {{"bottom", "E", "c"}}, "file");
  };
  CHECK_THROWS_WITH(read("Depths in feet\nbottom,E,c"), Contains("file:1") && Contains("'ft'"));
  CHECK_THROWS_WITH(read("# Units: m, MPa\nbottom,E,c"), Contains("'MPa'"));
  CHECK_THROWS_WITH(read("# E in MPa\nbottom,E,c (kPa)"), Contains("'E (MPa)'"));
  for (const char* sound : {"Depths in ft\nbottom (ft),E,c", "Units: m, kPa\nbottom,E,c",
                            "# settlements in mm\nbottom,E,c", "Converted from depths in ft\nbottom,E,c"})
    CHECK_NOTHROW(read(sound));
}

TEST_CASE("Elements of one elementary tag stay in their own groups", "[quick]") {
  const bool isBinary = GENERATE(false, true);
  const int entity = GENERATE(0, 1);
  const std::vector<TaggedElement> elements = {{1, 6, entity, {7, 8}},
                                               {1, 7, entity, {8, 9}},
                                               {3, 3, entity, {7, 8, 11, 10}},
                                               {3, 4, entity, {8, 9, 12, 11}},
                                               {3, 5, entity, {8, 9, 12, 11}},
                                               {3, 0, entity, {1, 2, 5, 4}},
                                               {5, 1, entity, {1, 2, 5, 4, 7, 8, 11, 10}},
                                               {5, 2, entity, {2, 3, 6, 5, 8, 9, 12, 11}}};
  const Mesh mesh = twoCubesMesh(elements, isBinary);
  REQUIRE(mesh.groups.size() == 7);
  for (const Group& group : mesh.groups) {
    REQUIRE(group.cells.size() == 1);
    CHECK(centreOf(mesh, mesh.cells[group.cells[0]]).x() == (contains({"1", "3", "6"}, group.name) ? 0.5 : 1.5));
  }
  const Project project(twoCubesMsh(elements, isBinary), R"(
    [materials]
    soil = { E = 1e4, nu = 0.3 }
    [parts]
    soil = { group = ["1", "2"], material = "soil" }
    [boundary]
    base = "fixed"
    [loads]
    footing = { on = "3", pressure = 100 }
    [[analyses]]
    name = "s"
    type = "static"
    loads = "footing")");
  CHECK(project.solve()["s.reaction.2"] == Approx(100));
}

TEST_CASE("Lines of one elementary tag are parted into their curves", "[quick]") {
  const auto isOneCurve = [](const std::vector<TaggedElement>& lines) {
    const Mesh mesh = twoCubesMesh(lines);
    return mesh.cells.at(0).entity == mesh.cells.at(1).entity;
  };
  CHECK(isOneCurve({{1, 1, 0, {1, 2}}, {1, 1, 0, {2, 5}}}));
  CHECK(isOneCurve({{1, 2, 0, {1, 2}}, {1, 1, 0, {1, 2}}, {1, 1, 0, {2, 3}}}));
  CHECK(isOneCurve({{1, 1, 4, {1, 2}}, {1, 2, 4, {2, 3}}}));
  CHECK(!isOneCurve({{1, 1, 0, {1, 2}}, {1, 2, 0, {2, 3}}}));
  CHECK(!isOneCurve({{1, 1, 4, {1, 2}}, {1, 2, 4, {2, 5}}}));
  CHECK(!isOneCurve({{1, 1, 0, {1, 2}}, {1, 1, 0, {7, 8}}}));
}

}  // namespace kingpost::test
