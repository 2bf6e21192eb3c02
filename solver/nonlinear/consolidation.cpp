#include "solver/nonlinear/consolidation.hpp"

#include "base/errors.hpp"

namespace kingpost {
namespace {

/// In kPa.
constexpr double negligiblePressure = 1e-6;
/// In seconds, which is three million years.
constexpr double longestWait = 1e14;
/// The iterations make up for a factor whose step in time differs by less than this ratio.
constexpr double refreshRatio = 3;

}  // namespace

Consolidation::Consolidation(Body& body, const Equations& equations, const std::vector<FlowLink>& drains, Setup setup,
                             Reporter& reporter)
    : body_(body),
      equations_(equations),
      setup_(std::move(setup)),
      reporter_(reporter),
      flow_(body, equations, drains),
      initialImbalance_(reactionsOf(body, equations, setup_.loads, Conditions::drained())),
      greatestNorm_(flow_.normOf(flow_.pressures())),
      lastStep_(Vector::Zero(equations.count())),
      travelled_(lastStep_) {}

bool Consolidation::load() { return setup_.duration == 0 || follow(setup_.duration, std::nullopt); }

bool Consolidation::waitFor(double limit) {
  if (largestPressure() <= limit) return true;
  body_.lockOffJacks();
  if (equilibrium_) equilibrium_->expireFactor();
  if (!follow(time_ + longestWait, limit)) return false;
  if (largestPressure() <= limit) return true;
  throw AnalysisError(
      fmt::format("{:.3g} kPa of excess pore pressure are left after {}; give the soil a face to drain through",
                  largestPressure(), formatDuration(time_)));
}

void Consolidation::refine() {
  if (!equilibrium_) return;
  constexpr double stricter = 10;
  const double end = time_;
  const double size = 1e-3 * lastSize_;
  lastSize_ = 0;
  equilibrium_->tighten(stricter);
  takeStep(end + size, true);
  equilibrium_->tighten(1 / stricter);
  time_ = end;
}

/// The pressures that the body starts with fall by only a little in it.
double Consolidation::firstStep(double longest) {
  constexpr double largestFall = 0.03;
  const double norm = flow_.normOf(flow_.pressures());
  double size = longest;
  for (; largestPressure() > negligiblePressure && size > 1e-15 * longest; size /= 4) {
    if (flow_.normOf(flow_.pressuresAfterDiffusion(setup_.age + time_ + size, size)) >= (1 - largestFall) * norm) break;
  }
  return size;
}

/// The factor on the next step, from how far the pressures have left the line of the last two. Steps shrink only when
/// they fail, because diffusion slows down, and the noise of the iterations would otherwise shrink them without end.
double Consolidation::growth(const Vector& change, const Vector& lastChange, double ratio) {
  const double norm = flow_.normOf(flow_.pressures());
  greatestNorm_ = std::max(greatestNorm_, norm);
  if (norm <= 1e-3 * greatestNorm_ || largestPressure() < negligiblePressure) return 8;
  if (ratio == 0) return 1;
  const double allowed = std::pow(0.4 / setup_.stepping.steps, 2) * std::max(norm, 0.05 * greatestNorm_);
  return std::clamp(std::sqrt(allowed / flow_.normOf(change - ratio * lastChange)), 1.0, 2.0);
}

bool Consolidation::follow(double end, std::optional<double> limit) {
  const double start = time_;
  const int leastSteps = setup_.stepping.steps;
  const double longest = (end - start) / leastSteps;
  double size = firstStep(limit ? 1e-3 * longest : longest / 4);
  double ceiling = longest;
  Vector lastChange;
  lastSize_ = 0;
  for (int failures = 0; time_ < end && (!limit || largestPressure() > *limit);) {
    const double left = end - time_;
    // Two equal steps end the stage, rather than a long and a tiny one.
    size = 1.05 * size >= left ? left : std::min(size, left / 2);
    const Vector before = flow_.pressures();
    const double largestBefore = largestPressure();
    const double ratio = lastSize_ > 0 ? size / lastSize_ : 0;
    if (!takeStep(size == left ? end : time_ + size, size == left)) {
      constexpr int mostFailures = 10;
      const bool isTiny = size <= 0.002 * (limit ? time_ - start : end);
      const bool isExhausted = ++failures >= mostFailures || (failures > 2 && isTiny);
      if (isExhausted && !equilibrium_->turnToNextMethod()) return false;
      ceiling = size /= 2;
      continue;
    }
    failures = 0;
    ++steps_;
    setup_.onStep(time_);
    const Vector change = flow_.pressures() - before;
    double next =
        std::max(size * growth(change, lastChange, ratio), std::min(2 * size, (time_ - start) / (6 * leastSteps)));
    // A wait ends just below its limit, which the pressure nears as an exponential.
    if (limit && largestPressure() < largestBefore && largestPressure() > *limit)
      next = std::min(
          next, size * std::log(largestPressure() / (0.99 * *limit)) / std::log(largestBefore / largestPressure()));
    ceiling = std::min(1.3 * ceiling, longest);
    size = std::min(next, ceiling);
    lastChange = change;
  }
  return true;
}

/// The backward differences of second order, for a step that is w times as long as the last:
///   outflow = w^2 / (1 + 2 w) * last outflow + (1 + w) / (1 + 2 w) * dt * H p
/// With w = 0 this is the backward Euler method, which starts it, and takes over where w is too large to be stable.
bool Consolidation::takeStep(double end, bool isLast) {
  constexpr double largestStableRatio = 2.4;
  const double size = end - time_;
  const double ratio = size < largestStableRatio * lastSize_ ? size / lastSize_ : 0;
  const double weight = size * (1 + ratio) / (1 + 2 * ratio);
  flow_.prepare(setup_.age + end, weight, ratio * ratio / (1 + 2 * ratio));
  if (!equilibrium_) {
    equilibrium_.emplace(body_, equations_, Conditions::drained(), setup_.stepping.tolerance, SymmetricMatrix(),
                         flow_.coupling());
    // The pressures are far more sensitive than the displacements from which they follow.
    equilibrium_->alsoJudgeBy([&](const Vector& correction) {
      constexpr double leastScale = 0.01;
      return flow_.normOf(flow_.pressuresLostBy(correction)) / std::max({trialNorm_, 0.05 * greatestNorm_, leastScale});
    });
    factorisedWeight_ = weight;
  } else if (weight > refreshRatio * factorisedWeight_ || refreshRatio * weight < factorisedWeight_) {
    equilibrium_->expireFactor();
    factorisedWeight_ = weight;
  }

  const double fraction = fractionAt(end);
  const Index fixed = equations_.count() - equations_.unknowns();
  Vector step = ratio * lastStep_;
  step.tail(fixed) = (fraction - fractionAt(time_)) * setup_.imposed.tail(fixed);
  if (ratio == 0) step = equilibrium_->linearResponse(step);
  const auto conditionsOf = [&](const Vector& trial) {
    const Vector pressures = flow_.pressuresAfter(trial);
    trialNorm_ = flow_.normOf(pressures);
    return flow_.conditionsWith(pressures);
  };
  const bool converged = equilibrium_->advance(body_, setup_.loads + (1 - fraction) * initialImbalance_, conditionsOf,
                                               travelled_, isLast, step);
  equilibrium_->announceStall(reporter_);
  reporter_.progress(fmt::format("{}, {} iterations", formatDuration(end), iterations()), std::nullopt);
  if (step.allFinite() && (converged || (steps_ == 0 && !equilibrium_->usesNewton()))) lastStep_ = step;
  if (!converged) return false;
  flow_.commit(step);
  travelled_ += step;
  time_ = end;
  lastSize_ = size;
  return true;
}

std::string formatDuration(double seconds) {
  constexpr double day = 86400;
  if (seconds >= 1000 * day) return fmt::format("{:.4g} yr", seconds / (365.25 * day));
  if (seconds >= day) return fmt::format("{:.4g} d", seconds / day);
  return seconds >= 3600 ? fmt::format("{:.4g} h", seconds / 3600) : fmt::format("{:.4g} s", seconds);
}

}  // namespace kingpost
