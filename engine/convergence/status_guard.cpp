// The rules compare a link's flow and end heads with thresholds, so they are tried at the corners of the box in which
// those three lie.

#include "engine/convergence/status_guard.hpp"

namespace loopflow {
namespace {

struct SwitchRecorder : SolverObserver {
  void on_switch(const SwitchEvent& change) override { link = change.link; }

  Index link = no_index;
};

/// By node, how far the head moves at most.
std::vector<double> head_reaches(const FlowGraph& graph, const std::vector<double>& loss_reach) {
  std::vector<double> reach(graph.network().node_count());
  for (const Index vertex : std::span(graph.tree().order).subspan(1)) {
    const Arc arc = graph.tree().arc_from_parent[vertex];
    const Index parent = graph.graph().source(arc);
    const double above = parent == GroundedGraph::ground ? 0 : reach[FlowGraph::junction_at(parent)];
    reach[FlowGraph::junction_at(vertex)] = above + loss_reach[arc.edge()];
  }
  return reach;
}

}  // namespace

StatusGuard::StatusGuard(const FlowGraph& graph, HydraulicState state)
    : graph_(graph), state_(std::move(state)), rules_(graph.network()) {}

std::optional<Obstacle> StatusGuard::find_switch(const std::vector<double>& flow, const std::vector<double>& flow_reach,
                                                 const std::vector<double>& loss_reach) const {
  HydraulicState probe = state_;
  graph_.store(flow, probe);
  const std::vector<double> head = probe.head;
  const std::vector<double> head_reach = head_reaches(graph_, loss_reach);

  for (const StatusRules::Subject& subject : rules_.subjects()) {
    const Index index = subject.link;
    const Link& link = graph_.network().links[index];
    constexpr unsigned corners = 8;
    for (unsigned corner = 0; corner < corners; ++corner) {
      const auto side = [&](unsigned axis) { return (corner >> axis & 1U) != 0 ? 1 : -1; };
      probe.flow[index] = flow[index] + side(0) * flow_reach[index];
      probe.head[link.from] = head[link.from] + side(1) * head_reach[link.from];
      probe.head[link.to] = head[link.to] + side(2) * head_reach[link.to];
      if (rules_.next_status(subject, probe) != probe.status[index])
        return Obstacle{ObstacleKind::status_switch, index};
    }
  }
  for (const int side : {-1, 1}) {
    for (std::size_t node = 0; node < head.size(); ++node) probe.head[node] = head[node] + side * head_reach[node];
    SwitchRecorder recorder;
    if (rules_.check_pressure_controls(probe, recorder)) return Obstacle{ObstacleKind::status_switch, recorder.link};
  }
  return std::nullopt;
}

}  // namespace loopflow
