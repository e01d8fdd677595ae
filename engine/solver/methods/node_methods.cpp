// The unknowns are the heads. Each pipe carries the flow that its head difference drives, and the equations are
// continuity at the junctions. Their Jacobian is D' G^-1 D: Newton solves with all of it, Hardy Cross with its
// diagonal.

#include "engine/solver/methods/node_methods.hpp"

#include <cmath>
#include <limits>
#include <optional>

#include "engine/solver/methods/balance.hpp"
#include "engine/solver/newton/node_system.hpp"

namespace loopflow {
namespace {

/// The flow at which a pipe loses `drop`. Newton's method on the logarithms is exact for a power law; a bracket keeps
/// it safe on the bends of Darcy-Weisbach.
double flow_at_drop(const FlowGraph& graph, Index pipe, double drop, double guess) {
  constexpr int step_limit = 60;
  constexpr double precision = 1e-14;
  constexpr double least_drop = 1e-100;  // ft; keeps the products below within range
  const double wanted = std::abs(drop);
  if (wanted < least_drop) return 0;
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
  double flow = std::max(std::abs(guess), negligible_flow);
  for (int step = 0; step < step_limit; ++step) {
    const Loss loss = graph.law(pipe, flow);
    if (!(std::abs(loss.head - wanted) > precision * wanted)) break;
    (loss.head < wanted ? low : high) = flow;
    const double next = flow * std::pow(wanted / loss.head, loss.head / (flow * loss.gradient));
    flow = next >= low && next <= high ? next : std::sqrt(low * high);
  }
  return std::copysign(flow, drop);
}

class NodeMethod final : public Corrector {
 public:
  NodeMethod(const FlowGraph& graph, const SolverSettings& settings) : Corrector(settings.relaxation), graph_(graph) {
    if (settings.method == Method::newton_node) system_.emplace(graph.graph(), settings);
  }

  void start(std::vector<double>& flow) override {
    head_ = graph_.heads(flow);
    follow_heads(flow);
  }

  Correction correct(std::vector<double>& flow) override {
    const std::vector<double> errors = graph_.continuity_errors(flow);
    const Linearisation problem = linearise(graph_, flow);
    const std::vector<double> rise = system_ ? newton_rise(problem) : diagonal_rise(problem, errors);
    Correction correction;
    for (Index vertex = 1; vertex < graph_.graph().vertex_count(); ++vertex) {
      const double step = relaxation() * rise[vertex];
      if (vertex == 1 || std::abs(errors[vertex]) > correction.residual_norm) {
        correction.residual_norm = std::abs(errors[vertex]);
        correction.worst_junction = FlowGraph::junction_at(vertex);
        correction.head_before = head_[vertex];
        correction.head_after = head_[vertex] + step;
      }
      correction.note_step(errors[vertex], step);
      head_[vertex] += step;
    }
    follow_heads(flow);
    return correction;
  }

  // A pipe's flow goes as about the square root of its drop, so a whole step can carry a head as far beyond the
  // solution as it was short of it.
  double safe_relaxation(const std::vector<double>& /*flow*/) override { return 0.5; }

  SolverFigures figures() const override {
    const Index junctions = graph_.network().junction_count;
    SolverFigures figures = system_ ? system_->figures() : SolverFigures{.jacobian_nonzeros = junctions};
    figures.space = Space::nodes;
    figures.unknowns = junctions;
    return figures;
  }

 private:
  void follow_heads(std::vector<double>& flow) const {
    for (Index pipe = 0; pipe < graph_.branch_count(); ++pipe) {
      const Edge& ends = graph_.graph().edge(pipe);
      const double drop = head_[ends.from] - head_[ends.to] + graph_.branch(pipe).fixed_drop;
      flow[pipe] = flow_at_drop(graph_, pipe, drop, flow[pipe]);
    }
  }

  /// Where the flows agree with the heads, the linearised network's heads are Newton's next iterate.
  std::vector<double> newton_rise(const Linearisation& problem) {
    Step step(graph_.graph());
    Stopwatch untimed;
    const bool solved = system_->solve(problem, step, nullptr, untimed);
    std::vector<double> rise(head_.size(), std::numeric_limits<double>::quiet_NaN());
    for (std::size_t vertex = 0; solved && vertex < rise.size(); ++vertex) {
      rise[vertex] = step.head[vertex] - head_[vertex];
    }
    return rise;
  }

  std::vector<double> diagonal_rise(const Linearisation& problem, const std::vector<double>& errors) const {
    std::vector<double> rise(head_.size());
    for (Index vertex = 1; vertex < graph_.graph().vertex_count(); ++vertex) {
      double conductance = 0;
      for (const Graph::Step& step : graph_.graph().steps(vertex)) conductance += 1 / problem.gradient[step.arc.edge()];
      rise[vertex] = -errors[vertex] / conductance;
    }
    return rise;
  }

  const FlowGraph& graph_;
  std::optional<NodeSystem> system_;
  std::vector<double> head_;
};

}  // namespace

std::unique_ptr<Corrector> make_node_method(const FlowGraph& graph, const SolverSettings& settings) {
  return std::make_unique<NodeMethod>(graph, settings);
}

}  // namespace loopflow
