#pragma once

#include "base/files.hpp"
#include "base/text.hpp"

namespace kingpost {

/// Makes a folder for output. Throws an InputError if the path is taken by a file.
void makeOutputFolder(const Path& folder);

/// Where one run writes.
class ResultsFolder {
 public:
  /// Removes the files that an earlier run's results.json lists, and nothing else.
  /// A run that resumes keeps them as its own.
  ResultsFolder(Path folder, bool resumes);

  const Path& path() const { return folder_; }
  /// Moves a finished file in.
  void take(const Path& file, const std::string& name);

  void write(const std::string& name, std::string_view content);
  void writeResults(std::string_view content) const;
  const Names& files() const { return files_; }

 private:
  Path folder_;
  Names files_;
};

}  // namespace kingpost
