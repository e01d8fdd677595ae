#include "engine/quality/dosing.hpp"

#include <algorithm>

#include "engine/model/units.hpp"

namespace loopflow {

double Dose::strength(const Network& network, const Node& node, Seconds time) {
  if (!node.source || network.quality.kind != QualityKind::chemical) return 0;
  return node.source->strength * network.pattern_factor(node.source->pattern, time);
}

Dose::Dose(const Network& network, const Node& node, Seconds time, double demand, double outflow) {
  constexpr double seconds_per_minute = 60;
  const double given = strength(network, node, time);
  if (given == 0 || outflow <= stagnant_flow) return;
  level_ = given * liters_per_cubic_foot;
  switch (node.source->type) {
    case SourceType::concentration:
      // At a junction it is the quality of the water that a negative demand brings in.
      if (node.type == NodeType::junction) level_ *= std::max(0.0, -demand) / outflow;
      break;
    case SourceType::mass: level_ = given / seconds_per_minute / outflow; break;
    case SourceType::setpoint: is_setpoint_ = true; break;
    case SourceType::flow_paced: break;
  }
}

}  // namespace loopflow
