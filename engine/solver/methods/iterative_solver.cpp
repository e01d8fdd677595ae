// EPANET checks statuses in the first few trials, which suits Newton's method only: the heads of a linear iteration
// mean little until it has converged. So a solve here is a series of rounds, each of which balances the network with
// its statuses held and then applies the status rules. Some statuses admit no balance at all, as when a constant-power
// pump runs against a shut valve, so the rules also get a look at a round that stalls or fails.

#include "engine/solver/methods/iterative_solver.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include "engine/model/error.hpp"
#include "engine/solver/methods/balance.hpp"
#include "engine/solver/methods/hardy_cross.hpp"
#include "engine/solver/methods/newton_flow.hpp"
#include "engine/solver/methods/node_methods.hpp"
#include "engine/solver/methods/progress.hpp"
#include "engine/solver/trials/status_rules.hpp"
#include "engine/topology/network_loops.hpp"

namespace loopflow {
namespace {

/// More rounds than this mean that the statuses cycle.
constexpr int round_limit = 100;
/// The rounds of one solve that may end in a switch before they have balanced.
constexpr int early_switch_limit = 20;
/// Estimating the error costs a few trials, so after each estimate a round runs longer by one part in this many.
constexpr int trials_per_estimate = 32;
/// An automatic relaxation is safe near the present flows. Where a round fails all the same, it is halved so often.
constexpr int halving_limit = 6;

std::unique_ptr<Corrector> make_corrector(const FlowGraph& graph, const SolverSettings& settings) {
  if (balances_nodes(settings.method)) return make_node_method(graph, settings);
  CycleBasis basis = graph.loops(chosen_basis(settings));
  if (settings.method == Method::newton_flow) return make_newton_flow(graph, std::move(basis), settings.relaxation);
  return std::make_unique<HardyCross>(graph, std::move(basis), settings);
}

/// The node methods need each law's inverse, and the flow method is only there to be compared with them.
void require_pipes_only(const FlowGraph& graph) {
  constexpr int cannot_solve = 110;
  const Network& network = graph.network();
  const auto refuse = [](const std::string& culprit) {
    throw Error(cannot_solve, "this method takes only pipes, fixed demands and fixed heads, but " + culprit +
                                  "; use newton or hardy-cross");
  };
  for (const Link& link : network.links) {
    if (!is_pipe(link.type)) refuse("link " + link.id + (is_valve(link.type) ? " is a valve" : " is a pump"));
  }
  if (graph.branch_count() > network.link_count()) {
    refuse("the outflow at " + network.nodes[graph.branch(network.link_count()).junction].id + " depends on pressure");
  }
}

TrialEvent describe_trial(const FlowGraph& graph, const Correction& correction, int trial, double change) {
  TrialEvent event{.trial = trial,
                   .relative_flow_change = change,
                   .residual_norm = correction.residual_norm,
                   .step_norm = correction.step_norm,
                   .worst_node = correction.worst_junction};
  if (!correction.worst_loop.empty()) {
    const Index branch = correction.worst_loop.front().edge();
    event.worst_link = graph.is_link(branch) ? branch : no_index;
    event.worst_node = graph.branch(branch).junction;
  }
  return event;
}

IterationFailure describe_failure(const FlowGraph& graph, const Correction& correction, FailureKind kind, int trial) {
  IterationFailure failure{.kind = kind,
                           .trial = trial,
                           .worst_node = correction.worst_junction,
                           .imbalance = correction.residual_norm,
                           .head_before = correction.head_before,
                           .head_after = correction.head_after};
  for (const Arc arc : correction.worst_loop) {
    if (graph.is_link(arc.edge())) {
      failure.worst_loop.push_back(arc.edge());
    } else {
      failure.worst_node = graph.branch(arc.edge()).junction;
    }
  }
  return failure;
}

/// Half of the relaxation that failed, or less if that is too near the limit; rounded down to one digit.
double advised_relaxation(double failed, double stability_limit) {
  constexpr double safe_share = 0.75;
  const double advised = std::min({failed / 2, 0.5, safe_share * stability_limit});
  const double digit = std::pow(10, -std::floor(std::log10(advised)));
  return std::floor(advised * digit) / digit;
}

class IterativeSolver final : public SteadySolver {
 public:
  IterativeSolver(const Network& network, const SolverSettings& settings) : network_(network), settings_(settings) {}

  SolveOutcome solve(HydraulicState& state, SolverObserver& observer) override {
    const StatusRules rules(network_);
    // Each kind of rule waits for those before it, since it would judge heads that are about to change.
    const auto switch_links = [&] {
      return rules.check_pressure_valves(state, observer) || rules.check_links(state, observer);
    };
    int early_switches = 0;
    const auto switch_early = [&] {
      graph_->store(flow_, state);
      if (early_switches == early_switch_limit || !switch_links()) return false;
      ++early_switches;
      return true;
    };

    SolveOutcome outcome;
    for (int round = 1;; ++round) {
      outcome.undetermined_node = hold_statuses(state, observer);
      if (outcome.undetermined_node != no_index) return outcome;
      if (!balance(outcome, observer, switch_early)) continue;
      graph_->store(flow_, state);
      if (outcome.failure) break;

      if (observer.wants_imbalance()) observer.on_imbalance(imbalance(state));
      if (!switch_links() && !rules.check_pressure_controls(state, observer)) break;
      if (round >= round_limit) {
        outcome.failure = {.kind = FailureKind::statuses_cycle, .trial = outcome.trials};
        break;
      }
    }
    if (outcome.failure) {
      outcome.failure->settings = settings_;
      outcome.failure->advised_relaxation =
          advised_relaxation(corrector_->relaxation(), corrector_->stability_limit(flow_));
    }
    outcome.over_limit = outcome.failure.has_value();
    outcome.balanced = !outcome.over_limit;
    return outcome;
  }

  Imbalance imbalance(const HydraulicState& /*state*/) override {
    return corrector_ ? measure_imbalance(*graph_, before_, flow_) : Imbalance{};
  }

  SolverFigures figures() const override {
    SolverFigures figures = corrector_ ? corrector_->figures() : SolverFigures{};
    figures.analyses = analyses_;
    if (corrector_) figures.loops = loop_count(network_);
    return figures;
  }

 private:
  /// Sets the equations up for the state's statuses. Returns a junction whose head they leave undetermined, if any.
  Index hold_statuses(HydraulicState& state, SolverObserver& observer) {
    FlowGraph graph(network_, state);
    if (!is_hardy_cross_loop(settings_.method)) require_pipes_only(graph);
    for (Index valve = graph.floating_valve(); valve != no_index; valve = graph.floating_valve()) {
      observer.on_ill_conditioned_valve(state.time, valve);
      state.status[valve] = LinkStatus::cannot_deliver_pressure;
      graph = FlowGraph(network_, state);
    }
    if (graph.floating_junction() != no_index) return graph.floating_junction();

    const bool reusable = corrector_ && graph.has_shape_of(*graph_);
    graph_ = std::move(graph);
    before_ = flow_ = graph_->flows_in(state);
    if (!reusable) {
      corrector_.reset();
      probe_.emplace(*graph_);
      corrector_ = make_corrector(*graph_, settings_);
      ++analyses_;
    }
    return no_index;
  }

  /// One round. It adds its trials and any failure to the outcome. Returns false if `switch_early` ended it.
  bool balance(SolveOutcome& outcome, SolverObserver& observer, const std::function<bool()>& switch_early) {
    const double accuracy = network_.hydraulics.accuracy;
    const int limit = trial_limit(settings_);
    corrector_->start(flow_);
    ProgressMonitor monitor(flow_);
    Correction correction;
    int halvings = 0;
    for (int trials = 1, next_estimate = 1; outcome.trials < limit; ++trials) {
      before_ = flow_;
      correction = take_step(halvings, observer);
      outcome.relative_flow_change = relative_difference(before_, flow_, accuracy);
      observer.on_trial(describe_trial(*graph_, correction, ++outcome.trials, outcome.relative_flow_change));

      const std::optional<FailureKind> failed = monitor.record(before_, flow_, correction);
      const bool due = trials >= next_estimate || failed || outcome.trials == limit;
      if (due && outcome.relative_flow_change <= accuracy) {
        if (probe_->accept(flow_)) return true;
        next_estimate = trials + 1 + trials / trials_per_estimate;
      }
      if (failed) flow_ = monitor.best_flow();
      if ((failed || monitor.stalled()) && outcome.trials < limit && switch_early()) return false;
      if (failed && is_automatic() && halvings++ < halving_limit) {
        corrector_->start(flow_);
        monitor = ProgressMonitor(flow_);
      } else if (failed) {
        outcome.failure = describe_failure(*graph_, correction, *failed, outcome.trials);
        return true;
      }
    }
    outcome.failure = describe_failure(*graph_, correction, FailureKind::out_of_trials, outcome.trials);
    return true;
  }

  bool is_automatic() const { return settings_.relaxation == automatic_relaxation; }

  Correction take_step(int halvings, SolverObserver& observer) {
    if (is_automatic()) corrector_->set_relaxation(std::ldexp(corrector_->safe_relaxation(flow_), -halvings));
    return observer.wants_working() ? corrector_->correct_aloud(flow_, observer) : corrector_->correct(flow_);
  }

  const Network& network_;
  SolverSettings settings_;
  // The next two point to the graph, and outlast its changes while it keeps its shape.
  std::optional<FlowGraph> graph_;
  std::optional<NewtonProbe> probe_;
  std::unique_ptr<Corrector> corrector_;
  int analyses_ = 0;
  std::vector<double> flow_;
  std::vector<double> before_;
};

}  // namespace

std::unique_ptr<SteadySolver> make_iterative_solver(const Network& network, const SolverSettings& settings) {
  return std::make_unique<IterativeSolver>(network, settings);
}

int trial_limit(const SolverSettings& settings) {
  constexpr int linear_limit = 50'000;
  constexpr int newton_limit = 1000;
  if (settings.max_trials > 0) return settings.max_trials;
  return is_hardy_cross_loop(settings.method) || settings.method == Method::hardy_cross_node ? linear_limit
                                                                                             : newton_limit;
}

// With no link on more than two loops the Jacobian is diagonally dominant, so Hardy Cross converges locally.
BasisKind chosen_basis(const SolverSettings& settings) {
  const bool wants_faces = settings.basis == BasisKind::automatic && is_hardy_cross_loop(settings.method);
  return wants_faces ? BasisKind::face : settings.basis;
}

}  // namespace loopflow
