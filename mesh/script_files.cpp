#include "mesh/script_files.hpp"

#include "base/text_file.hpp"

#include "base/text.hpp"

namespace kingpost {
namespace {

namespace fs = std::filesystem;

void collect(const Path& file, const std::string& where, std::set<Path>& found) {
  if (!found.insert(fs::weakly_canonical(file)).second || !isMeshScript(file)) return;
  for (const std::string& word : split(readTextFile(file, where), '"')) {
    std::error_code unusable;
    const Path named = file.parent_path() / word;
    if (fs::is_regular_file(named, unusable)) collect(named, where, found);
  }
}

/// Makes each folder down to `folder` a real one below `mirror`, filled with links to the original's entries.
void mirrorFolder(const Path& folder, const Path& mirror) {
  Path original;
  for (const Path& component : folder) {
    original /= component;
    const Path copy = mirror / original.relative_path();
    if (fs::is_symlink(copy)) fs::remove(copy);
    if (!fs::create_directories(copy)) continue;
    for (const auto& entry : fs::directory_iterator(original, fs::directory_options::skip_permission_denied))
      fs::create_symlink(entry.path(), copy / entry.path().filename());
  }
}

}  // namespace

bool isMeshScript(const Path& path) { return lowerCase(path.extension().string()) == ".geo"; }

std::set<Path> filesOfMesh(const Path& file, const std::string& where) {
  std::set<Path> found;
  collect(file, where, found);
  return found;
}

Path mendedScript(const Path& script, const Path& scratch, const std::string& where) {
  const Path mirror = scratch / "mirror";
  for (const Path& file : filesOfMesh(script, where)) {
    if (!isMeshScript(file)) continue;
    const std::string content = readTextFile(file, where);
    if (content.ends_with('\n') && content == readFile(file, where)) continue;
    mirrorFolder(file.parent_path(), mirror);
    fs::remove(mirror / file.relative_path());
    writeFile(mirror / file.relative_path(), content + "\n");
  }
  return fs::exists(mirror) ? mirror / fs::weakly_canonical(script).relative_path() : fs::absolute(script);
}

}  // namespace kingpost
