#pragma once

#include <span>
#include <vector>

#include "engine/model/network.hpp"
#include "engine/topology/graph.hpp"

namespace loopflow {

/// How many independent loops the links form, whatever their statuses, with all tanks and reservoirs as one node. It is
/// links less junctions, and one more for each part that has no source.
Index loop_count(const Network& network);

/// A loop's arcs in their order round it. The walk starts at its lowest vertex, which is the ground if it meets that.
std::vector<Arc> in_walking_order(const Graph& graph, std::span<const Arc> loop);

}  // namespace loopflow
