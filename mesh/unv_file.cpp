#include "mesh/unv_file.hpp"

#include <algorithm>
#include <set>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "mesh/numbered_mesh.hpp"

namespace kingpost {
namespace {

/// Rods, beams and pipes, which have a line about their sections before their nodes.
bool isUnvLine(int descriptor) { return std::set{11, 21, 22, 23, 24, 31, 32}.contains(descriptor); }

/// The format goes round each face, and takes the middle nodes as it meets them.
const NodeOrder* unvOrder(int descriptor, int nodes) {
  using enum CellType;
  static const std::map<int, NodeOrder> lines = {{2, {Line2, "0 1"}}, {3, {Line2, "0 01 1"}}};
  // The tens tell plane stress, plates, shells and so on, and the units tell the shape.
  static const std::map<int, NodeOrder> surfaces = {{1, {Tri3, "0 1 2"}},
                                                    {2, {Tri3, "0 01 1 12 2 20"}},
                                                    {4, {Quad4, "0 1 2 3"}},
                                                    {5, {Quad4, "0 01 1 12 2 23 3 30"}}};
  static const std::map<int, NodeOrder> solids = {
      {111, {Tet4, "0 1 2 3"}},         {118, {Tet4, "0 01 1 12 2 20 03 13 23 3"}},
      {112, {Prism6, "0 1 2 3 4 5"}},   {113, {Prism6, "0 01 1 12 2 20 03 14 25 3 34 4 45 5 53"}},
      {115, {Hex8, "0 1 2 3 4 5 6 7"}}, {116, {Hex8, "0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74"}}};
  const auto in = [](const std::map<int, NodeOrder>& orders, int key) {
    return orders.contains(key) ? &orders.at(key) : nullptr;
  };
  if (isUnvLine(descriptor)) return in(lines, nodes);
  // Membranes have their shapes in another order.
  if (descriptor / 10 == 7) return in(surfaces, nodes == 3 ? 1 : (nodes == 6 ? 2 : (nodes == 4 ? 4 : 5)));
  return std::set{4, 5, 6, 9}.contains(descriptor / 10) ? in(surfaces, descriptor % 10) : in(solids, descriptor);
}

/// The file is a series of numbered datasets, each between two lines that hold -1.
class UnvReader {
 public:
  UnvReader(const std::string& text, const MeshFile& file, const std::string& where)
      : lines_(split(text, '\n')), file_(file), where_(where), numbered_(where) {}

  Mesh read() {
    bool hasNodes = false;
    while (hasMore()) {
      if (!isAtMark()) reject(here(), "expected -1, which starts a dataset of a universal file");
      ++next_;
      const int dataset = integers(1)[0];
      hasNodes = hasNodes || dataset == 2411;
      if (dataset == 164) readUnits();
      while (hasMore() && !isAtMark()) readEntry(dataset);
      if (!hasMore()) reject(where_, "the file ends within dataset {}; it may have been cut short", dataset);
      ++next_;
    }
    if (!hasNodes) reject(where_, "it has no nodes in a dataset 2411; export it as a current universal file");
    return numbered_.finish(file_.order);
  }

 private:
  std::string here() const { return fmt::format("{}:{}", where_, next_ + 1); }
  bool isAtMark() const { return lines_[next_].find("-1") < 5 && trim(lines_[next_]) == "-1"; }

  bool hasMore() {
    while (next_ < lines_.size() && lines_[next_].find_first_not_of(" \t") == std::string::npos) ++next_;
    return next_ < lines_.size();
  }

  /// From as many whole lines as it takes.
  std::vector<double> numbers(std::size_t count, bool areWhole = false) {
    std::vector<double> found;
    for (; found.size() < count; ++next_) {
      if (!hasMore()) reject(where_, "the file ends within a dataset; it may have been cut short");
      if (isAtMark()) reject(here(), "the dataset ends where more numbers were expected");
      std::string line = lowerCase(lines_[next_]);
      std::replace(line.begin(), line.end(), 'd', 'e');
      std::replace(line.begin(), line.end(), '\t', ' ');
      for (const std::string& word : split(line, ' ')) {
        if (word.empty()) continue;
        const auto number = parseNumber(word);
        if (!number || (areWhole && (*number != std::round(*number) || std::abs(*number) > 1e9)))
          reject(here(), "expected {}, not '{}'", areWhole ? "a whole number" : "a number", word.substr(0, 40));
        found.push_back(*number);
      }
      if (found.size() > count) reject(here(), "this line has more numbers than its dataset allows");
    }
    return found;
  }

  std::vector<int> integers(std::size_t count) {
    const std::vector<double> found = numbers(count, true);
    return {found.begin(), found.end()};
  }

  void readEntry(int dataset) {
    if (dataset == 2411) {
      const int label = integers(4)[0];
      numbered_.addNode(label, Vec3(numbers(3).data()));
    } else if (dataset == 2412) {
      readElement();
    } else if (std::set{2435, 2452, 2467, 2477}.contains(dataset)) {
      readGroup(4);
    } else if (std::set{2417, 2429, 2430, 2432}.contains(dataset)) {
      readGroup(2);
    } else {
      ++next_;
    }
  }

  /// The first factor is the number of the file's units of length in a metre.
  void readUnits() {
    ++next_;
    numbered_.requireUnit(1 / numbers(3)[0], file_.unit);
  }

  void readElement() {
    const std::string where = here();
    const std::vector<int> head = integers(6);
    const NodeOrder* order = unvOrder(head[1], head[5]);
    if (order != nullptr && sizeOf(order->places) < head[5])
      reject(
          where,
          "element {} has {} nodes, which the format does not allow; in Gmsh, save with Mesh.SecondOrderIncomplete = 1",
          head[0], head[5]);
    if (order == nullptr || sizeOf(order->places) != head[5])
      reject(where,
             "element {} has the type {} with {} nodes; Kingpost reads linear and quadratic beams, shells, tetrahedra, "
             "wedges and bricks",
             head[0], head[1], head[5]);
    if (isUnvLine(head[1])) integers(3);
    const std::vector<int> nodes = integers(head[5]);
    numbered_.addElement(head[0], *order, {nodes.begin(), nodes.end()}, head[2]);
  }

  void readGroup(std::size_t numbersOfMember) {
    constexpr int nodeKind = 7;
    constexpr int elementKind = 8;
    const std::vector<int> head = integers(8);
    if (next_ == lines_.size() || head[7] < 0) reject(here(), "expected the name and the members of a group");
    const std::string name = trim(lines_[next_++]);
    const std::vector<int> members = integers(numbersOfMember * head[7]);
    std::map<int, std::vector<NumberedMesh::Number>> ofKind;
    for (std::size_t i = 0; i < members.size(); i += numbersOfMember) ofKind[members[i]].push_back(members[i + 1]);
    numbered_.addGroup(name.empty() ? std::to_string(head[0]) : name, std::nullopt, ofKind[elementKind],
                       ofKind[nodeKind]);
  }

  Names lines_;
  std::size_t next_ = 0;
  const MeshFile& file_;
  const std::string& where_;
  NumberedMesh numbered_;
};

}  // namespace

Mesh parseUnv(const std::string& text, const MeshFile& file, const std::string& where) {
  return UnvReader(text, file, where).read();
}

}  // namespace kingpost
