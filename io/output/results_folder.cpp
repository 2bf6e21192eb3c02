#include "io/output/results_folder.hpp"

#include "base/errors.hpp"
#include "io/output/results_json.hpp"

namespace kingpost {

void makeOutputFolder(const Path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error == std::errc::not_a_directory || error == std::errc::file_exists) {
    reject(folder.string(), "a file is in the way of this folder");
  }
  if (error) throw WriteError(fmt::format("cannot make the folder '{}': {}", folder.string(), error.message()));
}

ResultsFolder::ResultsFolder(Path folder, bool resumes) : folder_(std::move(folder)) {
  makeOutputFolder(folder_);
  const Path earlier = folder_ / "results.json";
  if (!std::filesystem::is_regular_file(earlier)) return;
  const std::string content = readFile(earlier, "the earlier results");
  if (!content.empty() && content.find("\"input_hash\"") == std::string::npos)
    reject(earlier.string(), "this file is not Kingpost's, and is left as it is; choose another folder with -o");
  for (const std::string& name : ResultsJson(content).files()) {
    if (Path(name).filename() != name || !std::filesystem::is_regular_file(folder_ / name)) continue;
    if (resumes) {
      files_.push_back(name);
    } else {
      std::filesystem::remove(folder_ / name);
    }
  }
}

void ResultsFolder::take(const Path& file, const std::string& name) {
  std::filesystem::rename(file, folder_ / name);
  if (!contains(files_, name)) files_.push_back(name);
}

void ResultsFolder::write(const std::string& name, std::string_view content) {
  writeFile(folder_ / name, content);
  if (!contains(files_, name)) files_.push_back(name);
}

void ResultsFolder::writeResults(std::string_view content) const { writeFile(folder_ / "results.json", content); }

}  // namespace kingpost
