#include <fstream>

#include "tests/support/misses.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

bool checkRow(const std::string& table, const std::string& problem, const std::string& mesh, double value,
              double reference, double tolerance) {
  const double error = (value - reference) / reference;
  const bool isMet = std::abs(error) <= tolerance;
  INFO(problem << ", " << mesh << ": " << value << " against " << reference);
  if (const std::optional<double> percent = knownMiss(problem, mesh)) {
    INFO("This is a known miss. If it has improved, correct tests/support/misses.cpp.");
    // A mesh that is named by its size is unstructured, and differs between the versions of Gmsh.
    CHECK(100 * error == Approx(*percent).margin(mesh.ends_with(" m") ? 1 : 0.05));
    CHECK(!isMet);
  } else {
    CHECK(std::abs(error) <= tolerance);
  }
  if (const char* folder = std::getenv("KINGPOST_VERIFICATION_TABLES")) {
    std::ofstream(Path(folder) / table, std::ios::app)
        << fmt::format("| {} | {} | {:.6g} | {:.6g} | {:+.2f}%{} | {:.2g}% |\n", problem, mesh, reference, value,
                       std::abs(error) < 5e-5 ? 0 : 100 * error, isMet ? "" : " **miss**", 100 * tolerance);
  }
  return isMet;
}

}  // namespace

bool verify(const std::string& problem, const std::string& mesh, double value, double reference, double tolerance) {
  return checkRow("Outside references", problem, mesh, value, reference, tolerance);
}

void verify(const std::string& problem, double value, double reference, double tolerance) {
  verify(problem, "", value, reference, tolerance);
}

void verifyIdentity(const std::string& problem, const std::string& mesh, double value, double reference,
                    double tolerance) {
  checkRow("Identities", problem, mesh, value, reference, tolerance);
}

void compareRuns(const std::string& problem, const std::string& mesh, double value, double other, double tolerance) {
  checkRow("Comparisons with ourselves", problem, mesh, value, other, tolerance);
}

}  // namespace kingpost::test
