#include "solver/analyses/common_keys.hpp"
#include "solver/analyses/staged/staged_analysis.hpp"

namespace kingpost {
namespace {

bool isMember(const Part& part) { return part.shell() != nullptr || part.beam() != nullptr; }

void readTargets(const Field& table, const char* key, std::vector<Target>& targets) {
  const auto list = table.find(key);
  if (!list || (list->is(Value::Kind::List) && list->value().items.empty())) return;
  for (const Field& item : list->oneOrMany()) targets.push_back({item.name(), item.where()});
}

void readMaterialChanges(const Field& table, const ModelDefinition& model, Stage& stage) {
  for (const Field& change : table.entriesOf("materials"))
    stage.materials.push_back({{change.label(), change.where()}, change.among(namesOf(model.materials), "material")});
}

std::optional<WaterZone> readWaterZone(const Field& zone) {
  if (zone.isWord("table")) return std::nullopt;
  if (zone.isWord("dry")) return WaterZone();
  if (!zone.is(Value::Kind::Table)) return WaterZone{zone.number()};
  const WaterZone sloping{zone.number("level"), zone.number("joins")};
  if (*sloping.joins >= sloping.level) zone["joins"].fail("this elevation must lie below 'level'");
  return sloping;
}

void readWater(const Field& table, Stage& stage) {
  if (const auto level = table.find("water_level")) stage.waterLevel = level->number();
  for (const Field& zone : table.entriesOf("water"))
    stage.water.push_back({{zone.label(), zone.where()}, readWaterZone(zone)});
}

void readStage(const Field& table, const ModelDefinition& model, Stage& stage) {
  stage.where = table.where();
  readTargets(table, "add", stage.add);
  readTargets(table, "remove", stage.remove);
  readMaterialChanges(table, model, stage);
  if (const auto loads = table.find("loads");
      loads && !(loads->is(Value::Kind::List) && loads->value().items.empty())) {
    stage.loads = readLoadFactors(*loads, model);
    for (const LoadFactor& used : stage.loads) {
      if (model.loads[used.load].selfWeight)
        loads->fail("in stages every part already carries its own weight, so '{}' would count it twice",
                    model.loads[used.load].name);
    }
  }
  readWater(table, stage);
  for (const Field& force : table.entriesOf("prestress"))
    stage.prestress.push_back({{force.label(), force.where()}, force.number()});
  if (const auto resets = table.find("reset_displacements")) stage.resetsDisplacements = resets->flag();
  stage.findsSafety = table.flag("safety");
  if (const auto drained = table.find("drained")) stage.drains = drained->flag();
  if (table.has("flow")) stage.hasSteadyFlow = table.chooses("flow", "steady");
  stage.duration = table.numberOr("duration", 0);
  if (const auto limit = table.find("until_excess")) stage.excessLimit = limit->number();
  if (!stage.consolidates()) return;
  if (stage.drains && table.has("drained"))
    table["drained"].fail("a stage that consolidates drains as far as its time allows; leave out one of the two");
  stage.drains = false;
}

/// The wall, posts and piles; then each slab with the dig below it; then the raft, the tower and the water's return.
void writeTopDown(const Field& sequence, double drawdown, const ModelDefinition& model, StageSequence& construction) {
  const Basement* basement = std::get_if<Basement>(&model.meshSource);
  if (basement == nullptr) sequence.fail("only a [basement] can write its own sequence");
  const auto present = [&](const Names& names) {
    std::vector<Target> targets;
    for (const std::string& name : names) {
      if (findNamed(model.parts, name) != nullptr || findNamed(model.masses, name) != nullptr)
        targets.push_back({name, sequence.where()});
    }
    return targets;
  };
  const auto target = [&](const std::string& name) { return Target{name, sequence.where(), true}; };
  const auto addStage = [&](const std::string& name) -> Stage& {
    return construction.stages.emplace_back(Stage{name, sequence.where()});
  };
  Names tower = model.superstructure;
  tower.emplace_back("tower");
  for (const Names& names : {Names{"wall", "posts", "piles", "slabs", "drop_panels"}, tower}) {
    for (const Target& absent : present(names)) construction.start.remove.push_back(absent);
  }
  addStage("wall").add = present({"wall", "posts", "piles"});
  const int levels = sizeOf(basement->levels);
  const std::optional<double> table = construction.start.waterLevel;
  for (int level = 1; level <= levels; ++level) {
    Stage& stage = addStage(fmt::format("level-{}", level));
    if (basement->slabThickness > 0) stage.add = {target(fmt::format("slab_{}", level - 1))};
    stage.remove = {target(fmt::format("dig_{}", level))};
    if (level == levels) stage.remove.push_back(target("raft"));
    stage.resetsDisplacements = level == 1;
    const double lowered = -(level == levels ? basement->raftBottom() : basement->levels[level - 1]) - drawdown;
    if (!table || lowered >= *table) continue;
    if (lowered <= -basement->wallToe)
      sequence.fail("the wall must reach below the lowered water, at {:g} m", -lowered);
    stage.water = {{target("pit"), WaterZone{lowered, -basement->wallToe}}};
  }
  Stage& raft = addStage("raft");
  raft.add = {target("raft")};
  raft.materials = {{target("raft"), findNamed(model.parts, "raft")->material}};
  if (!present(tower).empty()) addStage("tower").add = present(tower);
  if (construction.stages[levels].water.empty()) return;
  // The water takes years to come back through clay, and that long term is what lifts the raft.
  Stage& recovery = addStage("recovery");
  recovery.water = {{target("plug"), std::nullopt}};
  recovery.drains = true;
}

}  // namespace

ProcedurePointer readStaged(const Field& table, const CaseSoFar& job) {
  const ModelDefinition& model = job.model;
  if (model.boundary.sides == Side::Springs)
    table.fail(R"(springs would let the ground at rest spread; give [boundary] sides = "rollers", "tied" or "fixed")");
  StagedAnalysis analysis;
  StageSequence& construction = analysis.construction;
  construction.initialStress = table.choice<InitialStress>(
      "initial_stress",
      {{"k0", InitialStress::K0}, {"gravity", InitialStress::Gravity}, {"none", InitialStress::None}});
  construction.start.where = table.where();
  if (std::holds_alternative<Basement>(model.meshSource))
    construction.start.materials = {{{"raft", table.where(), true}, Stage::ground}};
  readTargets(table, "inactive", construction.start.remove);
  readMaterialChanges(table, model, construction.start);
  readWater(table, construction.start);
  if (const auto sequence = table.find("sequence")) {
    sequence->choice();
    writeTopDown(*sequence, construction.start.waterLevel ? table.number("drawdown") : 0, model, construction);
  }
  const bool hasSteadyFlow = construction.start.hasSteadyFlow = table.chooses("flow", "steady");
  for (Stage& stage : construction.stages) stage.hasSteadyFlow = hasSteadyFlow;
  Names listed;
  for (const Field& entry :
       table.has("stages") || !table.has("sequence") ? table["stages"].items() : std::vector<Field>()) {
    const std::string name = readFileName(entry["name"]);
    if (contains(listed, name)) entry["name"].fail("another stage has this name");
    listed.push_back(name);
    Stage* written = findNamed(construction.stages, name);
    if (written == nullptr)
      written = &construction.stages.emplace_back(Stage{.name = name, .hasSteadyFlow = hasSteadyFlow});
    readStage(entry, model, *written);
  }
  analysis.hasLargeDisplacements = table.flag("large_displacements");
  if (analysis.hasLargeDisplacements && table.has("imperfection"))
    analysis.imperfection = readImperfection(table["imperfection"], {}, model);
  analysis.stepping.steps = table.integer("steps");
  analysis.stepping.tolerance = table.number("tolerance");
  if (const auto limit = table.find("deflection_limit")) {
    analysis.deflectionLimit = limit->number();
    if (model.wallLines.empty()) limit->fail("there is no wall line to check; add [walls.NAME]");
  }
  if (analysis.hasLargeDisplacements && std::none_of(model.parts.begin(), model.parts.end(), isMember))
    job.reporter.warn(
        table.where() +
        ": 'large_displacements' has no effect, because only shells and beams follow their displacements");
  return std::make_shared<StagedAnalysis>(std::move(analysis));
}

}  // namespace kingpost
