#include "engine/convergence/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/convergence/rate.hpp"
#include "engine/model/error.hpp"
#include "engine/simulation/simulation.hpp"
#include "engine/solver/methods/balance.hpp"
#include "engine/solver/methods/hardy_cross.hpp"
#include "engine/solver/methods/iterative_solver.hpp"
#include "engine/topology/network_loops.hpp"

namespace loopflow {
namespace {

/// When to stop following an iteration. Steps are relative to the largest flow.
struct Patience {
  int trials;
  /// A step this small ends it once there is a guarantee.
  double certified_step;
};
constexpr Patience newton_patience{100, 1e-9};
constexpr Patience hardy_cross_patience{2000, 1e-6};
/// No iterate can be certified where the solution repels the iteration, so a few are enough to show.
constexpr int repelled_trials = 10;
/// A step this small ends it in any case.
constexpr double settled_step = 1e-12;
/// Continuity errors up to this share of the largest flow are taken for rounding, as in flows read from a file.
constexpr double continuity_rounding = 1e-6;

/// The model's first steady state, solved by the default method for the sake of its statuses.
struct FirstSolve : SimulationObserver {
  FirstSolve(const Network& network, const SolverSettings& settings, std::span<const InitialFlow> initial_flows) {
    Simulation simulation(network, {.space = settings.space, .rescue = settings.rescue}, *this);
    for (const InitialFlow& given : initial_flows) simulation.set_flow(given.link, given.flow);
    start_flow = simulation.state().flow;
    const SolveOutcome& outcome = simulation.solve().solve;
    solution = simulation.state();
    constexpr int cannot_solve = 110;
    if (!outcome.balanced || outcome.undetermined_node != no_index) {
      throw Error(cannot_solve, "the model has no balanced state at time 0, so there are no statuses to certify");
    }
  }

  void on_switch(const SwitchEvent& change) override { switched.insert(change.link); }

  std::vector<double> start_flow;
  HydraulicState solution;
  std::set<Index> switched;
};

std::optional<Obstacle> lasting_obstacle(const FlowGraph& graph, const LoopJacobian& jacobian, Method method) {
  if (method == Method::hardy_cross_sequential) return Obstacle{ObstacleKind::sequential_method};
  for (const Index valve : graph.holds()) {
    if (!jacobian.loops_on().loop(valve).empty()) return Obstacle{ObstacleKind::lagging_valve, valve};
  }
  return std::nullopt;
}

ExaminedIterate examine(const FlowGraph& graph, Examiner& examiner, std::vector<double>& flow,
                        const std::optional<Obstacle>& lasting) {
  const bool continuous =
      largest_magnitude(graph.continuity_errors(flow)) <= continuity_rounding * largest_magnitude(flow);
  if (continuous) graph.restore_continuity(flow);
  ExaminedIterate iterate{.residual_norm = examiner.move_to(flow), .obstacle = lasting};
  if (lasting) return iterate;
  if (continuous) iterate.assessments = examiner.assess();
  if (iterate.assessments.empty()) iterate.obstacle = {continuous ? ObstacleKind::singular : ObstacleKind::continuity};
  return iterate;
}

std::optional<Guarantee> best_guarantee(const ExaminedIterate& iterate) {
  std::optional<Guarantee> best;
  for (const Assessment& assessment : iterate.assessments) {
    if (!assessment.conditions_hold()) continue;
    if (!best || assessment.verdict.radius < best->assessment.verdict.radius) best = {iterate.trial, assessment};
  }
  return best;
}

/// Examines each iterate that `step` gives. It returns false if it cannot go on.
template <class Step>
void follow(const FlowGraph& graph, Examiner& examiner, std::vector<double> flow, Patience patience, Step step,
            Certificate& certificate) {
  bool settled = false;
  for (int trial = 0;; ++trial) {
    ExaminedIterate& iterate = certificate.iterates.emplace_back(examine(graph, examiner, flow, certificate.obstacle));
    iterate.trial = trial;
    if (!certificate.guarantee) certificate.guarantee = best_guarantee(iterate);

    const std::vector<double> before = flow;
    if (settled || !step(flow)) return;
    const double change = measure_imbalance(graph, before, flow).flow_change;
    const double relative_step = change / std::max(largest_magnitude(before), negligible_flow);
    if (!std::isfinite(relative_step) || (certificate.guarantee && relative_step <= patience.certified_step)) return;
    settled = relative_step <= settled_step;
    certificate.out_of_trials = trial == patience.trials;
    if (certificate.out_of_trials) return;
  }
}

Patience patience_for(const SolverSettings& settings) {
  Patience patience = is_hardy_cross_loop(settings.method) ? hardy_cross_patience : newton_patience;
  if (settings.max_trials > 0) patience.trials = settings.max_trials;
  return patience;
}

void follow_newton(const FlowGraph& graph, Examiner& examiner, std::vector<double> start,
                   const SolverSettings& settings, Certificate& certificate) {
  NewtonProbe newton(graph);
  const auto step = [&](std::vector<double>& flow) {
    std::optional<std::vector<double>> next = newton.step_from(flow);
    if (next) flow = std::move(*next);
    return next.has_value();
  };
  follow(graph, examiner, std::move(start), patience_for(settings), step, certificate);
}

double predicted_rate(Examiner& examiner, const std::vector<double>& flow, const SolverSettings& settings) {
  examiner.move_to(flow);
  if (settings.method == Method::hardy_cross) return simultaneous_rate(examiner.jacobian(), settings.relaxation);
  return estimate_sequential_rate(examiner.jacobian(), examiner.gradients(), settings.relaxation);
}

/// The run's solution is only as close as the model's accuracy asks.
std::vector<double> polished(const FlowGraph& graph, std::vector<double> flow) {
  constexpr int polishing_steps = 3;
  NewtonProbe newton(graph);
  for (int i = 0; i < polishing_steps; ++i) flow = newton.step_from(flow).value_or(flow);
  return flow;
}

void follow_hardy_cross(const FlowGraph& graph, Examiner& examiner, std::vector<double> start,
                        const std::vector<double>& solution, const SolverSettings& settings, Certificate& certificate) {
  HardyCross method(graph, examiner.jacobian().basis(), settings);
  method.start(start);
  certificate.rate = {predicted_rate(examiner, start, settings), predicted_rate(examiner, solution, settings),
                      settings.method == Method::hardy_cross_sequential};
  const auto step = [&](std::vector<double>& flow) { return std::isfinite(method.correct(flow).work); };
  Patience patience = patience_for(settings);
  if (certificate.rate->repels() && settings.max_trials == 0) patience.trials = repelled_trials;
  follow(graph, examiner, std::move(start), patience, step, certificate);
}

}  // namespace

Certificate certify(const Network& network, const SolverSettings& settings,
                    std::span<const InitialFlow> initial_flows) {
  const bool hardy_cross = is_hardy_cross_loop(settings.method);
  const bool is_automatic = settings.relaxation == automatic_relaxation;
  Certificate certificate{.method = settings.method,
                          .theorem = hardy_cross ? Theorem::rheinboldt : Theorem::kantorovich,
                          .basis = settings.basis == BasisKind::automatic ? BasisKind::face : settings.basis,
                          .relaxation = hardy_cross && !is_automatic ? settings.relaxation : 1,
                          .loops = loop_count(network)};
  if (balances_nodes(settings.method)) {
    certificate.obstacle = {ObstacleKind::node_method};
    return certificate;
  }

  const FirstSolve first(network, settings, initial_flows);
  certificate.switched_links = static_cast<Index>(first.switched.size());
  const FlowGraph graph(network, first.solution);
  if (graph.floating_junction() != no_index) {
    certificate.obstacle = {.kind = ObstacleKind::singular, .junction = graph.floating_junction()};
    return certificate;
  }
  CycleBasis basis = graph.loops(certificate.basis);
  std::vector<double> solution;
  if (hardy_cross) solution = polished(graph, graph.flows_in(first.solution));
  if (hardy_cross && is_automatic)
    certificate.relaxation = HardyCross(graph, basis, settings).settled_relaxation(solution);
  Examiner examiner(graph, first.solution, std::move(basis), certificate.theorem, certificate.relaxation);
  certificate.shape = examiner.shape();
  certificate.obstacle = lasting_obstacle(graph, examiner.jacobian(), settings.method);

  HydraulicState start(network);
  start.flow = first.start_flow;
  if (hardy_cross) {
    SolverSettings fixed = settings;
    fixed.relaxation = certificate.relaxation;
    follow_hardy_cross(graph, examiner, graph.flows_in(start), solution, fixed, certificate);
  } else {
    follow_newton(graph, examiner, graph.flows_in(start), settings, certificate);
  }
  return certificate;
}

}  // namespace loopflow
