#include "mesh/msh_groups.hpp"

#include <charconv>
#include <cstring>
#include <functional>
#include <map>
#include <set>
#include <sstream>

#include "base/disjoint_sets.hpp"
#include "base/sorted.hpp"
#include "mesh/gmsh_types.hpp"

namespace kingpost {
namespace {

struct ListedElement {
  int dimension = 0;
  std::size_t tag = 0;
  int group = 0;
  int entity = 0;
  std::vector<int> nodes;
};

/// Goes through the elements of a file of format 2 that Gmsh has accepted.
class ElementList {
 public:
  explicit ElementList(const std::string& content) : content_(content) {
    const auto format = content.find("$MeshFormat") + 11;
    std::istringstream words(content.substr(format, 50));
    int size = 0;
    words >> version_ >> isBinary_ >> size;
    if (!isBinary_ || !words) return;
    // The number one follows, in the byte order of the machine that wrote it.
    at_ = std::min(content.find('\n', format + words.tellg()), content.size()) + 1;
    isSwapped_ = next() != 1;
  }

  bool hasOwnTags() const { return version_ >= 2 && version_ < 3; }

  void forEach(const std::function<void(const ListedElement&)>& visit) {
    constexpr std::string_view opening = "\n$Elements";
    for (at_ = content_.find(opening); at_ < content_.size(); at_ = content_.find(opening, at_)) {
      at_ += opening.size();
      int left = nextWritten();
      at_ = std::min(content_.find('\n', at_), content_.size()) + 1;
      while (left > 0 && at_ < content_.size()) {
        // Text has the tag first. Binary has one type for a run of elements.
        const int tag = isBinary_ ? 0 : next();
        const auto shape = shapeOfGmshType(next());
        const int run = isBinary_ ? next() : 1;
        const int labels = next();
        if (!shape || run < 1) return;
        for (int i = 0; i < run && at_ < content_.size(); ++i) visit(element(*shape, isBinary_ ? next() : tag, labels));
        left -= run;
      }
    }
  }

 private:
  ListedElement element(const GmshShape& shape, int tag, int labels) {
    ListedElement listed{topology(shape.type).dimension, static_cast<std::size_t>(tag), 0, 0,
                         std::vector<int>(shape.listedNodes)};
    for (int i = 0; i < labels && at_ < content_.size(); ++i) {
      const int label = next();
      if (i == 0) listed.group = label;
      if (i == 1) listed.entity = label;
    }
    for (int& node : listed.nodes) node = next();
    return listed;
  }

  int nextWritten() {
    at_ = std::min(content_.find_first_not_of(" \t\r\n+", at_), content_.size());
    int number = 0;
    const auto [end, error] = std::from_chars(content_.data() + at_, content_.data() + content_.size(), number);
    at_ = error == std::errc() ? end - content_.data() : content_.size();
    return number;
  }

  int next() {
    if (!isBinary_) return nextWritten();
    std::array<char, sizeof(int)> bytes = {};
    if (at_ < content_.size()) content_.copy(bytes.data(), bytes.size(), at_);
    at_ += bytes.size();
    if (isSwapped_) std::reverse(bytes.begin(), bytes.end());
    int number = 0;
    std::memcpy(&number, bytes.data(), sizeof number);
    return number;
  }

  const std::string& content_;
  std::size_t at_ = 0;
  double version_ = 0;
  bool isBinary_ = false;
  bool isSwapped_ = false;
};

void keepOwnGroups(Mesh& mesh, ElementList& list) {
  std::map<std::pair<int, int>, std::set<int>> groupsOfEntity;
  list.forEach([&](const ListedElement& e) { groupsOfEntity[{e.dimension, e.entity}].insert(e.group); });
  std::set<int> mixedDimensions;
  for (const auto& [entity, groups] : groupsOfEntity) {
    if (groups.size() > 1) mixedDimensions.insert(entity.first);
  }
  if (mixedDimensions.empty()) return;
  // An element in several groups is listed once for each, and the mesh has only one of its tags.
  std::map<std::pair<int, std::vector<int>>, std::set<int>> groupsOfNodes;
  std::multimap<std::pair<int, std::size_t>, const std::set<int>*> groupsOfTag;
  list.forEach([&](const ListedElement& e) {
    if (!mixedDimensions.contains(e.dimension)) return;
    std::set<int>& groups = groupsOfNodes[{e.dimension, sortedSet(e.nodes)}];
    groups.insert(e.group);
    groupsOfTag.insert({{e.dimension, e.tag}, &groups});
  });
  for (Group& group : mesh.groups) {
    std::erase_if(group.cells, [&](int c) {
      const auto [first, last] = groupsOfTag.equal_range({group.dimension, mesh.cells[c].tag});
      return first != last && std::none_of(first, last, [&](const auto& listed) {
               return listed.second->contains(group.number) || listed.second->contains(-group.number);
             });
    });
  }
}

/// Whether two lines that meet at this node turn by more than 25 degrees. A ring of 16 elements turns by less.
bool turnsSharply(const Mesh& mesh, const std::vector<int>& lines, int node) {
  const auto away = [&](int c) {
    const std::vector<int>& nodes = mesh.cells[c].nodes;
    return (mesh.points[nodes[nodes[0] == node ? 1 : 0]] - mesh.points[node]).normalized().eval();
  };
  return lines.size() == 2 && -away(lines[0]).dot(away(lines[1])) < std::cos(25 * degree);
}

}  // namespace

void partCurves(Mesh& mesh, bool endsAtJoints) {
  std::map<int, std::set<int>> groupsOf;
  for (const Group& group : mesh.groups) {
    if (group.dimension != 1) continue;
    for (const int c : group.cells) groupsOf[c].insert(group.number);
  }
  std::map<std::pair<int, int>, std::vector<int>> meeting;
  std::map<int, int> linesAtNode;
  int lastEntity = 0;
  for (const auto& [c, groups] : groupsOf) {
    for (const int end : {0, 1}) {
      meeting[{mesh.cells[c].entity, mesh.cells[c].nodes[end]}].push_back(c);
      ++linesAtNode[mesh.cells[c].nodes[end]];
    }
  }
  for (const Cell& cell : mesh.cells) lastEntity = std::max(lastEntity, cell.entity);
  const auto along = [&](int c) {
    return (mesh.points[mesh.cells[c].nodes[1]] - mesh.points[mesh.cells[c].nodes[0]]).normalized().eval();
  };
  DisjointSets curves(sizeOf(mesh.cells));
  for (const auto& [place, lines] : meeting) {
    if (endsAtJoints && (linesAtNode[place.second] > 2 || turnsSharply(mesh, lines, place.second))) continue;
    std::map<int, int> firstOfGroup;
    for (const int c : lines) {
      for (const int group : groupsOf[c]) curves.unite(c, firstOfGroup.try_emplace(group, c).first->second);
    }
    if (place.first != 0 && lines.size() == 2 && std::abs(along(lines[0]).dot(along(lines[1]))) > 0.9999)
      curves.unite(lines[0], lines[1]);
  }
  std::set<int> taken;
  for (const auto& [c, groups] : groupsOf) {
    int& entity = mesh.cells[c].entity;
    if (curves.find(c) != c) {
      entity = mesh.cells[curves.find(c)].entity;
    } else if (!taken.insert(entity).second) {
      entity = ++lastEntity;
    }
  }
}

void restoreGroups(Mesh& mesh, const std::string& content) {
  ElementList list(content);
  if (!list.hasOwnTags()) return;
  keepOwnGroups(mesh, list);
  partCurves(mesh);
}

}  // namespace kingpost
