#pragma once

#include "solver/model/definition.hpp"
#include "solver/seismic/combination.hpp"
#include "solver/seismic/matching.hpp"
#include "solver/seismic/spectrum.hpp"
#include "solver/staged/definition.hpp"

namespace kingpost {

struct StaticAnalysis {
  std::vector<LoadFactor> loads;
};

struct ModalAnalysis {
  int modes = 0;  ///< With a mass target, the most that may be used.
  std::optional<double> massTarget;
  MassKind mass = MassKind::Consistent;
  bool ritz = false;
  /// Unit vectors. Ritz vectors start from shaking along them, and a mass target must be met along each.
  std::vector<Vec3> directions;
};

struct SpectrumAnalysis {
  ModalAnalysis basis;
  Spectrum spectrum;
  double scale = 1;
  ModalRule combination = ModalRule::Cqc;
  DirectionRule directionRule = DirectionRule::Srss;
  bool missingMass = true;
  bool correctsDamping = false;
};

/// How waves leave a box of soil while it is shaken. The supports that these replace keep their static forces.
struct OpenBoundary {
  enum class Sides { Held, Absorbing, FreeField };
  bool isCompliant = false;
  std::optional<SolidProperties> rock;  ///< Below a compliant base; by default the soil goes on.
  Sides sides = Sides::Held;
  std::vector<int> axes;  ///< Across which the sides are open.
};

struct TimeHistoryAnalysis {
  enum class Method { Newmark, Hht, Modal };
  struct Shaking {
    Vec3 direction;
    RecordRecipe record;
  };

  std::vector<Shaking> shakings;
  double scale = 1;
  Method method = Method::Newmark;
  double alpha = 0;
  ModalAnalysis basis;
  bool missingMass = true;
  bool isLinear = true;
  bool closesGaps = true;
  double step = 0;
  int steps = 0;
  std::optional<Vec2> rayleighPeriods;
  OpenBoundary boundary;
  std::optional<double> upperFrequency;
  int frames = 50;
  double tolerance = 0.001;
};

struct StageReference {
  std::string analysis;
  std::string stage;

  auto operator<=>(const StageReference&) const = default;
};

struct Analysis {
  std::string name;
  std::string where;
  std::string type;
  std::variant<StaticAnalysis, ModalAnalysis, SpectrumAnalysis, StagedAnalysis, TimeHistoryAnalysis> settings;
  std::optional<StageReference> from;  ///< The stage whose model and state it takes.
};

struct Case {
  std::string title;
  ModelDefinition model;
  std::vector<Analysis> analyses;
  std::vector<Spectrum> spectra;
};

}  // namespace kingpost
