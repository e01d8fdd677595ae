#pragma once

// How far two results may be apart and still be the same. Only heads, flows and quality have tolerances of their own;
// those of pressure, velocity, head loss and friction follow from them.

#include <optional>
#include <vector>

#include "engine/model/units.hpp"
#include "io/binary/period.hpp"

namespace loopflow {

/// In the model's units.
struct Tolerances {
  double head = 0.01;
  /// Also of demands. Without one, it is 0.01% of the run's largest flow.
  std::optional<double> flow;
  /// A share of each flow and demand, added to `flow`. Heads get a hundredth of it.
  double relative = 1e-3;
  double quality = 0.01;
  double quality_relative = 0.01;
  /// The share of quality values that may be beyond their tolerance: a front that arrives one step later moves a few
  /// values a long way.
  double quality_outliers = 0.01;
};

/// The flow tolerance when none is given.
double default_flow_tolerance(const Network& network, double largest_flow);

/// The tolerance of each value in one period.
class PeriodTolerances {
 public:
  /// `flow` is the tolerance to use. The network must outlive this.
  PeriodTolerances(const Network& network, const Tolerances& tolerances, double flow);

  /// `complete` must list every field, and both must last until the next call.
  void set_periods(const Period& complete, const Period& other);

  /// Infinite where the value means nothing, as for the head of a node that closed links cut off from every source.
  double of(Field field, Index element) const;

 private:
  bool is_closed_in_both(Index link) const;
  double size_of(Field field, Index element) const;
  double of_head(Index node) const;
  double of_flow(Field field, Index element) const;
  double of_setting(Index link) const;
  double of_link_value(Field field, Index index) const;

  const Network* network_;
  Units units_;
  Tolerances tolerances_;
  double flow_;
  const Period* complete_ = nullptr;
  const Period* other_ = nullptr;
  std::vector<bool> cut_off_;
};

}  // namespace loopflow
