#pragma once

#include <chrono>

#include "base/reporter.hpp"
#include "io/output/results_folder.hpp"
#include "solver/analysis/journal.hpp"

namespace kingpost {

/// The checkpoints in a results folder. They are named by the case's fingerprint, so only the same case finds them.
class Checkpoints {
 public:
  /// Removes those of other cases.
  Checkpoints(const Path& results, std::string fingerprint);

  bool exist() const { return exist_; }
  Path file(const std::string& name) const;
  void clear() const { remove(true); }

 private:
  /// Returns whether any are left.
  bool remove(bool ownToo) const;

  Path folder_;
  std::string fingerprint_;
  bool exist_;
};

/// Streams one analysis's history, frames and checkpoints to a results folder.
class RunJournal final : public Journal {
 public:
  /// `storeFileList` is called as files are added, so that a later run knows them as ours.
  RunJournal(std::string analysis, ResultsFolder& folder, const Checkpoints& checkpoints, double interval,
             Reporter& reporter, std::function<void()> storeFileList);

  void addRows(const Table& rows, Index firstRow) override;
  void addFrame(const std::vector<double>& times, const Model& model, const std::vector<Stations>& stations,
                const Response& response) override;
  bool isDue() const override;
  void save(int checkpoint, const Description& state) override;
  bool restore(int checkpoint, const Description& state) override;
  /// Gives the history its own name.
  void finish();

 private:
  Path historyFile() const { return checkpoints_.file(analysis_ + ".history"); }
  Path checkpointFile(int checkpoint) const { return checkpoints_.file(analysis_ + "." + std::to_string(checkpoint)); }

  std::string analysis_;
  ResultsFolder& folder_;
  const Checkpoints& checkpoints_;
  double interval_;
  Reporter& reporter_;
  std::function<void()> storeFileList_;
  std::chrono::steady_clock::time_point saved_ = std::chrono::steady_clock::now();
  bool hasRows_ = false;
  bool isBroken_ = false;
};

}  // namespace kingpost
