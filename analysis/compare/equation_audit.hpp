#pragma once

// Puts two runs into their model's equations, period by period, and finds where one does clearly worse.

#include <array>
#include <vector>

#include "analysis/compare/comparison.hpp"
#include "analysis/compare/tank_balance.hpp"

namespace loopflow {

class EquationAudit {
 public:
  /// The input must have a model, and outlive this.
  EquationAudit(const ComparisonInput& input, double flow_tolerance);

  void add_period(const std::array<AlignedResults, 2>& runs);
  /// In the order of `all_equations`.
  std::vector<EquationCheck> result() const;

 private:
  /// The periods in which one run alone has an error at an element, however small.
  struct Habit {
    void add(const Residual& residual);

    int count = 0;
    Seconds since = 0;
    Residual largest;
  };

  double tolerance_of(Equation equation) const;
  void judge(EquationCheck& check, const std::array<EquationErrors, 2>& errors, Seconds time);

  double head_tolerance_;
  double flow_tolerance_;
  ModelEquations equations_;
  std::array<TankBalance, 2> tanks_;
  /// By equation, run and element.
  std::array<std::array<std::vector<Habit>, 2>, all_equations.size()> habits_;
  std::vector<EquationCheck> checks_;
  int periods_ = 0;
};

}  // namespace loopflow
