#pragma once

#include <fmt/core.h>

#include <memory>
#include <vector>

#include "base/files.hpp"
#include "base/text.hpp"
#include "tests/support/catch.hpp"

// Runs the built program as a user does.
namespace kingpost::test {

/// A place in a JSON file. Paths are dotted keys and positions in lists.
class Json {
 public:
  explicit Json(const std::string& text);

  Json at(const std::string& path) const;
  bool has(const std::string& path) const;
  double operator[](const std::string& path) const;
  std::string text(const std::string& path) const;
  std::vector<double> list(const std::string& path) const;
  int size(const std::string& path) const;

 private:
  struct Node;
  Json() = default;
  std::shared_ptr<const Node> node_;
};

struct Outcome {
  int code;
  std::string out;
  std::string err;
};

/// A temporary folder with a case in it.
class Project {
 public:
  Project() = default;
  /// `mesh` is a script or the text of a .msh. `body` follows the line that names it in [mesh].
  Project(const std::string& mesh, const std::string& body);

  Path path(const std::string& name = {}) const { return folder_.path() / name; }
  void write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;
  Json json(const std::string& name = "out/results.json") const { return Json(read(name)); }

  /// Runs a shell command in the folder, with the program on the search path.
  Outcome shell(const std::string& command) const;
  Outcome kingpost(const std::string& arguments) const { return shell("kingpost " + arguments); }
  /// Runs case.toml into out/. Each of `settings` is PATH=VALUE.
  Outcome run(const Names& settings = {}) const;
  /// The same, which must succeed. Returns the analyses of its results.
  Json solve(const Names& settings = {}) const;
  /// The same, which must end with this exit code. Returns what it says.
  std::string refusal(int code, const Names& settings = {}) const;

 private:
  TemporaryFolder folder_;
};

Path sourceFolder();

/// Whether ../shared/data is there. If not, the calling test is reported as skipped.
bool hasSharedData();
std::string sharedFile(const std::string& name);

// Each of these checks a value to a relative tolerance, and offers it as a row of a table in docs/verification.md.

/// Against a closed form, a publication or another program. A row that is listed in misses.cpp is held to its known
/// error instead. Returns whether the value is within the tolerance.
bool verify(const std::string& problem, const std::string& mesh, double value, double reference, double tolerance);
/// The same, for a problem without a mesh.
void verify(const std::string& problem, double value, double reference, double tolerance);
/// Against what statics or symmetry demands of any mesh, or an input that must come back.
void verifyIdentity(const std::string& problem, const std::string& mesh, double value, double reference,
                    double tolerance);
/// Against another result of Kingpost.
void compareRuns(const std::string& problem, const std::string& mesh, double value, double other, double tolerance);

/// The text with every `from` replaced. There must be one.
std::string replaced(std::string text, const std::string& from, const std::string& to);

}  // namespace kingpost::test
