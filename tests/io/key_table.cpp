#include "base/input/field.hpp"
#include "io/case/case_keys.hpp"
#include "materials/laws/laws.hpp"
#include "solver/analyses/types.hpp"
#include "tests/support/project.hpp"

namespace kingpost::test {
namespace {

constexpr const char* strutKeys = R"keys(
[strut]
_ = { chosen_by = "shape" }
shape = { type = "choice", default = "bar" }
length = { type = "number", unit = "m", range = "> 0", required = true }
share = { type = "number", range = "[0, 1]", default = 0.5 }
ends = { type = "choice", choices = ["pinned", "fixed"], default = "pinned" }
bolts = { type = "named bolt" }
[bolt]
count = { type = "integer", range = "[1, 8]", default = 2 }
[bar]
_ = { variant_of = "strut", when = ["bar"] }
[tube]
_ = { variant_of = "strut", when = ["tube"] }
wall = { type = "number", unit = "m", range = "[0, 0.1)" }
)keys";

class Strut {
 public:
  explicit Strut(const std::string& text) : value_(parseToml(text, "strut.toml")), field_(value_, tables_["strut"]) {}
  const Field* operator->() const { return &field_; }

 private:
  KeyTables tables_{std::vector{KeyFile{"keys.toml", strutKeys}}};
  Value value_;
  Field field_;
};

}  // namespace

TEST_CASE("A value takes its unit, range and default from the key table", "[quick]") {
  CHECK(Strut("length = '250 cm'")->number("length") == 2.5);
  CHECK(Strut("")->number("share") == 0.5);
  CHECK(Strut("share = '100%'")->number("share") == 1);
  CHECK(Strut("bolts.top = {}")->entriesOf("bolts").at(0).integer("count") == 2);
  CHECK(Strut("ends = 'FIXED'")->choice<int>("ends", {{"fixed", 7}, {"pinned", 3}}) == 7);
  CHECK_THROWS_WITH(Strut("")->number("length"), Contains("the key 'length' is missing"));
  CHECK_THROWS_WITH(Strut("length = 0")->number("length"), Contains("strut.toml:1: length: must be greater than zero"));
  CHECK_THROWS_WITH(Strut("share = 1.01")->number("share"), Contains("at least 0 and at most 1, not 1.01"));
  CHECK_THROWS_WITH(Strut("shape = 'tube'\nwall = 0.1")->number("wall"), Contains("below 0.1"));
}

TEST_CASE("A table refuses the keys that the key table lacks", "[quick]") {
  CHECK_THROWS_WITH(Strut("lenght = 1")->number("share"), Contains("unknown key 'lenght'; did you mean 'length'?"));
  CHECK_THROWS_WITH(Strut("wall = 0.01")->number("share"), Contains("unknown key 'wall'"));
  CHECK_THROWS_WITH(Strut("bolts.top.size = 1")->entriesOf("bolts").at(0).integer("count"),
                    Contains("bolts.top.size: unknown key"));
  const Strut unread("shape = 'tube'");
  unread->number("share");
  CHECK_THROWS_WITH(unread->rejectUnread(), Contains("shape: this key has no effect here"));
}

TEST_CASE("A reader that asks for what the key table lacks has a bug", "[quick]") {
  const Strut strut("length = 1");
  CHECK_THROWS_AS(strut->has("width"), std::logic_error);
  CHECK_THROWS_AS(strut->flag("length"), std::logic_error);
  CHECK_THROWS_AS(strut->chooses("ends", "free"), std::logic_error);
  CHECK_THROWS_AS(strut->choice<int>("ends", {{"pinned", 0}}), std::logic_error);
}

TEST_CASE("The key table offers exactly the laws and the analyses that have readers", "[quick]") {
  CHECK_THAT(caseKeys("material")["model"].choices, Catch::Matchers::UnorderedEquals(namesOf(lawTypes())));
  CHECK_THAT(caseKeys("analysis")["type"].choices, Catch::Matchers::UnorderedEquals(namesOf(analysisTypes())));
}

}  // namespace kingpost::test
