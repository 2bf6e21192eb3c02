#include "solver/seismic/spectrum.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace kingpost {

double Working::note(const std::string& key, const std::string& formula, double value, const std::string& tail) {
  lines.push_back(trim(fmt::format("{:<16} = {:.4f} {}", formula, value, tail)));
  numbers.emplace_back(key, value);
  return value;
}

double interpolate(const std::vector<SpectrumPoint>& table, double period) {
  const auto after =
      std::partition_point(table.begin(), table.end(), [&](const SpectrumPoint& p) { return p.period <= period; });
  if (after == table.begin()) return table.front().acceleration;
  if (after == table.end()) return table.back().acceleration;
  const SpectrumPoint& before = *(after - 1);
  return std::lerp(before.acceleration, after->acceleration,
                   (period - before.period) / (after->period - before.period));
}

double Spectrum::at(double period, double correction) const {
  if (const auto* code = std::get_if<CodeSpectrum>(&shape)) {
    if (period < code->t0()) return code->sds * std::lerp(0.4, correction, period / code->t0());
    return correction * std::min({code->sds, code->sd1 / period, code->sd1 * code->tl / (period * period)});
  }
  if (const auto* code = std::get_if<EurocodeSpectrum>(&shape)) {
    const double ground = code->ag * code->soilFactor;
    if (period < code->tb) return ground * std::lerp(1.0, 2.5 * correction, period / code->tb);
    return 2.5 * correction * ground * std::min({1.0, code->tc / period, code->tc * code->td / (period * period)});
  }
  return (period > 0 ? correction : 1) * interpolate(std::get<1>(shape), period);
}

bool Spectrum::covers(double period) const {
  const auto* table = std::get_if<1>(&shape);
  return table == nullptr || (period >= table->front().period && period <= table->back().period);
}

Vector periodsToDraw(const Spectrum& spectrum, double longest) {
  std::set<double> periods = {0, longest};
  for (int step = 0; 0.01 * std::pow(1.03, step) < longest; ++step) periods.insert(0.01 * std::pow(1.03, step));
  if (const auto* code = std::get_if<CodeSpectrum>(&spectrum.shape)) periods.insert({code->t0(), code->ts(), code->tl});
  if (const auto* code = std::get_if<EurocodeSpectrum>(&spectrum.shape)) periods.insert({code->tb, code->tc, code->td});
  std::vector<double> kept;
  for (const double period : periods) {
    if (period <= longest && (kept.empty() || period > kept.back() + 1e-5)) kept.push_back(period);
  }
  return Vector::Map(kept.data(), sizeOf(kept));
}

double ec8DampingCorrection(double damping) { return std::max(0.55, std::sqrt(10 / (5 + 100 * damping))); }

}  // namespace kingpost
