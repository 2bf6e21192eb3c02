#include "mesh/gmsh_process.hpp"

#include <fcntl.h>
#include <gmsh.h>
#include <unistd.h>

#include <map>
#include <unordered_map>

#include "base/child_process.hpp"
#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/sorted.hpp"
#include "mesh/gmsh_types.hpp"
#include "mesh/mesh_bytes.hpp"

namespace kingpost {
namespace {

GmshShape supportedShape(int gmshType) {
  if (const auto shape = shapeOfGmshType(gmshType)) return *shape;
  std::string name;
  int dimension = 0;
  int order = 0;
  int nodes = 0;
  int corners = 0;
  std::vector<double> naturalCoordinates;
  gmsh::model::mesh::getElementProperties(gmshType, name, dimension, order, nodes, naturalCoordinates, corners);
  throw InputError(
      fmt::format("elements of type '{}' are not supported; mesh again with Mesh.ElementOrder = 2 or 1", name));
}

/// Copies Gmsh's current model.
class Extractor {
 public:
  Mesh extract() {
    readNodes();
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities);
    for (const auto& [dimension, entity] : entities) readCells(dimension, entity);
    readGroups();
    return std::move(mesh_);
  }

 private:
  void readNodes() {
    std::vector<std::size_t> tags;
    std::vector<double> xyz;
    std::vector<double> parametric;
    gmsh::model::mesh::getNodes(tags, xyz, parametric, -1, -1, false, false);
    for (std::size_t i = 0; i < tags.size(); ++i) {
      const Vec3 point(xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]);
      if (!point.allFinite()) throw InputError(fmt::format("node {} has a coordinate that is not a number", tags[i]));
      if (nodeOfTag_.try_emplace(tags[i], sizeOf(mesh_.points)).second) mesh_.points.push_back(point);
    }
  }

  void readCells(int dimension, int entity) {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> tags;
    std::vector<std::vector<std::size_t>> nodes;
    gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity);
    for (std::size_t t = 0; t < types.size(); ++t) {
      const auto [type, listedNodes] = supportedShape(types[t]);
      auto nodeTag = nodes[t].begin();
      for (const std::size_t tag : tags[t]) {
        Cell cell{type, std::vector<int>(topology(type).nodes), tag, entity};
        for (int& node : cell.nodes) node = nodeOfTag_.at(*nodeTag++);
        nodeTag += listedNodes - sizeOf(cell.nodes);
        // Format 2.2 repeats an element for each of its groups.
        const auto [known, isNew] = cellOfNodes_.try_emplace({dimension, sortedSet(cell.nodes)}, sizeOf(mesh_.cells));
        if (isNew) mesh_.cells.push_back(std::move(cell));
        cellsOfEntity_[{dimension, entity}].push_back(known->second);
      }
    }
  }

  void readGroups() {
    gmsh::vectorpair groups;
    gmsh::model::getPhysicalGroups(groups);
    for (const auto& [dimension, number] : groups) {
      Group group{{}, number, dimension, {}};
      gmsh::model::getPhysicalName(dimension, number, group.name);
      if (group.name.empty()) group.name = std::to_string(number);
      std::vector<int> entities;
      gmsh::model::getEntitiesForPhysicalGroup(dimension, number, entities);
      for (const int entity : entities) {
        const auto& cells = cellsOfEntity_[{dimension, std::abs(entity)}];
        group.cells.insert(group.cells.end(), cells.begin(), cells.end());
      }
      group.cells = sortedSet(std::move(group.cells));
      mesh_.groups.push_back(std::move(group));
    }
  }

  Mesh mesh_;
  std::unordered_map<std::size_t, int> nodeOfTag_;
  std::map<std::pair<int, std::vector<int>>, int> cellOfNodes_;
  std::map<std::pair<int, int>, std::vector<int>> cellsOfEntity_;
};

/// Gmsh only logs many errors and carries on. The first is the cause of the rest.
std::string firstLoggedError() {
  constexpr std::string_view prefix = "Error: ";
  std::vector<std::string> log;
  gmsh::logger::get(log);
  for (const std::string& line : log) {
    if (!line.starts_with(prefix)) continue;
    // Gmsh names the private copy that it was given, whose folder means nothing to the user.
    const auto quoted = line.find("', line ");
    const auto slash = line.rfind('/', quoted);
    if (quoted != std::string::npos && slash != std::string::npos) return "Gmsh: '" + line.substr(slash + 1);
    return "Gmsh: " + line.substr(prefix.size());
  }
  return {};
}

/// Sends the error, which may be empty, and then the result.
void serve(const Channel& parent, const std::function<std::string()>& work) {
  const int nowhere = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
  setThreadCount(1);
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::option::setNumber("General.AbortOnError", 1);
  gmsh::logger::start();
  std::string result;
  std::string thrown;
  try {
    result = work();
  } catch (const std::string& message) {
    thrown = "Gmsh: " + message;
  } catch (const InputError& error) {
    thrown = error.what();
  } catch (...) {
    thrown = "Gmsh could not process it; the file may be damaged";
  }
  const std::string logged = firstLoggedError();
  parent.send(logged.empty() ? thrown : logged);
  parent.send(result);
}

}  // namespace

std::string runGmsh(const std::string& where, const std::function<std::string()>& work) {
  ChildProcess child([&](const Channel& parent) { serve(parent, work); });
  const auto error = child.channel().receive();
  if (error && !error->empty()) reject(where, "{}", *error);
  auto result = child.channel().receive();
  if (!result) reject(where, "Gmsh ended with {}; the file may be damaged or the geometry faulty", child.wait());
  return std::move(*result);
}

Mesh meshWithGmsh(const std::string& where, const std::function<void()>& build) {
  Mesh mesh = unpackMesh(runGmsh(where, [&] {
    build();
    return packMesh(Extractor().extract());
  }));
  if (mesh.cells.empty()) reject(where, "it gives no elements");
  return mesh;
}

}  // namespace kingpost
