#pragma once

// Whether a run's tanks hold the water that its flows bring them. Results give the flows at reporting times alone, so
// this counts only what they prove: an interval that is a single step, and water that enters a full tank or leaves an
// empty one.

#include <optional>
#include <vector>

#include "analysis/compare/equations.hpp"

namespace loopflow {

class TankBalance {
 public:
  /// Both must outlive this. Where the log has no steps, they are foreseen from the model, as EPANET takes them. With
  /// `proves_steps` false, the log can only shorten those.
  TankBalance(const Network& model, const RunLog& log, bool proves_steps);

  /// Takes the periods in order. For each node, in the model's unit: the water created or lost so far.
  EquationErrors add_period(const AlignedResults& results);

 private:
  /// In ft3 and ft3/s.
  struct Reading {
    double volume = 0;
    double inflow = 0;
    double volume_rounding = 0;
    double inflow_rounding = 0;
  };
  struct Account {
    Index node = no_index;
    double least_volume = 0;
    double most_volume = 0;
    std::optional<Reading> last;
    double created = 0;
    double passed = 0;
    double doubt = 0;
  };

  std::optional<Reading> read(const AlignedResults& results, Index node) const;
  Seconds first_step() const;
  Seconds foreseen_step() const;
  void settle(Account& account, const Reading& before, const Reading& now, double step, double interval) const;

  const Network* model_;
  const RunLog* log_;
  bool proves_steps_;
  Units units_;
  std::vector<Account> accounts_;
  /// Of the last period.
  Seconds time_ = 0;
};

}  // namespace loopflow
