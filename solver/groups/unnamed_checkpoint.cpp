#include "solver/groups/unnamed_checkpoint.hpp"

#include "base/errors.hpp"
#include "materials/kelvin.hpp"
#include "solver/groups/member.hpp"
#include "solver/groups/solid_group.hpp"

namespace kingpost {
namespace {

/// Numbers by their name.
class NamedNumbers {
 public:
  /// These names are saved even if they get no numbers.
  explicit NamedNumbers(const Names& names = {}) {
    for (const std::string& name : names) numbers_[name];
  }

  void add(const std::string& name, double value) { numbers_[name].push_back(value); }
  void add(const std::string& name, const Vector& values) {
    for (const double value : values) add(name, value);
  }

  void save(Archive& archive) const {
    for (const auto& [name, numbers] : numbers_) {
      Vector values = Vector::Map(numbers.data(), sizeOf(numbers));
      archive(name, values);
    }
  }

 private:
  std::map<std::string, std::vector<double>> numbers_;
};

/// The old order was: the points of all solids, the members, the coupling springs, the contacts, the bars, the springs,
/// and the displacements.
class BodyMigration {
 public:
  BodyMigration(Archive& unnamed, const Body& body) : old_(unnamed), body_(body), model_(body.model()) {}

  ArchiveEntry run() {
    forEachPart([](const Part& part) { return part.kind() == PartKind::Solid; }, &BodyMigration::moveSolids);
    members_.resize(model_.elements.size());
    old_.counted("members", members_);
    forEachPart([](const Part& part) { return part.shell() != nullptr || part.beam() != nullptr; },
                &BodyMigration::moveMembers);
    const auto stretches = old_.next<std::vector<double>>();
    named_.section("coupling springs", [&] {
      Vector values = Vector::Map(stretches.data(), sizeOf(stretches));
      named_("stretch", values);
    });
    named_.section("contacts", [&] { moveContacts(); });
    forEachPart([](const Part& part) { return part.bar() != nullptr; }, &BodyMigration::moveBars);
    forEachPart([](const Part& part) { return part.spring() != nullptr; }, &BodyMigration::moveSprings);
    named_.section("added masses", [] {});
    auto displacements = old_.next<Vector>();
    named_("displacements", displacements);
    return named_.root();
  }

 private:
  void forEachPart(bool (*isWanted)(const Part&), void (BodyMigration::*move)(const PartGroup&)) {
    for (int part = 0; part < sizeOf(model_.definition.parts); ++part) {
      const PartGroup& group = body_.groupOfPart(part);
      if (isWanted(group.part())) named_.section(group.name(), [&] { (this->*move)(group); });
    }
  }

  /// Every point had the variables of every law.
  void moveSolids(const PartGroup& group) {
    NamedNumbers points({"stress", "excess_pore_pressure", "plastic_strain", "yielding"});
    NamedNumbers variables;
    for (int e = group.firstElement(); e < group.firstElement() + group.count(); ++e) {
      const ConstitutiveLaw& law = *model_.materialOf(e).law;
      for (const SolidGroup::Point& point : body_.solidsOf(e).points(e)) {
        std::map<std::string, Vector> all;
        const auto stress = old_.next<Vec6>();
        points.add("stress", Vector(stress));
        all["back_stress"] = old_.next<Vec6>();
        points.add("excess_pore_pressure", old_.next<double>());
        all["hardening_strain"] = Vector::Constant(1, old_.next<double>());
        points.add("plastic_strain", all["hardening_strain"]);
        all["shear_hardening"] = Vector::Constant(1, old_.next<double>());
        all["cap_pressure"] = Vector::Constant(1, old_.next<double>());
        points.add("yielding", old_.next<int>());
        std::vector<double> own;
        for (const StateVariable& variable : law.stateVariables())
          own.insert(own.end(), all[variable.name].begin(), all[variable.name].end());
        law.upgradeFromUnnamed(stress - point.confinement * kelvin::identity(), point.at[model_.definition.up], own);
        const double* next = own.data();
        for (const StateVariable& variable : law.stateVariables()) {
          variables.add(variable.name, Vector::Map(next, variable.size));
          next += variable.size;
        }
      }
    }
    points.save(named_);
    named_.section("variables", [&] { variables.save(named_); });
  }

  void moveMembers(const PartGroup& group) {
    const auto first = members_.begin() + group.firstElement();
    std::vector<Member::State> own(first, first + group.count());
    named_("members", own);
  }

  ContactState readContact() {
    ContactState state{old_.next<Vec3>(), old_.next<double>(), old_.next<Yielding>()};
    // Format 1 also held the excess pore pressure, which the solids have.
    if (old_.format() == 1) old_.next<double>();
    return state;
  }

  void moveContacts() {
    NamedNumbers numbers({"traction", "slack"});
    for (const Contact& contact : model_.couplings.contacts) {
      for (std::size_t p = 0; p < contact.points.size(); ++p) {
        const ContactState state = readContact();
        numbers.add("traction", Vector(state.traction));
        numbers.add("slack", state.slack);
      }
    }
    numbers.save(named_);
  }

  void moveBars(const PartGroup& group) {
    NamedNumbers numbers({"force", "slack"});
    for (int i = 0; i < group.count(); ++i) {
      const ContactState state = readContact();
      numbers.add("force", state.traction[0]);
      numbers.add("slack", state.slack);
    }
    numbers.save(named_);
  }

  void moveSprings(const PartGroup& group) {
    std::vector<SpringState> states(group.count());
    for (SpringState& state : states) state = old_.next<SpringState>();
    named_("springs", states);
  }

  Archive& old_;
  const Body& body_;
  const Model& model_;
  Archive named_;
  std::vector<Member::State> members_;  ///< For every element of the model.
};

}  // namespace

ArchiveEntry nameBodyState(Archive& unnamed, const Body& body) { return BodyMigration(unnamed, body).run(); }

}  // namespace kingpost
