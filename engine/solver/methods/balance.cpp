#include "engine/solver/methods/balance.hpp"

#include <algorithm>
#include <cmath>

#include "engine/solver/newton/space_choice.hpp"

namespace loopflow {
namespace {

/// Ft: the most by which any loss may differ from the heads at its ends, whatever the model's accuracy.
constexpr double accepted_head_error = 1e-3;
/// Or this share of those heads, which hair-thin pipes can make too large for that.
constexpr double head_precision = 1e-12;

double head_error(const FlowGraph& graph, const std::vector<double>& head, Index branch, double flow) {
  const Edge& ends = graph.graph().edge(branch);
  return std::abs(head[ends.from] - head[ends.to] - graph.loss(branch, flow).head);
}

bool equations_hold(const FlowGraph& graph, const std::vector<double>& flow) {
  const HydraulicOptions& options = graph.network().hydraulics;
  const double head_limit =
      options.head_error_limit > 0 ? std::min(options.head_error_limit, accepted_head_error) : accepted_head_error;
  const std::vector<double> head = graph.heads(flow);
  const std::vector<Index>& chords = graph.tree().chords;
  const std::vector<double> errors = graph.continuity_errors(flow);
  const auto closes = [&](Index chord) {
    const Edge& ends = graph.graph().edge(chord);
    const double rounding = head_precision * std::max(std::abs(head[ends.from]), std::abs(head[ends.to]));
    return head_error(graph, head, chord, flow[chord]) <= std::max(head_limit, rounding);
  };
  return std::all_of(chords.begin(), chords.end(), closes) &&
         std::all_of(errors.begin(), errors.end(), [](double error) { return std::abs(error) <= negligible_flow; });
}

}  // namespace

double relative_difference(const std::vector<double>& from, const std::vector<double>& to, double accuracy) {
  double difference = 0;
  double total = 0;
  for (std::size_t i = 0; i < to.size(); ++i) {
    difference += std::abs(to[i] - from[i]);
    total += std::abs(to[i]);
  }
  return total > accuracy ? difference / total : difference;
}

Imbalance measure_imbalance(const FlowGraph& graph, const std::vector<double>& before,
                            const std::vector<double>& flow) {
  const std::vector<double> head = graph.heads(flow);
  Imbalance worst;
  for (Index branch = 0; branch < graph.branch_count(); ++branch) {
    const double change = std::abs(flow[branch] - before[branch]);
    if (branch == 0 || change > worst.flow_change) {
      worst.flow_change = change;
      worst.flow_link = graph.is_link(branch) ? branch : no_index;
      worst.flow_node = graph.branch(branch).junction;
    }
    const double error = graph.is_link(branch) ? head_error(graph, head, branch, flow[branch]) : 0;
    if (branch == 0 || error > worst.head_error) {
      worst.head_error = error;
      worst.head_link = branch;
    }
  }
  return worst;
}

Linearisation linearise(const FlowGraph& graph, const std::vector<double>& flow) {
  Linearisation problem(graph.graph());
  problem.demand = graph.demands(flow);
  for (Index branch = 0; branch < graph.branch_count(); ++branch) {
    const Loss loss = graph.loss(branch, flow[branch]);
    problem.set(branch, flow[branch], loss.head, loss.gradient);
  }
  return problem;
}

NewtonProbe::NewtonProbe(const FlowGraph& graph)
    : graph_(&graph),
      system_(graph.graph(), plan_loops(graph.grounded(), graph.hair_thin(), BasisKind::automatic),
              std::vector<char>(graph.graph().vertex_count()), SolverSettings()) {}

std::optional<std::vector<double>> NewtonProbe::step_from(const std::vector<double>& flow) {
  Step step(graph_->graph());
  Stopwatch untimed;
  if (!system_.solve(linearise(*graph_, flow), step, nullptr, untimed)) return std::nullopt;
  step.flow.resize(flow.size());
  return std::move(step.flow);
}

bool NewtonProbe::accept(std::vector<double>& flow) {
  std::vector<double> restored = flow;
  graph_->restore_continuity(restored);
  if (!equations_hold(*graph_, restored)) return false;

  const std::optional<std::vector<double>> estimate = step_from(restored);
  if (!estimate) return false;
  const HydraulicOptions& options = graph_->network().hydraulics;
  if (!(relative_difference(restored, *estimate, options.accuracy) <= options.accuracy)) return false;
  const double limit = options.flow_change_limit;
  if (limit > 0 && measure_imbalance(*graph_, restored, *estimate).flow_change > limit) return false;
  flow = std::move(restored);
  return true;
}

}  // namespace loopflow
