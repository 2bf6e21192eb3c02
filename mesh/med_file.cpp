#include "mesh/med_file.hpp"

#include <fcntl.h>
#include <med.h>
#include <unistd.h>

#include "base/child_process.hpp"
#include "base/errors.hpp"
#include "base/input/units.hpp"
#include "base/text_file.hpp"
#include "mesh/mesh_bytes.hpp"
#include "mesh/numbered_mesh.hpp"

namespace kingpost {
namespace {

/// The format's solids are the mirror images of Gmsh's.
const NodeOrder* medOrder(med_geometry_type type) {
  using enum CellType;
  static const std::string wedge = "0 1 2 3 4 5 01 12 20 34 45 53 03 14 25";
  static const std::string brick = "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37";
  static const std::map<med_geometry_type, NodeOrder> orders = {
      {MED_POINT1, {Point, "0"}},
      {MED_SEG2, {Line2, "0 1"}},
      {MED_SEG3, {Line2, "0 1 01"}},
      {MED_TRIA3, {Tri3, "0 1 2"}},
      {MED_TRIA6, {Tri3, "0 1 2 01 12 20"}},
      {MED_TRIA7, {Tri3, "0 1 2 01 12 20 ."}},
      {MED_QUAD4, {Quad4, "0 1 2 3"}},
      {MED_QUAD8, {Quad4, "0 1 2 3 01 12 23 30"}},
      {MED_QUAD9, {Quad4, "0 1 2 3 01 12 23 30 ."}},
      {MED_TETRA4, {Tet4, "0 1 2 3"}},
      {MED_TETRA10, {Tet4, "0 1 2 3 01 12 20 03 13 23"}},
      {MED_PYRA5, {Pyramid5, "0 1 2 3 4"}},
      {MED_PYRA13, {Pyramid5, "0 1 2 3 4 01 12 23 30 04 14 24 34"}},
      {MED_PENTA6, {Prism6, "0 1 2 3 4 5"}},
      {MED_PENTA15, {Prism6, wedge}},
      {MED_PENTA18, {Prism6, wedge + " . . ."}},
      {MED_HEXA8, {Hex8, "0 1 2 3 4 5 6 7"}},
      {MED_HEXA20, {Hex8, brick}},
      {MED_HEXA27, {Hex8, brick + " . . . . . . ."}}};
  const auto found = orders.find(type);
  return found == orders.end() ? nullptr : &found->second;
}

/// One of a series of names of this width, which are padded with blanks or zeros.
std::string nameIn(const std::string& names, std::size_t position, std::size_t width) {
  const std::string padded = names.substr(position * width, width);
  const std::string name = trim(padded.substr(0, padded.find('\0')));
  return name.size() < 2 ? name : decodeText(name).value_or(name);
}

/// Each node and element has a family, and each family lists the groups that its members are in.
class MedReader {
 public:
  MedReader(const MeshFile& file, Path copy, const std::string& where)
      : file_(file), copy_(std::move(copy)), where_(where), numbered_(where) {}

  Mesh read() {
    open();
    readHeader();
    readNodes();
    const med_int types = count(MED_CELL, MED_GEO_ALL, MED_CONNECTIVITY, MED_NODAL);
    for (int t = 1; t <= types; ++t) readCells(t);
    readGroups();
    return numbered_.finish(file_.order, true);
  }

 private:
  using Numbers = std::vector<NumberedMesh::Number>;

  med_int checked(med_int result) const {
    constexpr med_int mostEntities = 50000000;
    if (result < 0 || result > mostEntities)
      reject(where_, "the MED library cannot read its mesh; the file may be damaged");
    return result;
  }

  med_int count(med_entity_type entity, med_geometry_type type, med_data_type data, med_connectivity_mode mode) const {
    med_bool changed = MED_FALSE;
    med_bool moved = MED_FALSE;
    return checked(MEDmeshnEntity(id_, name_.c_str(), step_, iteration_, entity, type, data, mode, &changed, &moved));
  }

  /// The library refuses every later minor version than its own, although version 4.2 stores a mesh as 4.1 does.
  void lowerMinorVersion() const {
    const med_int minor = MED_NUM_MINEUR;
    const hid_t file = H5Fopen(copy_.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t group = H5Gopen(file, "INFOS_GENERALES", H5P_DEFAULT);
    const hid_t attribute = H5Aopen(group, "MIN", H5P_DEFAULT);
    checked(H5Awrite(attribute, sizeof minor == sizeof(int) ? H5T_NATIVE_INT : H5T_NATIVE_LONG, &minor));
    H5Aclose(attribute);
    H5Gclose(group);
    H5Fclose(file);
  }

  void open() {
    id_ = MEDfileOpen(copy_.c_str(), MED_ACC_RDONLY);
    std::array<med_int, 3> version = {};
    if (id_ < 0 || MEDfileNumVersionRd(id_, version.data(), &version[1], &version[2]) < 0)
      reject(where_, "this is no MED file of version 4.2 or earlier, or it is damaged; export it in version 4.1");
    if (std::pair(version[0], version[1]) <= std::pair<med_int, med_int>(MED_NUM_MAJEUR, MED_NUM_MINEUR)) return;
    if (version[0] != MED_NUM_MAJEUR || version[1] > 2)
      reject(where_, "it has version {}.{} of the format; export it in version 4.1", version[0], version[1]);
    MEDfileClose(id_);
    lowerMinorVersion();
    id_ = MEDfileOpen(copy_.c_str(), MED_ACC_RDONLY);
  }

  void readHeader() {
    if (const med_int meshes = checked(MEDnMesh(id_)); meshes != 1)
      reject(where_, "it holds {} meshes; export one mesh to a file of its own", meshes);
    const auto axes = static_cast<std::size_t>(checked(MEDmeshnAxis(id_, 1)));
    if (axes < 1 || axes > 3) reject(where_, "its points have {} coordinates", axes);
    std::string description(MED_COMMENT_SIZE + 1, '\0');
    std::string timeUnit(MED_SNAME_SIZE + 1, '\0');
    std::string axisNames(axes * MED_SNAME_SIZE + 1, '\0');
    std::string axisUnits = axisNames;
    med_int dimension = 0;
    med_int steps = 0;
    med_mesh_type kind{};
    med_sorting_type sorting{};
    med_axis_type system{};
    checked(MEDmeshInfo(id_, 1, name_.data(), &axes_, &dimension, &kind, description.data(), timeUnit.data(), &sorting,
                        &steps, &system, axisNames.data(), axisUnits.data()));
    if (kind != MED_UNSTRUCTURED_MESH || system == MED_CYLINDRICAL || system == MED_SPHERICAL)
      reject(where_, "only an unstructured mesh in Cartesian coordinates can be read");
    numbered_.requireUnit(unitFactor(nameIn(axisUnits, 0, MED_SNAME_SIZE), Dimension::Length).value_or(1), file_.unit);
    med_float time = 0;
    checked(MEDmeshComputationStepInfo(id_, name_.c_str(), 1, &step_, &iteration_, &time));
  }

  /// Without any, all are of family 0.
  std::vector<med_int> families(med_entity_type entity, med_geometry_type type, med_int size) const {
    std::vector<med_int> numbers(size);
    const med_int listed = count(entity, type, MED_FAMILY_NUMBER, MED_NODAL);
    if (listed == 0) return numbers;
    if (listed != size) checked(-1);
    checked(MEDmeshEntityFamilyNumberRd(id_, name_.c_str(), step_, iteration_, entity, type, numbers.data()));
    return numbers;
  }

  void readNodes() {
    const med_int size = count(MED_NODE, MED_NONE, MED_COORDINATE, MED_NO_CMODE);
    Matrix coordinates(axes_, size);
    checked(MEDmeshNodeCoordinateRd(id_, name_.c_str(), step_, iteration_, MED_FULL_INTERLACE, coordinates.data()));
    const std::vector<med_int> family = families(MED_NODE, MED_NONE, size);
    for (med_int n = 0; n < size; ++n) {
      Vec3 point = Vec3::Zero();
      for (med_int axis = 0; axis < axes_; ++axis) point[axis] = coordinates(axis, n);
      numbered_.addNode(n + 1, point);
      nodesOfFamily_[family[n]].push_back(n + 1);
    }
  }

  void readCells(int position) {
    std::string typeName(MED_NAME_SIZE + 1, '\0');
    med_geometry_type type = MED_NONE;
    checked(MEDmeshEntityInfo(id_, name_.c_str(), step_, iteration_, MED_CELL, position, typeName.data(), &type));
    const NodeOrder* order = medOrder(type);
    if (order == nullptr)
      reject(where_, "elements of the type {} are not supported", nameIn(typeName, 0, MED_NAME_SIZE));
    const med_int size = count(MED_CELL, type, MED_CONNECTIVITY, MED_NODAL);
    const auto width = std::ssize(order->places);
    std::vector<med_int> nodes(size * width);
    checked(MEDmeshElementConnectivityRd(id_, name_.c_str(), step_, iteration_, MED_CELL, type, MED_NODAL,
                                         MED_FULL_INTERLACE, nodes.data()));
    const std::vector<med_int> family = families(MED_CELL, type, size);
    for (med_int e = 0; e < size; ++e) {
      numbered_.addElement(++elements_, *order, {nodes.begin() + e * width, nodes.begin() + (e + 1) * width},
                           static_cast<int>(std::labs(family[e]) % 1000000000));
      elementsOfFamily_[family[e]].push_back(elements_);
    }
  }

  void readGroups() {
    for (int f = 1; f <= checked(MEDnFamily(id_, name_.c_str())); ++f) {
      const auto groups = static_cast<std::size_t>(checked(MEDnFamilyGroup(id_, name_.c_str(), f)));
      std::string familyName(MED_NAME_SIZE + 1, '\0');
      std::string names(groups * MED_LNAME_SIZE + 1, '\0');
      med_int family = 0;
      checked(MEDfamilyInfo(id_, name_.c_str(), f, familyName.data(), &family, names.data()));
      for (std::size_t g = 0; g < groups; ++g) {
        const std::string name = nameIn(names, g, MED_LNAME_SIZE);
        numbered_.addGroup(name, std::nullopt, elementsOfFamily_[family], nodesOfFamily_[family]);
      }
    }
  }

  const MeshFile& file_;
  Path copy_;
  const std::string& where_;
  NumberedMesh numbered_;
  med_idt id_ = -1;
  std::string name_ = std::string(MED_NAME_SIZE + 1, '\0');
  med_int axes_ = 0;
  med_int step_ = MED_NO_DT;
  med_int iteration_ = MED_NO_IT;
  NumberedMesh::Number elements_ = 0;
  std::map<med_int, Numbers> nodesOfFamily_;
  std::map<med_int, Numbers> elementsOfFamily_;
};

}  // namespace

// The library prints its own errors, and HDF5 can crash on a damaged file, so they run in a child process. It sends the
// error, which may be empty, and then the mesh.
Mesh readMed(const MeshFile& file, const std::string& where) {
  constexpr double mostSeconds = 20;
  const TemporaryFolder folder;
  const Path copy = folder.path() / "mesh.med";
  writeFile(copy, readFile(file.path, file.where));
  const double seconds = mostSeconds + 1e-6 * static_cast<double>(std::filesystem::file_size(copy));
  ChildProcess child([&](const Channel& parent) {
    const int nowhere = open("/dev/null", O_WRONLY);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
    try {
      const std::string bytes = packMesh(MedReader(file, copy, where).read());
      parent.send("");
      parent.send(bytes);
    } catch (const InputError& error) {
      parent.send(error.what());
    }
  });
  if (!child.channel().isReadyWithin(seconds))
    reject(where, "the MED library does not come to an end; the file may be damaged");
  const auto error = child.channel().receive();
  if (error && !error->empty()) throw InputError(*error);
  const auto bytes = child.channel().receive();
  if (!bytes) reject(where, "the MED library ended with {}; the file may be damaged", child.wait());
  return unpackMesh(*bytes);
}

}  // namespace kingpost
