// libFuzzer's entry to each parser of ours. KINGPOST_FUZZ names the target; scripts/fuzz builds and runs them.
// Bad input must end in an InputError, and anything else is a finding.
#include <cstdlib>
#include <map>

#include "base/input/field.hpp"
#include "base/text_file.hpp"
#include "io/case/sweep.hpp"
#include "io/input/ags_file.hpp"
#include "io/input/record_file.hpp"
#include "io/input/spectrum_file.hpp"
#include "io/input/table_file.hpp"
#include "mesh/med_file.hpp"
#include "mesh/msh_text.hpp"
#include "mesh/nastran_file.hpp"
#include "mesh/unv_file.hpp"

namespace kingpost {
namespace {

void fuzzTable(const std::string& bytes) {
  const std::string text = decodeText(bytes).value_or("");
  const Value rows = parseTable(
      text, bytes.size() % 2 == 0 ? TableColumns{{"name", "bottom", "E", "nu"}} : TableColumns{{"period", "sa"}, true},
      "table");
  for (const Field& row : Field(rows).items()) {
    for (const Field& cell : row.entries()) parseAnyQuantity(cell.value().text);
  }
  Reporter quiet;
  parseSpectrum(text, 9.81, "spectrum", quiet);
}

void fuzzRecord(const std::string& bytes) {
  Reporter quiet;
  parseRecord(decodeText(bytes).value_or(""),
              bytes.size() % 2 == 0
                  ? RecordHints()
                  : RecordHints{0.01, "g", 9.81, bytes.size() % 4 == 1 ? std::optional(2) : std::nullopt},
              "record", quiet);
}

/// A first line that starts with "#set " is a --set.
void fuzzCase(const std::string& bytes) {
  static const TemporaryFolder folder;
  writeFile(folder.path() / "case.toml", bytes);
  const CaseFile file(folder.path() / "case.toml",
                      bytes.starts_with("#set ") ? Names{split(bytes.substr(5), '\n')[0]} : Names());
  Reporter quiet;
  const Case job = file.read(quiet);
  if (file.root().find("sweep") != nullptr) readSweep(file, job);
}

void fuzzAgs(const std::string& bytes) { parseAgs(decodeText(bytes).value_or(""), "site.ags"); }

void fuzzMesh(const std::string& bytes) { checkedMsh(bytes, "mesh"); }

MeshFile orderedBy(const std::string& bytes) {
  return {.order = bytes.size() % 3 == 0 ? std::nullopt : std::optional<int>(bytes.size() % 3)};
}

void fuzzUnv(const std::string& bytes) { parseUnv(decodeText(bytes).value_or(""), orderedBy(bytes), "mesh.unv"); }

void fuzzNastran(const std::string& bytes) {
  parseNastran(decodeText(bytes).value_or(""), orderedBy(bytes), "mesh.bdf");
}

/// The library reads in a child process, so this shows only that no file gets past it to harm the program.
void fuzzMed(const std::string& bytes) {
  static const TemporaryFolder folder;
  writeFile(folder.path() / "mesh.med", bytes);
  readMed({"mesh", folder.path() / "mesh.med"}, "mesh.med");
}

}  // namespace
}  // namespace kingpost

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace kingpost;
  static const auto target =
      std::map<std::string, void (*)(const std::string&)>{
          {"table", fuzzTable}, {"record", fuzzRecord}, {"ags", fuzzAgs}, {"case", fuzzCase},
          {"unv", fuzzUnv},     {"bdf", fuzzNastran},   {"med", fuzzMed}, {"mesh", fuzzMesh}}
          .at(std::getenv("KINGPOST_FUZZ"));
  try {
    target(std::string(data, size));
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
