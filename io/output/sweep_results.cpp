#include "io/output/sweep_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/input/units.hpp"
#include "io/case/fingerprint.hpp"
#include "io/output/csv.hpp"
#include "io/output/json.hpp"

namespace kingpost {
namespace {

/// Quantities are in base units.
Json toJson(const Value& value) {
  if (value.kind == Value::Kind::Flag) return value.number != 0;
  if (value.kind == Value::Kind::Number) return value.number;
  if (value.kind == Value::Kind::Text) {
    const auto number = parseAnyQuantity(value.text);
    return number ? Json(*number) : Json(value.text);
  }
  Json json = value.kind == Value::Kind::List ? Json::array() : Json::object();
  for (const Value& item : value.items) (json.is_array() ? json[json.size()] : json[item.name]) = toJson(item);
  return json;
}

Json toJson(const Outcome& outcome) { return outcome ? Json(*outcome) : Json(); }

/// The inputs of a fit of all parameters together. A text, or an empty cell of a table, also changes the output, and
/// that change must not be credited to another parameter. Each gets a further column, which is 1 in its runs (a dummy
/// variable). Any constant can then stand for it in the column of its parameter.
Matrix withDummyVariables(const Sweep& sweep, Matrix inputs) {
  const int runs = sizeOf(sweep.trials);
  std::map<std::pair<int, std::string>, std::vector<int>> runsWith;
  for (int p = 0; p < sizeOf(sweep.parameters); ++p) {
    auto numbers = inputs.col(p);
    const auto known = std::find_if(numbers.begin(), numbers.end(), [](double x) { return !std::isnan(x); });
    const double standIn = known == numbers.end() ? 1 : *known;
    for (int t = 0; t < runs; ++t) {
      if (!std::isnan(numbers[t])) continue;
      numbers[t] = standIn;
      std::string text;
      for (const auto& [parameter, level] : sweep.trials[t]) {
        if (parameter == p) text = toJson(sweep.parameters[p].values[level]).dump();
      }
      runsWith[{p, text}].push_back(t);
    }
  }
  Matrix all = Matrix::Zero(runs, inputs.cols() + sizeOf(runsWith));
  Index column = inputs.cols();
  all.leftCols(column) = inputs;
  for (const auto& [value, rows] : runsWith) all.col(column++)(rows).setOnes();
  return all;
}

}  // namespace

std::vector<Sensitivity> SweepResults::sensitivities(int output) const {
  const int count = sizeOf(sweep.parameters);
  std::vector<int> succeeded;
  Matrix inputs = Matrix::Constant(sizeOf(trials), count, std::numeric_limits<double>::quiet_NaN());
  Vector outputs = Vector::Zero(sizeOf(trials));
  std::vector<std::vector<int>> runsOf(count);
  std::vector<std::vector<Outcome>> levelSums;
  levelSums.reserve(count);
  for (const SweepParameter& parameter : sweep.parameters) levelSums.emplace_back(parameter.values.size(), 0.0);
  for (int t = 0; t < sizeOf(trials); ++t) {
    const Outcome& outcome = trials[t].outputs[output];
    if (outcome) succeeded.push_back(t);
    outputs[t] = outcome.value_or(0);
    for (const auto& [parameter, level] : sweep.trials[t]) {
      if (const Json value = toJson(sweep.parameters[parameter].values[level]); value.is_number())
        inputs(t, parameter) = value;
      if (outcome) runsOf[parameter].push_back(t);
      Outcome& sum = levelSums[parameter][level];
      sum = sum && outcome ? Outcome(*sum + *outcome) : std::nullopt;
    }
  }
  const std::vector<Outcome> together =
      elasticities(withDummyVariables(sweep, inputs)(succeeded, Eigen::all), outputs(succeeded));
  std::vector<Sensitivity> all;
  for (int p = 0; p < count; ++p) {
    const Vector x = inputs.col(p)(runsOf[p]);
    const Vector y = outputs(runsOf[p]);
    all.push_back({sweep.design < Design::LatinHypercube ? percentSteps(levelSums[p]) : Steps(),
                   sweep.design == Design::OneAtATime ? elasticities(x, y)[0] : together[p], rankCorrelation(x, y), x,
                   y});
  }
  return all;
}

std::vector<std::pair<std::string, double>> SweepResults::statistics(int output) const {
  std::vector<double> known;
  for (const TrialResult& trial : trials) {
    if (trial.outputs[output]) known.push_back(*trial.outputs[output]);
  }
  if (known.empty()) return {};
  const Vector values = Vector::Map(known.data(), sizeOf(known));
  const double deviation = (values.array() - values.mean()).matrix().norm() / std::sqrt(std::max(1, sizeOf(known) - 1));
  return {{"min", values.minCoeff()},
          {"p5", percentile(values, 5)},
          {"p50", percentile(values, 50)},
          {"p95", percentile(values, 95)},
          {"max", values.maxCoeff()},
          {"mean", values.mean()},
          {"sd", deviation}};
}

std::string SweepResults::json(const std::string& caseFile) const {
  Json root = {{"format", 1}, {"version", programVersion()}, {"case", caseFile}, {"runs", Json::array()}};
  for (int t = 0; t < sizeOf(trials); ++t) {
    const TrialResult& trial = trials[t];
    Json run = {{"values", Json::object()}, {"status", trial.failure ? "failed" : "ok"}, {"outputs", Json::object()}};
    for (const auto& [parameter, level] : sweep.trials[t])
      run["values"][sweep.parameters[parameter].name] = toJson(sweep.parameters[parameter].values[level]);
    if (!trial.stored.empty()) run["results"] = trial.stored;
    if (!trial.earlierRelease.empty()) run["earlier_release"] = trial.earlierRelease;
    if (trial.failure) run["message"] = *trial.failure;
    for (int o = 0; o < sizeOf(sweep.outputs); ++o) {
      if (trial.outputs[o]) run["outputs"][sweep.outputs[o].name] = toJson(trial.outputs[o]);
    }
    root["runs"].push_back(run);
  }
  for (int o = 0; o < sizeOf(sweep.outputs); ++o) {
    int p = 0;
    for (const Sensitivity& found : sensitivities(o)) {
      Json percent = Json::array();
      for (const Outcome& step : found.steps.percent) percent.push_back(toJson(step));
      root["sensitivity"][sweep.outputs[o].name][sweep.parameters[p++].name] = {
          {"steps_percent", percent},
          {"mean_percent", toJson(found.steps.mean)},
          {"elasticity", toJson(found.elasticity)},
          {"rank_correlation", toJson(found.rankCorrelation)}};
    }
    for (const auto& [name, value] : statistics(o)) root["statistics"][sweep.outputs[o].name][name] = value;
  }
  return formatJson(root);
}

std::string SweepResults::runsCsv() const {
  Names header = {"run"};
  for (const Names& more :
       {namesOf(sweep.parameters), Names{"status"}, namesOf(sweep.outputs), Names{"message", "results"}})
    header.insert(header.end(), more.begin(), more.end());
  Csv csv(header);
  for (int t = 0; t < sizeOf(trials); ++t) {
    csv.number(t + 1);
    std::vector<Json> values(sweep.parameters.size(), "");
    for (const auto& [parameter, level] : sweep.trials[t])
      values[parameter] = toJson(sweep.parameters[parameter].values[level]);
    for (const Json& value : values) {
      if (value.is_number()) {
        csv.number(value.get<double>());
      } else {
        csv.text(value.is_string() ? value.get<std::string>() : value.dump());
      }
    }
    csv.text(trials[t].failure ? "failed" : "ok")
        .numbers(trials[t].outputs)
        .text(trials[t].failure.value_or(""))
        .text(trials[t].stored)
        .endRow();
  }
  return csv.content();
}

std::string SweepResults::sensitivityCsv() const {
  Csv csv({"output", "parameter", "measure", "value"});
  for (int o = 0; o < sizeOf(sweep.outputs); ++o) {
    const auto addRow = [&](const std::string& parameter, const std::string& measure, const Outcome& value) {
      csv.text(sweep.outputs[o].name).text(parameter).text(measure).number(value).endRow();
    };
    int p = 0;
    for (const Sensitivity& found : sensitivities(o)) {
      const std::string& name = sweep.parameters[p++].name;
      for (int s = 0; s < sizeOf(found.steps.percent); ++s)
        addRow(name, fmt::format("percent_{}_to_{}", s + 1, s + 2), found.steps.percent[s]);
      addRow(name, "mean_percent", found.steps.mean);
      addRow(name, "elasticity", found.elasticity);
      addRow(name, "rank_correlation", found.rankCorrelation);
    }
    for (const auto& [name, value] : statistics(o)) addRow("", name, value);
  }
  return csv.content();
}

std::string SweepResults::summary() const {
  const auto cell = [](const Outcome& value) {
    return value ? fmt::format(" {:>10.3f}", *value) : fmt::format(" {:>10}", "-");
  };
  std::string text;
  for (int o = 0; o < sizeOf(sweep.outputs); ++o) {
    text += fmt::format(
        "\n{}\n  {:<20} {:>10} {:>10}{}", sweep.outputs[o].name, "parameter", "elasticity", "rank corr.",
        sweep.design < Design::LatinHypercube ? "     mean %   change in % from each value to the next" : "");
    int p = 0;
    for (const Sensitivity& found : sensitivities(o)) {
      text += fmt::format("\n  {:<20}{}{}", sweep.parameters[p++].name, cell(found.elasticity),
                          cell(found.rankCorrelation));
      if (!found.steps.percent.empty()) text += cell(found.steps.mean);
      for (const Outcome& step : found.steps.percent) text += cell(step);
    }
    Names spread;
    for (const auto& [name, value] : statistics(o)) spread.push_back(fmt::format("{} {:.5g}", name, value));
    text += "\n  " + join(spread) + "\n";
  }
  return text;
}

}  // namespace kingpost
