#pragma once

// A junction's demand categories, taken as one demand.

#include "engine/model/elements.hpp"

namespace loopflow {

/// The sum of the base demands, in ft3/s.
inline double total_demand(const Node& junction) {
  double total = 0;
  for (const Demand& demand : junction.demands) total += demand.base;
  return total;
}

inline void scale_demands(Node& junction, double factor) {
  for (Demand& demand : junction.demands) demand.base *= factor;
}

/// The categories keep their proportions. If they add up to nothing, the first takes it all.
inline void set_total_demand(Node& junction, double total) {
  const double before = total_demand(junction);
  if (junction.demands.size() > 1 && before != 0) return scale_demands(junction, total / before);
  if (junction.demands.empty()) junction.demands.emplace_back();
  scale_demands(junction, 0);
  junction.demands.front().base = total;
}

inline void set_demand_patterns(Node& junction, Index pattern) {
  if (junction.demands.empty()) junction.demands.emplace_back();
  for (Demand& demand : junction.demands) demand.pattern = pattern;
}

}  // namespace loopflow
