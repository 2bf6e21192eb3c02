#include <cmath>

#include "tests/support/shaking.hpp"

namespace kingpost::test {
namespace {

Json printed(const Project& project, const std::string& arguments) {
  const Outcome outcome = project.kingpost(arguments + " --json");
  INFO(arguments << "\n" << outcome.err);
  REQUIRE(outcome.code == 0);
  return Json(outcome.out);
}

std::string complaint(const Project& project, const std::string& arguments) {
  const Outcome outcome = project.kingpost(arguments);
  INFO(arguments);
  CHECK(outcome.code == 2);
  return outcome.err;
}

}  // namespace

TEST_CASE("The Palembang study's table", "[B]") {
  const Project project;
  REQUIRE(
      project.kingpost("run -o out '" + (sourceFolder() / "cases/palembang-spectrum/case.toml").string() + "'").code ==
      0);
  const Json spectra = project.json().at("spectra");
  const Names keys = {"fa", "fv", "sds", "sd1", "t0", "ts"};
  for (const auto& [site, row] : std::vector<std::pair<std::string, std::vector<double>>>{
           {"SC", {1.30, 1.50, 0.260, 0.250, 0.192, 0.962, 0.25, 0.25}},
           {"SD", {1.56, 2.10, 0.312, 0.350, 0.224, 1.122, 0.30, 0.35}},
           {"SE", {2.26, 3.05, 0.452, 0.508, 0.225, 1.125, 0.44, 0.51}}}) {
    for (int i = 0; i < 6; ++i) CHECK(spectra[site + "." + keys[i]] == Approx(row[i]).margin(0.0005));
    for (int i = 2; i < 4; ++i) CHECK(spectra["web_" + site + "." + keys[i]] == Approx(row[i + 4]).margin(0.005));
    verify("Palembang, class " + site + ": SD1", spectra[site + ".sd1"], row[3], 0.001);
  }
}

TEST_CASE("A site's class comes from its borehole, and its accelerations from a grid", "[quick]") {
  const Project project;
  const std::string sni = "spectrum --code sni-1726-2019 --tl 20 ";
  const Json jakarta = printed(project, sni + "--ss 0.679 --s1 0.298 --risk-category II --borehole '" +
                                            (sourceFolder() / "cases/jakarta-basement/borehole.csv").string() + "'");
  CHECK(jakarta.text("site_class") + jakarta.text("design_category") == "SED");
  verify("Jakarta from its borehole: SDS", jakarta["sds"], 0.640, 0.001);

  project.write("hole.csv", "thickness;Vs (m/s);Remarks\n10;200;fill\n25;600;rock\n");
  project.write("grid.csv",
                "lon,lat,PGA,Ss,S1\n104.4,-2.6,0.1,0.2,0.2\n104.5,-2.6,0.1,0.3,0.2\n104.4,-2.5,0.1,0.4,0.3\n104.5,-2.5,"
                "0.1,0.9,0.3\n");
  const std::string place = "--borehole hole.csv --grid grid.csv --longitude 104.425 --latitude ";
  const Json site = printed(project, sni + place + "-2.55 --risk-category IV");
  CHECK(site["mean_vs"] == Approx(360));
  CHECK(site.text("site_class") + site.text("design_category") == "SCD");
  CHECK(site["ss"] == Approx(0.375));
  CHECK(site["importance_factor"] == 1.5);
  CHECK_THAT(complaint(project, sni + place + "-3"), Contains("outside the grid"));
  project.write("hole.csv", "bottom,N\n20,12\n");
  CHECK_THAT(complaint(project, sni + place + "-2.55"), Contains("top 30 m"));
}

TEST_CASE("The other codes, and two spectra side by side", "[quick]") {
  const Project project;
  const Json both = printed(
      project,
      "spectrum --code sni-1726-2019 --site-class SE --ss 1 --s1 0.4 --tl 20 --versus code=sni-1726-2012 -o plots");
  CHECK(both["ratios.sds"] == Approx(0.9 / 1.1));
  CHECK(both["versus.fv"] == Approx(2.4));
  CHECK_THAT(project.read("plots/spectrum.txt"), Catch::Matchers::StartsWith("0.00000 0.293333\n"));
  CHECK_THAT(printed(project, "spectrum --code eurocode-8 --site-class C --type 1 --ag 0.2 --periods 0,0.1,0.4,1.2,4")
                 .list("sa"),
             Catch::Matchers::Approx(std::vector{0.23, 0.4025, 0.575, 0.2875, 0.575 * 1.2 / 16}));
  CHECK_THAT(printed(project, "spectrum --code asce-7 --sds 1 --sd1 0.6 --tl 4 --periods 0.06,2,8").list("sa"),
             Catch::Matchers::Approx(std::vector{0.7, 0.3, 0.0375}));
  CHECK_THAT(complaint(project, "spectrum --code asce-7 --sds 1 --sd1 0.6 --tl 4 --ss 1"), Contains("--ss"));
}

TEST_CASE("The spectra of public records", "[B]") {
  if (!hasSharedData()) return;
  const Project project;
  const std::string record = "record '" + (sourceFolder() / "../shared/data/records/").string() + "'";
  const Json corralitos = printed(project, record + "RSN753_LOMAP_CLS000.AT2 --periods 0.2,0.5,1,2");
  const Json elCentro = printed(project, record + "elcentro_chopra.csv --periods 0.5,1,2 --damping 0.02");
  CHECK(corralitos["points"] == 7997);
  for (int i = 0; i < 4; ++i) {
    verify(fmt::format("Corralitos: PSA at {} s", corralitos.list("periods")[i]), corralitos.list("psa")[i],
           std::array{1.0245, 1.4414, 0.3957, 0.1719}.at(i), 0.01);
    if (i < 3)
      verify(fmt::format("El Centro, 2%: displacement at {} s", elCentro.list("periods")[i]), elCentro.list("sd")[i],
             std::array{0.0679, 0.1516, 0.1897}.at(i), 0.005);
  }
  CHECK(printed(project, record + "NIS090.AT2")["pga"] == Approx(0.50275).epsilon(1e-5));

  Names periods;
  std::vector<double> reference;
  for (const std::string& line : split(sharedFile("records/eqsig_motion_spectrum.csv"), '\n')) {
    const Names cells = split(trim(line), ',');
    if (!parseNumber(cells[0])) continue;
    periods.push_back(cells[0]);
    reference.push_back(std::stod(cells[1]));
  }
  // Below twenty steps a spectrum depends on how the record runs between its samples, and this reference differs there.
  const std::string eqsig =
      record + "eqsig_motion_single_column.txt --dt 0.01 --unit m/s2 --periods " + join(periods, ",");
  const std::vector<double> psa = printed(project, eqsig).list("psa");
  for (std::size_t i = 0; std::stod(periods[i]) < 9.5; ++i) {
    INFO(periods[i]);
    if (std::stod(periods[i]) >= 0.2) CHECK(psa[i] == Approx(reference[i]).epsilon(0.01));
  }
}

TEST_CASE("A steady sine has its closed-form measures in every form of file") {
  const Project project;
  const auto text = [](const char* line, double factor) {
    std::string lines;
    for (int i = 0; i <= 1000; ++i)
      lines += fmt::format(fmt::runtime(line), 0.01 * i, factor * std::sin(0.02 * M_PI * i));
    return lines;
  };
  const std::string peer = "PEER\nSine\nACCELERATION TIME SERIES IN UNITS OF G\n";
  for (const auto& [content, options] : std::vector<std::pair<std::string, std::string>>{
           {peer + "NPTS= 1001, DT= .0100 SEC\n" + text("{1: .6E}", 0.2), ""},
           {peer + "1001 0.01 NPTS, DT\n" + text(" {1:.6E}\r\n", 0.2), ""},
           {"Sine\n\nt (s);a (cm/s2)\n" + replaced(text("{:.2f};{:.5f}\n", 196.2), ".", ","), ""},
           {replaced(text("{:.2f}  {:.6f}\n", 0.2), ".", ","), "--unit g"},
           {replaced(text("{1:.6f}\n", 1.962), ".", ","), "--unit m/s2 --dt 0.01"}}) {
    project.write("a record", content);
    const Json sine = printed(project, "record 'a record' " + options);
    CHECK(sine["pga"] == Approx(0.2));
    CHECK(sine["arias_intensity"] == Approx(M_PI * 9.81 / 2 * 0.02 * 10));
    CHECK(sine["significant_duration"] == Approx(9).margin(0.02));
  }
  // Without its offset, this moves the ground by 2 a / omega^2 and leaves it at rest.
  writeRecord(project, 0.01, 10, [](double time) { return 0.2 * std::cos(2 * M_PI * time) + 0.001 + 0.0002 * time; });
  REQUIRE(project.kingpost("record record.csv --baseline -o fixed").code == 0);
  CHECK(printed(project, "record record.csv")["pgd"] > 0.8);
  CHECK(printed(project, "record fixed/record.csv")["pgd"] < 2 * 1.962 / (4 * M_PI * M_PI));

  for (const auto& [content, says] : std::vector<std::pair<std::string, std::string>>{
           {peer + "NPTS= 5, DT= .01\n1 2 3\n", "says 5 points, but the file has 3"},
           {peer + "NPTS= 3, DT= .01\n1 2,5\n", ":5"},
           {"PEER\n\nVELOCITY TIME SERIES IN UNITS OF CM/S\nNPTS= 2, DT= .01\n1 2\n", "velocity"},
           {"time,acc (g)\n0,0\n0.01,0.1\n0.02,0.1\n0.04,0\n0.05,0\n", ":5: the step is uneven"},
           {"time,acc (furlongs)\n0,0\n0.01,0.1\n", "furlongs"},
           {"0.0,0.0\n0.01,0.1\n", "does not state its unit"},
           {"acc (g)\n0.0\n0.1\n", "--dt"}}) {
    project.write("bad", content);
    CHECK_THAT(complaint(project, "record bad"), Contains(says));
  }
}

TEST_CASE("Synthetic and matched records fit their spectrum, and a seed repeats") {
  const Project project;
  REQUIRE(project.kingpost("spectrum --code asce-7 --sds 1 --sd1 0.6 --tl 8 -o stiff").code == 0);
  REQUIRE(project.kingpost("spectrum --code asce-7 --sds 0.5 --sd1 0.5 --tl 8 -o soft").code == 0);
  const std::string made = "record --synthetic stiff/spectrum.txt --seed ";
  const Json first = printed(project, made + "1 -o made");
  CHECK(first["pga"] == printed(project, made + "1")["pga"]);
  CHECK(first["pga"] != printed(project, made + "2")["pga"]);
  CHECK_THAT(printed(project, "record made/record.csv --periods 0.2,0.5,1,3").list("psa"),
             Catch::Matchers::Approx(std::vector{1.0, 1.0, 0.6, 0.2}).epsilon(0.1));
  CHECK_THAT(printed(project, "record made/record.csv --match soft/spectrum.txt --periods 0.3,1,3").list("psa"),
             Catch::Matchers::Approx(std::vector{0.5, 0.5, 0.5 / 3}).epsilon(0.1));
  CHECK(printed(project, "record made/record.csv --scale-to soft/spectrum.txt --period-range 1,4")["factor"] ==
        Approx(0.5 / 0.6).epsilon(0.02));
}

}  // namespace kingpost::test
