#include "io/case/fingerprint.hpp"

#include <sys/stat.h>

#include "io/case/readers.hpp"
#include "solver/analyses/site_response/site_response.hpp"
#include "solver/analyses/spectrum/spectrum_analysis.hpp"
#include "solver/analyses/time_history/time_history.hpp"

namespace kingpost {
namespace {

/// A sweep asks for every run, and a mesh can be large.
std::string contentHash(const Path& file, const std::string& where) {
  using Stamp = std::tuple<ino_t, off_t, time_t, long>;
  static std::map<Path, std::pair<Stamp, std::string>> known;
  struct stat status = {};
  stat(file.c_str(), &status);
  // A copy can keep the time of modification, but not that of the last change of status.
  const Stamp now = {status.st_ino, status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
  auto& [stamp, hash] = known[file];
  if (hash.empty() || stamp != now) hash = Hash().add(readFile(file, where)).hex();
  stamp = now;
  return hash;
}

template <class Plain>
void addAll(Hash& hash, const std::vector<Plain>& values) {
  hash.add(std::to_string(values.size())).add(values.data(), values.size() * sizeof(Plain));
}

void addBasement(Hash& hash, const Basement& b) {
  for (const auto* points : {&b.plan, &b.posts, &b.piles}) addAll(hash, *points);
  addAll(hash, b.levels);
  for (const SoilLayer& layer : b.layers) hash.add(layer.name).add(&layer.bottom, sizeof layer.bottom);
  addAll<double>(hash, {b.margin, b.wallToe, b.raftThickness, b.slabThickness, b.solidSlabs ? 1.0 : 0.0,
                        b.dropPanelWidth, b.dropPanelDepth, b.pileToe, b.size, b.farSize, b.growth,
                        static_cast<double>(b.order), b.meshesPit ? 1.0 : 0.0});
  if (!b.usesPrisms) return;
  hash.add("prisms").add(b.slice ? "slice" : "").add(b.findsSafety ? "safety" : "");
  if (b.slice) hash.add(b.slice->rotation.data(), sizeof(Mat2)).add(b.slice->pivot.data(), sizeof(Vec2));
  for (const SoilLayer& layer : b.layers) addAll(hash, layer.dipping ? layer.dipping->samples() : std::vector<Vec3>());
  for (const Prop& prop : b.props) {
    addAll<double>(hash.add(prop.name),
                   {prop.depth, prop.digTo, prop.hasWaler ? 1.0 : 0.0, prop.dip, prop.freeLength, prop.groutLength});
    for (const std::vector<Vec2>& strut : prop.struts) addAll(hash, strut);
    addAll(hash, prop.anchors);
  }
  for (const Patch& patch : b.patches) {
    hash.add(patch.name).add(patch.isNeighbour() ? "neighbour" : "");
    for (const Polygon& piece : patch.pieces) addAll(hash, piece);
  }
}

std::string soilFingerprint(const ModelDefinition& model) {
  Hash hash;
  for (const Material& material : model.materials) hash.add(material.isSoil() ? material.source : "");
  return hash.hex();
}

/// All keys but the title, the sweep, the measurements and the analyses that are not run.
void addKeys(Hash& hash, const CaseFile& file, const Case& read) {
  Value document = file.root();
  addImpliedSiteResponses(document);
  for (const Value& section : document.items) {
    if (!contains({"sweep", "title", "measurements", "analyses"}, section.name))
      hash.add(section.name).add(section.format());
    for (std::size_t i = 0; section.name == "analyses" && i < section.items.size(); ++i) {
      if (findNamed(read.analyses, section.label(i)) != nullptr) hash.add(section.items[i].format());
    }
  }
  // A site response may take its water from a staged analysis that is not run.
  for (const Analysis& analysis : read.analyses) {
    const auto* site = dynamic_cast<const SiteResponse*>(analysis.procedure.get());
    if (site != nullptr && site->waterLevel) hash.add(&*site->waterLevel, sizeof(double));
  }
}

}  // namespace

const char* programVersion() { return KINGPOST_VERSION; }

std::string meshFingerprint(const ModelDefinition& model) {
  Hash hash;
  if (model.refinement != 1) addAll<double>(hash, {model.refinement});
  if (const auto* basement = std::get_if<Basement>(&model.meshSource)) {
    addBasement(hash, *basement);
    return hash.hex();
  }
  if (const auto* wall = std::get_if<PlateWall>(&model.meshSource)) {
    addAll<double>(hash, {wall->span.x(), wall->span.y(), wall->frameDepth, wall->opening.x(), wall->opening.y(),
                          wall->isRound ? 1.0 : 0.0, wall->size});
    return hash.hex();
  }
  if (!std::holds_alternative<MeshFile>(model.meshSource)) return "none";
  const auto& file = std::get<MeshFile>(model.meshSource);
  for (const Path& path : filesOfMesh(file.path, file.where)) hash.add(contentHash(path, file.where));
  addAll<double>(hash, {file.unit, static_cast<double>(file.order.value_or(0))});
  for (const auto& [name, value] : file.parameters) hash.add(name).add(&value, sizeof value);
  return hash.hex();
}

std::string meshHash(const Mesh& mesh) {
  Hash hash;
  addAll(hash, mesh.points);
  for (const Cell& cell : mesh.cells) {
    addAll<int>(hash, {topology(cell.type).gmshType, cell.entity});
    addAll(hash, cell.nodes);
  }
  for (const Group& group : mesh.groups) {
    addAll<int>(hash.add(group.name), {group.number, group.dimension});
    addAll(hash, group.cells);
  }
  return hash.hex();
}

std::string caseFingerprint(const CaseFile& file, const Case& read) {
  Hash hash;
  addKeys(hash, file, read);
  // The first is the case itself.
  const std::vector<Path> tables = file.inputs();
  for (std::size_t i = 1; i < tables.size(); ++i) hash.add(contentHash(tables[i], "the case"));
  // A staged analysis has the pit meshed even where it is not run.
  if (const auto* basement = std::get_if<Basement>(&read.model.meshSource)) hash.add(basement->meshesPit ? "pit" : "");
  if (const auto* mesh = std::get_if<MeshFile>(&read.model.meshSource)) {
    hash.add(contentHash(mesh->path, mesh->where));
    // Other files that a script names may be ones that it writes. Those that it reads show in the mesh itself.
    for (const Path& path : filesOfMesh(mesh->path, mesh->where)) {
      if (isMeshScript(path)) hash.add(contentHash(path, mesh->where));
    }
  }
  return hash.hex();
}

std::string inputHash(const std::string& ofCase, const std::string& ofMesh) {
  return Hash().add(ofCase).add(ofMesh).hex();
}

std::string startFingerprint(const CaseFile& file) {
  const Names ofStages = {"analyses", "loads", "materials", "parts",       "spectra",
                          "records",  "sweep", "title",     "measurements"};
  Hash hash;
  for (Value section : file.root().items) {
    if (section.name == "basement")
      std::erase_if(section.items, [](const Value& key) { return contains({"struts", "anchors"}, key.name); });
    if (!contains(ofStages, section.name)) hash.add(section.name).add(section.format());
  }
  return hash.hex();
}

std::string linearFingerprint(const CaseFile& file, const Case& read) {
  const auto dropStrengths = [&](Value& materials) {
    // An interface between two soils lies in the weaker one.
    if (!read.model.interfaces.empty()) return;
    for (Value& material : materials.items) {
      std::erase_if(material.items, [](const Value& key) {
        return contains({"c", "phi", "psi", "su", "void_ratio", "porosity"}, key.name);
      });
    }
  };
  Hash hash;
  for (Value section : file.root().items) {
    if (section.name == "materials") dropStrengths(section);
    for (Value& key : section.items) {
      if (section.name == "basement" && key.name == "layers") dropStrengths(key);
    }
    hash.add(section.name).add(section.format());
  }
  // Some laws work out their stiffness from those keys.
  for (const Material& material : read.model.materials) {
    const ElasticProfile& elastic = material.law->elasticity();
    addAll<double>(hash,
                   {elastic.reference.young, elastic.reference.poisson, elastic.increase, material.density.value_or(0),
                    static_cast<double>(material.water.drainage), material.isSoil() ? 1.0 : 0.0});
  }
  return hash.hex();
}

// Nothing that goes into this may change for a case that those releases could read.
std::string earlyFingerprint(const CaseFile& file, const Case& read) {
  Hash hash;
  hash.add("0.1.0").add(meshFingerprint(read.model));
  addKeys(hash, file, read);
  for (const Analysis& analysis : read.analyses) {
    const auto* shaking = dynamic_cast<const SpectrumAnalysis*>(analysis.procedure.get());
    if (const auto* table = shaking == nullptr ? nullptr : std::get_if<1>(&shaking->spectrum.shape))
      addAll(hash, *table);
    const auto* history = dynamic_cast<const TimeHistoryAnalysis*>(analysis.procedure.get());
    for (std::size_t i = 0; history != nullptr && i < history->shakings.size(); ++i) {
      const RecordRecipe& record = history->shakings[i].record;
      hash.add(&record.source.step, sizeof(double))
          .add(record.source.accelerations.data(), sizeof(double) * record.source.accelerations.size());
      if (const auto* target = std::get_if<1>(&record.target.shape)) addAll(hash, *target);
    }
  }
  // Release 0.1.0 kept shells and beams elastic in stages.
  const auto isMetal = [](const Material& material) { return material.law->metal() != nullptr; };
  const auto isStaged = [](const Analysis& analysis) { return analysis.type == "staged"; };
  const ModelDefinition& model = read.model;
  if (std::any_of(model.materials.begin(), model.materials.end(), isMetal) &&
      std::any_of(read.analyses.begin(), read.analyses.end(), isStaged) &&
      std::any_of(model.parts.begin(), model.parts.end(),
                  [](const Part& part) { return part.kind() != PartKind::Solid; }))
    hash.add("0.2.0");
  for (const Spectrum& spectrum : read.spectra) {
    if (spectrum.isFromSiteFiles)
      addAll<double>(hash, {spectrum.at(0), spectrum.at(1), spectrum.hazard.s1.value_or(0)});
  }
  return hash.hex();
}

std::map<std::string, std::string> inputHashes(const CaseFile& file, const Case& read) {
  std::vector<Path> paths = file.inputs();
  if (const auto* mesh = std::get_if<MeshFile>(&read.model.meshSource)) {
    for (const Path& path : filesOfMesh(mesh->path, mesh->where)) paths.push_back(path);
  }
  std::map<std::string, std::string> hashes;
  for (const Path& path : paths)
    hashes[std::filesystem::proximate(path, file.folder() / ".")] = contentHash(path, "the case");
  return hashes;
}

std::string likenessOf(const CaseFile& file, const Case& read) {
  const ModelDefinition& model = read.model;
  const bool isStaged =
      std::any_of(read.analyses.begin(), read.analyses.end(), [](const Analysis& a) { return a.type == "staged"; });
  if (isStaged)
    return meshFingerprint(model) + startFingerprint(file) + soilFingerprint(model) + caseFingerprint(file, read);
  Hash stiffness;
  Hash mass;
  for (const Part& part : model.parts) {
    const Material& m = model.materials[part.material];
    addAll<double>(stiffness,
                   {m.elasticity().young, m.elasticity().poisson, m.law->elasticity().increase, part.thickness()});
    if (const BeamForm* beam = part.beam())
      addAll<double>(stiffness, {beam->section.area, beam->section.iy, beam->section.iz});
    if (const BarForm* bar = part.bar()) addAll<double>(stiffness, {bar->area});
    addAll<double>(mass, {m.density.value_or(0)});
  }
  for (const Value& section : file.root().items) {
    if (contains({"supports", "boundary", "interfaces"}, section.name)) stiffness.add(section.format());
  }
  for (const MassDefinition& added : model.masses) addAll<double>(mass, {added.amount});
  return meshFingerprint(model) + stiffness.hex() + mass.hex();
}

}  // namespace kingpost
