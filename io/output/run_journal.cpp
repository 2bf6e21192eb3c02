#include "io/output/run_journal.hpp"

#include <fstream>

#include "base/errors.hpp"
#include "io/output/tables.hpp"
#include "io/output/vtu.hpp"

namespace kingpost {
namespace {

/// The first line of a checkpoint, with its format and a hash of the rest.
std::string headerOf(std::string_view state) { return "kingpost checkpoint 1 " + Hash().add(state).hex() + "\n"; }

}  // namespace

Checkpoints::Checkpoints(const Path& results, std::string fingerprint)
    : folder_(results / "checkpoints"), fingerprint_(std::move(fingerprint)), exist_(remove(false)) {}

Path Checkpoints::file(const std::string& name) const { return folder_ / (fingerprint_ + "." + name + ".checkpoint"); }

bool Checkpoints::remove(bool ownToo) const {
  std::error_code absent;
  bool isAnyLeft = false;
  for (const Path& file : std::filesystem::directory_iterator(folder_, absent)) {
    const std::string name = file.filename();
    if (file.extension() != ".checkpoint" || name.find_first_not_of("0123456789abcdef") != fingerprint_.size())
      continue;
    const bool stays = !ownToo && name.starts_with(fingerprint_);
    if (!stays) std::filesystem::remove(file);
    isAnyLeft = isAnyLeft || stays;
  }
  if (!absent) std::filesystem::remove(folder_, absent);
  return isAnyLeft;
}

RunJournal::RunJournal(std::string analysis, ResultsFolder& folder, const Checkpoints& checkpoints, double interval,
                       Reporter& reporter, std::function<void()> storeFileList)
    : analysis_(std::move(analysis)),
      folder_(folder),
      checkpoints_(checkpoints),
      interval_(interval),
      reporter_(reporter),
      storeFileList_(std::move(storeFileList)) {}

void RunJournal::addRows(const Table& rows, Index firstRow) {
  const Path file = historyFile();
  if (!std::exchange(hasRows_, true)) {
    makeOutputFolder(file.parent_path());
    // The run that was cut short may have got beyond its last checkpoint.
    std::ifstream earlier(file);
    std::string line;
    Index lines = 0;
    std::uintmax_t bytes = 0;
    for (; firstRow > 0 && lines <= firstRow && std::getline(earlier, line); ++lines) bytes += line.size() + 1;
    if (firstRow > 0 && lines <= firstRow)
      throw WriteError(
          fmt::format("the history so far is missing; remove '{}' to start again", file.parent_path().string()));
    if (earlier.is_open()) std::filesystem::resize_file(file, bytes);
  }
  const std::string text = formatColumns(rows);
  appendToFile(file, std::string_view(text).substr(firstRow == 0 ? 0 : text.find('\n') + 1));
}

void RunJournal::addFrame(const std::vector<double>& times, const Model& model, const std::vector<Stations>& stations,
                          const Response& response) {
  Names frames;
  for (int i = 0; i < sizeOf(times); ++i) frames.push_back(fmt::format("{}.{:04}.vtu", analysis_, i));
  folder_.write(frames.back(), formatVtu(model, stations, response));
  folder_.write(analysis_ + ".pvd", formatPvd(frames, times));
  storeFileList_();
}

bool RunJournal::isDue() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - saved_).count() >= interval_;
}

void RunJournal::save(int checkpoint, const Description& state) {
  storeFileList_();
  Archive archive;
  state(archive);
  makeOutputFolder(checkpointFile(checkpoint).parent_path());
  writeFile(checkpointFile(checkpoint), headerOf(archive.bytes()) + archive.bytes());
  saved_ = std::chrono::steady_clock::now();
}

bool RunJournal::restore(int checkpoint, const Description& state) {
  const Path file = checkpointFile(checkpoint);
  if (isBroken_ || !std::filesystem::exists(file)) return false;
  std::string content = readFile(file, "a checkpoint");
  const std::string header = content.substr(0, content.find('\n') + 1);
  content.erase(0, header.size());
  isBroken_ = header != headerOf(content);
  if (isBroken_) {
    reporter_.warn(file.string() + ": this checkpoint is damaged, so its work is done again");
    return false;
  }
  reporter_.step("resumed from a checkpoint");
  Archive archive(std::move(content));
  state(archive);
  return true;
}

void RunJournal::finish() {
  if (std::filesystem::exists(historyFile())) folder_.take(historyFile(), analysis_ + ".history.csv");
}

}  // namespace kingpost
