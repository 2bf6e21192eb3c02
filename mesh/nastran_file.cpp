#include "mesh/nastran_file.hpp"

#include <algorithm>
#include <regex>

#include "base/errors.hpp"
#include "base/text_file.hpp"
#include "mesh/nastran_cards.hpp"
#include "mesh/numbered_mesh.hpp"

namespace kingpost {
namespace {

/// The corners come first. A card may go on with the middle nodes.
struct NastranShape {
  NastranShape(CellType type, const std::string& corners, const std::string& middles = {})
      : linear(type, corners), quadratic(type, trim(corners + " " + middles)) {}

  NodeOrder linear;
  NodeOrder quadratic;
};

const NastranShape* nastranShape(const std::string& card) {
  using enum CellType;
  static const NastranShape line(Line2, "0 1");
  static const NastranShape triangle(Tri3, "0 1 2");
  static const NastranShape quadrangle(Quad4, "0 1 2 3");
  static const NastranShape pyramid(Pyramid5, "0 1 2 3 4", "01 12 23 30 04 14 24 34");
  static const std::map<std::string, NastranShape> shapes = {
      {"CBAR", line},
      {"CBEAM", line},
      {"CROD", line},
      {"CTUBE", line},
      {"CTRIA3", triangle},
      {"CTRIAR", triangle},
      {"CTRIA6", {Tri3, "0 1 2", "01 12 20"}},
      {"CQUAD4", quadrangle},
      {"CQUADR", quadrangle},
      {"CQUAD8", {Quad4, "0 1 2 3", "01 12 23 30"}},
      {"CQUAD9", {Quad4, "0 1 2 3", "01 12 23 30"}},
      {"CQUAD", {Quad4, "0 1 2 3", "01 12 23 30"}},
      {"CTETRA", {Tet4, "0 1 2 3", "01 12 20 03 13 23"}},
      {"CPYRAM", pyramid},
      {"CPYRA", pyramid},
      {"CPENTA", {Prism6, "0 1 2 3 4 5", "01 12 20 03 14 25 34 45 53"}},
      {"CHEXA", {Hex8, "0 1 2 3 4 5 6 7", "01 12 23 30 04 15 26 37 45 56 67 74"}}};
  const auto found = shapes.find(card);
  return found == shapes.end() ? nullptr : &found->second;
}

/// The format has no names, so preprocessors keep them in comments: those of HyperMesh, Femap, ANSA and Patran.
void readPropertyNames(const NastranCard& card, std::map<int, std::string>& names) {
  static const std::array numbered = {std::regex(R"re(^HMNAME PROP +(\d{1,9}) *"([^"]+)")re"),
                                      std::regex(R"(^Femap.* Property (\d{1,9}) : (.+))"),
                                      std::regex(R"(^ANSA_NAME_COMMENT;(\d{1,9});P[A-Z]+;([^;]+))")};
  static const std::regex ofNextCard("^Elements and Element Properties for region : (.+)");
  for (const std::string& whole : card.comments) {
    const std::string comment = whole.substr(0, 200);
    std::smatch match;
    for (const std::regex& pattern : numbered) {
      if (std::regex_search(comment, match, pattern)) names[std::stoi(match.str(1))] = trim(match.str(2));
    }
    if (card.name.starts_with('P') && std::regex_search(comment, match, ofNextCard))
      names[card.integer(0)] = match.str(1);
  }
}

/// Without these the mesh would be another, so they cannot be passed over as loads and materials are.
void refuseUnread(const NastranCard& card) {
  if (card.name.starts_with("INCLUDE")) reject(card.where, "INCLUDE is not followed; export the mesh as one file");
  if (card.name.starts_with("BEGIN") || card.name.starts_with('='))
    reject(card.where, "superelements and repeated cards are not read; export a plain mesh");
  if (card.name.find(' ') != std::string::npos && (card.name.starts_with("GRID") || card.name.starts_with('C')))
    reject(card.where, "the fields of a card must be 8 or 16 columns wide, or be parted by commas");
  const auto startsWith = [&](const Names& starts) {
    return std::any_of(starts.begin(), starts.end(),
                       [&](const std::string& start) { return card.name.starts_with(start); });
  };
  // Elements start with C. The others are rigid links, equations, glue and contact.
  if (startsWith({"C", "RB", "RROD", "RSPLINE", "RTRPLT", "RJOINT", "RSSCON", "MPC", "GENEL", "BGSET", "BCTSET",
                  "BCTABL", "BCONECT"}) &&
      !startsWith({"CORD", "CEND", "CREEP"}))
    reject(card.where, "{} is not read; remove it from the file, and give what it stands for in the case", card.name);
}

class NastranReader {
 public:
  NastranReader(bool isFromGmsh, const std::string& where) : isFromGmsh_(isFromGmsh), numbered_(where) {}

  void take(const NastranCard& card) {
    readPropertyNames(card, names_);
    if ((card.name == "GRID" || card.name == "GRDSET") && card.has(1) && card.integer(1) != 0)
      reject(card.where, "these coordinates are in the local system {}; export them in the basic one", card.integer(1));
    if (card.name == "GRID") {
      numbered_.addNode(card.integer(0), {card.real(2), card.real(3), card.real(4)});
    } else if (const NastranShape* shape = nastranShape(card.name)) {
      addElement(card, *shape);
    } else {
      refuseUnread(card);
    }
  }

  Mesh finish(std::optional<int> order) {
    std::map<std::string, int> uses;
    for (const auto& entry : elementsOfProperty_) ++uses[names_[entry.first]];
    for (auto& [property, elements] : elementsOfProperty_) {
      // A name that several properties have, such as "Untitled", tells none of them.
      const std::string& name = names_[property];
      const bool isNamed = !name.empty() && uses[name] == 1 && !parseNumber(name);
      numbered_.addGroup(isNamed ? name : std::to_string(property), property, std::move(elements));
    }
    return numbered_.finish(order);
  }

 private:
  void addElement(const NastranCard& card, const NastranShape& shape) {
    static const NodeOrder curvedBar(CellType::Line2, "0 1 01");
    constexpr std::size_t firstNode = 2;
    const auto hasNode = [&](std::size_t i) { return card.has(firstNode + i) && card.fields[firstNode + i] != "0"; };
    const NodeOrder* order = &shape.linear;
    for (std::size_t i = shape.linear.places.size(); i < shape.quadratic.places.size(); ++i) {
      if (hasNode(i)) order = &shape.quadratic;
    }
    // Gmsh puts the middle node of a line where Nastran has the node that turns a bar's section.
    if (isFromGmsh_ && card.name == "CBAR" && hasNode(2) && card.fields[firstNode + 2].find('.') == std::string::npos)
      order = &curvedBar;
    const int element = card.integer(0);
    std::vector<NumberedMesh::Number> nodes;
    for (std::size_t i = 0; i < order->places.size(); ++i) {
      if (!hasNode(i)) reject(card.where, "element {} lacks its node {} of {}", element, i + 1, order->places.size());
      nodes.push_back(card.integer(firstNode + i));
    }
    const int property = card.has(1) ? card.integer(1) : element;
    // A rod is pinned at both its ends, so each is a curve of its own.
    const bool isRod = card.name == "CROD" || card.name == "CTUBE";
    if (isRod && card.has(4)) reject(card.where, "this card holds a second rod; give each rod a card of its own");
    numbered_.addElement(element, *order, nodes, isRod ? -element : property);
    elementsOfProperty_[property].push_back(element);
  }

  bool isFromGmsh_;
  NumberedMesh numbered_;
  std::map<int, std::string> names_;
  std::map<int, std::vector<NumberedMesh::Number>> elementsOfProperty_;
};

bool isWrittenByGmsh(const std::vector<NastranCard>& cards) { return contains(cards[0].comments, "Created by Gmsh"); }

/// Whether it turns, releases or offsets a beam, or offsets a plate.
bool placesSection(const NastranCard& card) {
  static const std::map<std::string, std::pair<std::size_t, std::size_t>> fields = {
      {"CBAR", {4, 16}},  {"CBEAM", {4, 16}},  {"CTRIA3", {6, 7}},
      {"CQUAD4", {7, 8}}, {"CTRIA6", {9, 10}}, {"CQUAD8", {15, 16}}};
  if (!fields.contains(card.name)) return false;
  for (std::size_t i = fields.at(card.name).first; i < fields.at(card.name).second; ++i) {
    if (card.has(i) && card.fields[i].find_first_of("123456789") != std::string::npos) return true;
  }
  return false;
}

}  // namespace

bool isNastranFile(const Path& file) { return contains({".bdf", ".nas"}, lowerCase(file.extension().string())); }

void warnOfNastranFile(const MeshFile& file, Reporter& reporter) {
  if (!isNastranFile(file.path)) return;
  const std::vector<NastranCard> cards =
      readNastranCards(decodeText(readFile(file.path, file.where)).value_or(""), file.path.string());
  if (isWrittenByGmsh(cards)) {
    reporter.warn(file.path.string() +
                  ": its groups have the numbers of Gmsh's entities, not those of the physical groups, unless it was "
                  "saved with Mesh.SaveElementTagType = 2; a .msh file is safer");
  } else if (const auto card = std::find_if(cards.begin(), cards.end(), placesSection); card != cards.end()) {
    reporter.warn(
        card->where +
        ": the orientations, pins and offsets of this and other elements are not read; give them in the case");
  }
}

Mesh parseNastran(const std::string& text, const MeshFile& file, const std::string& where) {
  const std::vector<NastranCard> cards = readNastranCards(text, where);
  const bool isFromGmsh = isWrittenByGmsh(cards);
  if (isFromGmsh && text.find("ENDDATA") == std::string::npos)
    reject(where, "it has no ENDDATA; it may have been cut short");
  NastranReader reader(isFromGmsh, where);
  for (const NastranCard& card : cards) reader.take(card);
  return reader.finish(file.order);
}

}  // namespace kingpost
