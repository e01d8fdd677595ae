#include "analysis/compare/equation_audit.hpp"

#include <algorithm>

namespace loopflow {
namespace {

void keep_larger(std::optional<Residual>& kept, const Residual& residual) {
  if (!kept || residual.error > kept->error) kept = residual;
}

void blame(EquationCheck& check, std::size_t run, const Residual& residual, Seconds since) {
  keep_larger(check.broken[run], residual);
  check.broken_since = std::min(check.broken_since.value_or(since), since);
}

/// The largest error that both runs have at one element.
double largest_shared(const std::array<EquationErrors, 2>& errors) {
  double largest = 0;
  for (std::size_t i = 0; i < errors[0].size(); ++i) {
    const std::optional<ErrorRange>& first = errors[0][i];
    const std::optional<ErrorRange>& second = errors[1][i];
    if (first && second) largest = std::max(largest, std::min(first->least, second->least));
  }
  return largest;
}

/// A log proves more, so it counts against a run only if the other run can be held to the same.
TankBalance tank_balance_of(const ComparisonInput& input, std::size_t run) {
  return {*input.model, input.runs[run].log, input.both_logged()};
}

}  // namespace

void EquationAudit::Habit::add(const Residual& residual) {
  if (count++ == 0) since = residual.time;
  if (residual.error > largest.error) largest = residual;
}

EquationAudit::EquationAudit(const ComparisonInput& input, double flow_tolerance)
    : head_tolerance_(input.tolerances.head),
      flow_tolerance_(flow_tolerance),
      equations_(*input.model, flow_tolerance),
      tanks_{tank_balance_of(input, 0), tank_balance_of(input, 1)} {
  habits_[place_of(Equation::head_loss)].fill(std::vector<Habit>(input.model->links.size()));
  habits_[place_of(Equation::outflow)].fill(std::vector<Habit>(input.model->junction_count));
  for (const Equation equation : all_equations) checks_.push_back({equation});
}

void EquationAudit::add_period(const std::array<AlignedResults, 2>& runs) {
  ++periods_;
  for (EquationCheck& check : checks_) {
    const auto errors_of = [&](std::size_t run) {
      return check.equation == Equation::tank_volume ? tanks_[run].add_period(runs[run])
                                                     : equations_.errors(check.equation, runs[run]);
    };
    judge(check, {errors_of(0), errors_of(1)}, runs[0].period().time);
  }
}

double EquationAudit::tolerance_of(Equation equation) const {
  if (equation == Equation::tank_volume) return 0;
  return equation == Equation::head_loss ? head_tolerance_ : flow_tolerance_;
}

void EquationAudit::judge(EquationCheck& check, const std::array<EquationErrors, 2>& errors, Seconds time) {
  // An error counts against one run only if the other does much better.
  constexpr double clear_ratio = 10;
  const bool of_tanks = check.equation == Equation::tank_volume;
  const double tolerance = tolerance_of(check.equation);
  // A demand that no source can reach leaves no solution, and the flows round it are noise in either run.
  const double noise = check.equation == Equation::continuity ? largest_shared(errors) / clear_ratio : 0;
  for (const std::size_t run : {0, 1}) {
    std::vector<Habit>& habits = habits_[place_of(check.equation)][run];
    for (Index i = 0; i < static_cast<Index>(errors[run].size()); ++i) {
      const std::optional<ErrorRange>& own = errors[run][i];
      const std::optional<ErrorRange>& rival = errors[1 - run][i];
      if (!own) continue;
      const Residual residual{own->least, i, time};
      ++check.checked[run];
      if (residual.error > check.largest[run].error) check.largest[run] = residual;
      if (!rival) continue;
      if (!habits.empty() && residual.error > own->allowed_locally + clear_ratio * rival->most) habits[i].add(residual);
      if (residual.error <= tolerance) continue;
      const bool is_allowed = residual.error <= tolerance + std::max(own->allowed, noise);
      if (residual.error <= rival->least && !(of_tanks && is_allowed)) keep_larger(check.shared, residual);
      if (residual.error <= rival->least && !is_allowed) keep_larger(check.shared_beyond_accuracy, residual);
      // A coarse report can hide an error as large as the one that a binary file shows.
      if (!is_allowed && residual.error > std::max(clear_ratio * rival->least, tolerance + rival->most))
        blame(check, run, residual, !habits.empty() && habits[i].count > 0 ? habits[i].since : time);
    }
  }
}

std::vector<EquationCheck> EquationAudit::result() const {
  // What an iteration leaves comes and goes. An error that stays at one element is another law, as of another
  // roughness.
  constexpr int fewest_periods = 3;
  std::vector<EquationCheck> checks = checks_;
  for (EquationCheck& check : checks) {
    for (const std::size_t run : {0, 1}) {
      for (const Habit& habit : habits_[place_of(check.equation)][run]) {
        if (2 * habit.count < periods_) continue;
        const bool is_large = habit.largest.error > tolerance_of(check.equation);
        const bool lasts = habit.count >= fewest_periods;
        if (is_large && lasts) blame(check, run, habit.largest, habit.since);
        if (is_large || lasts) keep_larger(check.suspect[run], habit.largest);
      }
    }
  }
  return checks;
}

}  // namespace loopflow
