#pragma once

#include "solver/analyses/analysis.hpp"
#include "solver/analyses/journal.hpp"
#include "solver/analyses/linear/linear_system.hpp"

namespace kingpost {

/// The end of a stage, from which a later analysis starts.
struct KeptStage {
  Body body;
  LoadCase load;
  Results results;
};

/// The results of an analysis without stages, with their fields, which a later analysis takes.
struct KeptResults {
  std::shared_ptr<const Body> body;
  std::vector<RecoveryPoints> points;
  Results results;
  std::optional<Results> envelope;  ///< Of a set of records, whose mean the results are.
};

struct LevelSite;

/// What the analyses of one case hand on to each other.
struct SharedWork {
  std::shared_ptr<const Body> finished;  ///< The finished model, without any state.
  SolutionCache& cache;
  int memoryInModes;
  /// It has a key for each stage that some analysis starts from.
  std::map<StageReference, std::shared_ptr<const KeptStage>> keptStages;
  std::map<std::string, KeptResults> keptResults;  ///< It has a key for each analysis that another needs.
  std::map<std::string, std::shared_ptr<const LevelSite>> sites;
  std::unique_ptr<LinearSystem> system;  ///< The last that was asked for.
};

/// Is shown the fields of each analysis, or of each stage as the last of the result's stages.
using Observer = std::function<void(const AnalysisResult&, const Model&, const std::vector<RecoveryPoints>&)>;

/// All that an analysis works with. Whatever is costly is made when it is first asked for.
class AnalysisContext {
 public:
  AnalysisContext(const Analysis& analysis, SharedWork& shared, Journal& journal, Reporter& reporter,
                  Observer observer);

  Journal& journal() const { return journal_; }
  Reporter& reporter() const { return reporter_; }
  /// A warning that names the analysis.
  void warn(const std::string& text) const;

  /// The stage that it starts from, or null.
  const KeptStage* stage() const { return stage_.get(); }
  /// That of the stage, or else that of the finished model.
  const Body& body() const { return *body_; }
  const Model& model() const { return body_->model(); }
  const Model& finishedModel() const { return shared_.finished->model(); }
  /// They are undrained in a dynamic analysis and after a stage, and else drained.
  const Conditions& conditions() const { return conditions_; }
  /// That of the stage, or else the sum of the procedure's loads.
  const LoadCase& load() const { return load_; }
  const std::vector<RecoveryPoints>& recoveryPoints();
  /// Goes on with a changed copy of the model, such as one with an imperfection. The results are drawn on that copy.
  void replaceModel(std::shared_ptr<const Model> changed);
  /// Goes on with a copy of the body that has the moduli of an earthquake, and in which nothing has time to drain.
  void shakeBody(std::shared_ptr<const Body> shaken);
  /// Goes back to the body that it had before that.
  void restoreBody() { body_ = unshaken_ != nullptr ? unshaken_ : body_; }

  // What analyses leave for later ones, by their names.

  void keepSite(const std::string& name, std::shared_ptr<const LevelSite> site) {
    shared_.sites[name] = std::move(site);
  }
  const LevelSite& site(const std::string& name) const { return *shared_.sites.at(name); }
  /// These two keep nothing unless a later analysis needs this one.
  void keepResults(const Results& results);
  void keepEnvelope(const Results& envelope);
  const KeptResults& resultsOf(const std::string& name) const { return shared_.keptResults.at(name); }

  /// The result of `combine`, unless an earlier run of a sweep has had the same linear problem.
  Results peaksOnce(const std::function<Results()>& combine);

  // There is one system at a time, so each of these four ends the one before.

  /// The factorised stiffness of the body, with the nodes held that the load displaces.
  LinearSystem& system() { return systemOf(body_, conditions_, load_); }
  LinearSystem& drainedSystem() { return systemOf(body_, Conditions::drained(), load_); }
  /// That of the finished model under other loads.
  LinearSystem& finishedSystem(const LoadCase& load) { return systemOf(shared_.finished, Conditions::drained(), load); }
  /// Frees the factor, for an analysis that makes one of its own.
  void releaseSystem();

  /// For an analysis with stages: reports the last stage of `result`, and keeps it if a later analysis starts from it.
  void finishStage(const AnalysisResult& result, const Body& body, const LoadCase& load,
                   const std::vector<RecoveryPoints>& points);

 private:
  LinearSystem& systemOf(const std::shared_ptr<const Body>& body, const Conditions& conditions, const LoadCase& load);

  std::string name_;
  SharedWork& shared_;
  Journal& journal_;
  Reporter& reporter_;
  Observer observer_;
  std::shared_ptr<const KeptStage> stage_;
  std::shared_ptr<const Body> body_;
  std::shared_ptr<const Body> unshaken_;
  Conditions conditions_;
  LoadCase load_;
  std::optional<std::vector<RecoveryPoints>> points_;
};

}  // namespace kingpost
