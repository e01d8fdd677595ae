#pragma once

#include <vector>

#include "engine/model/state.hpp"

namespace loopflow {

/// All junctions' demands, packed so that a time step reads little memory.
class DemandTable {
 public:
  explicit DemandTable(const Network& network);

  void junction_changed(Index junction);
  /// Sets the full demands for the state's time. Returns false if they are those that it last set.
  bool apply(HydraulicState& state);

 private:
  struct Term {
    Index junction;
    Index factor;  ///< 0 for no pattern, else the pattern's index plus 1
    double base;
  };

  void pack();
  Term term(Index junction, const Demand& demand) const;

  const Network* network_;
  /// One for each junction, and then the further categories of those that have any.
  std::vector<Term> terms_;
  std::vector<char> has_further_terms_;
  /// Those of the demands now in the state; empty if a demand has changed since.
  std::vector<double> factors_;
  bool stale_ = true;
};

/// One junction's full demand at a time.
double junction_demand(const Network& network, Index junction, Seconds time);

/// The sum of all positive demands at a time, category by category.
double system_demand(const Network& network, Seconds time);

}  // namespace loopflow
