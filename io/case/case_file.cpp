#include "io/case/case_file.hpp"

#include "base/text_file.hpp"
#include "io/case/readers.hpp"
#include "io/input/table_file.hpp"

namespace kingpost {
namespace {

void readMeshFile(const Field& mesh, const Path& folder, ModelDefinition& model) {
  MeshFile file{mesh["file"].where(), folder / mesh["file"].text()};
  file.unit = unitFactor(mesh.choice("unit"), Dimension::Length).value();
  if (const auto order = mesh.find("order")) file.order = order->integer();
  for (const Field& parameter : mesh.entriesOf("parameters")) {
    const std::string& name = parameter.label();
    const bool isIdentifier =
        std::all_of(name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; });
    if (!isMeshScript(file.path) || !isIdentifier)
      parameter.fail("parameters are the names of numbers in a .geo script");
    file.parameters[name] = parameter.number();
  }
  file.refinement = model.refinement;
  model.where = file.path.string();
  model.unitIsStated = mesh.has("unit");
  model.up = mesh.orDefault("up").axis();
  model.meshSource = file;
}

bool asksForSafety(const Value& value) {
  return (value.name == "safety" && value.number != 0) ||
         std::any_of(value.items.begin(), value.items.end(), asksForSafety);
}

Digging diggingOf(const Value& root) {
  const auto anyHas = [&](const char* key, const char* word) {
    const Value* analyses = root.find("analyses");
    return analyses != nullptr &&
           std::any_of(analyses->items.begin(), analyses->items.end(), [&](const Value& analysis) {
             return analysis.find(key) != nullptr && lowerCase(analysis.find(key)->text) == word;
           });
  };
  return {anyHas("type", "staged"), anyHas("sequence", "bottom-up"),
          root.find("analyses") != nullptr && asksForSafety(*root.find("analyses"))};
}

/// So the same case runs whole and as a slice.
void moveProbesIntoSlice(const Field& root, ModelDefinition& model) {
  const auto* basement = std::get_if<Basement>(&model.meshSource);
  if (basement == nullptr || !basement->slice) return;
  if (root.has("building")) root["building"].fail("a building cannot stand on a slice; leave out 'plane_strain'");
  for (Probe& probe : model.probes) {
    probe.at.head<2>() = basement->slice->project(probe.at.head<2>());
    if (probe.relativeTo) probe.relativeTo->head<2>() = basement->slice->project(probe.relativeTo->head<2>());
  }
}

void warnOfSoftStructures(const Field& root, const ModelDefinition& model, Reporter& reporter) {
  for (const Field& table : root.entriesOf("materials")) {
    const bool isStructural = std::any_of(model.parts.begin(), model.parts.end(), [&](const Part& part) {
      return part.kind() != PartKind::Solid && model.materials[part.material].name == table.label();
    });
    if (isStructural) warnOfSoftStructure(table, reporter);
  }
}

/// The top-level keys and the materials.
Case readPreamble(const Field& root, Reporter& reporter) {
  // A later format may have unknown keys, so this comes before the key table is asked.
  if (const Value* given = root.value().find("format")) {
    const Field format(*given, "format");
    if (format.integer(1, 1000000) != 1) format.fail("this program reads format 1; the case needs a later release");
  }
  Case result;
  ModelDefinition& model = result.model;
  if (const auto title = root.find("title")) result.title = title->text();
  model.gravity = root.number("gravity");
  if (model.gravity > 100)
    reporter.warn(root["gravity"].where() + ": a bare number is in m/s2, whatever the mesh's unit");
  for (const Field& material : root.entriesOf("materials")) {
    model.materials.push_back(readMaterial(material, model.gravity, reporter));
  }
  return result;
}

}  // namespace

CaseFile::CaseFile(const Path& file, const Names& settings)
    : file_(file), settings_(settings), root_(parseToml(readTextFile(file, "the case"), file.string())) {
  root_.origin = file.string();
  readLayerTable();
  for (const std::string& setting : settings) {
    const auto equals = setting.find('=');
    const std::string origin = "--set " + setting;
    if (equals == std::string::npos) reject(origin, "expected PATH=VALUE, such as materials.clay.E=8000");
    set(trim(setting.substr(0, equals)), parseLooseValue(setting.substr(equals + 1), origin));
  }
}

void CaseFile::set(const std::string& path, Value value) {
  assign(root_, path, std::move(value));
  readLayerTable();
}

void CaseFile::readLayerTable() {
  const Value* basement = root_.find("basement");
  const Value* layers = basement == nullptr ? nullptr : basement->find("layers");
  if (layers == nullptr || layers->kind != Value::Kind::Text) return;
  layerFile_ = folder() / layers->text;
  assign(root_, "basement.layers",
         readTableFile(folder() / layers->text,
                       {namesOf(caseKeys("layer").keys), false, {{"layer", "name"}, {"depth", "bottom"}}},
                       layers->origin + ": basement.layers"));
}

std::vector<Material> CaseFile::readMaterials(Reporter& reporter) const {
  for (const char* source : {"mesh", "basement", "building", "plate_wall"}) {
    if (root_.find(source) != nullptr) return read(reporter).model.materials;
  }
  const Value document = root_;
  const Field root(document, caseKeys("case"));
  const Case preamble = readPreamble(root, reporter);
  root.rejectUnread();
  return preamble.model.materials;
}

std::vector<Path> CaseFile::inputs() const {
  std::vector<Path> files = {file_};
  if (!layerFile_.empty()) files.push_back(layerFile_);
  const Value* basement = root_.find("basement");
  const Value* boreholes = basement == nullptr ? nullptr : basement->find("boreholes");
  if (boreholes != nullptr && boreholes->kind == Value::Kind::Text) files.push_back(folder() / boreholes->text);
  for (const char* section : {"spectra", "records"}) {
    const Value* tables = root_.find(section);
    for (const Value& table : tables != nullptr ? tables->items : std::vector<Value>()) {
      for (const Value& key : table.items) {
        if (contains({"file", "borehole", "grid"}, key.name)) files.push_back(folder() / key.text);
      }
    }
  }
  return files;
}

Case CaseFile::read(Reporter& reporter) const {
  Value document = root_;
  std::erase_if(document.items, [](const Value& item) { return item.name == "sweep"; });
  addImpliedSiteResponses(document);
  InputLog input;
  Field root(document, caseKeys("case"));
  root.logTo(input);
  Case result = readPreamble(root, reporter);
  ModelDefinition& model = result.model;
  model.refinement = root.number("refinement");
  const Field source =
      root.oneOf({"mesh", root.has("basement") ? "basement" : "building", "oscillators", "plate_wall"});
  if (source.label() == "mesh") {
    readMeshFile(source, folder(), model);
    if (root.has("parts") || !root.has("springs")) readParts(root["parts"], model);
  } else if (source.label() == "oscillators") {
    if (model.refinement != 1) root["refinement"].fail("oscillators have no mesh to refine");
    readOscillators(source, model);
  } else if (source.label() == "plate_wall") {
    readPlateWall(source, model, reporter);
  } else if (source.label() == "basement") {
    readBasement(source, diggingOf(document), folder(), model, reporter);
  }
  if (const auto building = root.find("building")) readBuilding(*building, model);
  warnOfSoftStructures(root, model, reporter);
  readConditions(root, model);
  moveProbesIntoSlice(root, model);
  readSprings(root, model);
  readSeparations(root, model);
  readTiesAndCuts(root, model);
  std::vector<RecordRecipe> records;
  for (const Field& table : root.entriesOf("spectra"))
    result.spectra.push_back(readSpectrum(table, folder(), model.gravity, reporter));
  for (const Field& table : root.entriesOf("records"))
    records.push_back(readRecord(table, result.spectra, folder(), model.gravity, reporter));
  result.analyses = readAnalyses(root, {model, result.spectra, records, reporter});
  for (const Field& table : root.entriesOf("measurements"))
    result.measurements.push_back(readMeasurement(table, folder(), result));
  root.rejectUnread();
  result.input = std::move(input);
  return result;
}

}  // namespace kingpost
