#include "engine/study/cases/steady_case.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/solver/rescue/restraint.hpp"
#include "engine/solver/steady_solver.hpp"
#include "engine/study/cases/starting_point.hpp"

namespace loopflow {
namespace {

/// Takes the demands away where a surplus has raised an absurd head. Returns whether there was one.
bool leave_out_surplus(const Network& network, const HydraulicState& solved, HydraulicState& opening) {
  bool found = false;
  for (Index node = 0; node < network.junction_count; ++node) {
    if (solved.head[node] - network.nodes[node].elevation < forcing_head) continue;
    found |= std::exchange(opening.full_demand[node], 0) < 0;
  }
  return found;
}

}  // namespace

SteadyCase::SteadyCase(const Network& network, Seconds time)
    : state(opening_state(network, time)), reach(network, state) {
  for (const Index node : reach.unreached()) {
    cut_off_demand += std::exchange(state.full_demand[node], 0);
    for (const Graph::Step& step : reach.graph().steps(node)) {
      if (network.links[step.arc.edge()].pump) state.status[step.arc.edge()] = LinkStatus::closed;
    }
  }
  HydraulicState opening = state;
  std::optional<Network> drained;
  const auto solve = [&] {
    SolverObserver silent;
    state = opening;
    outcome = outcome_of(make_solver(drained ? *drained : network, {})->solve(state, silent));
  };
  solve();
  if (outcome == Outcome::failed && !reach.unreached().empty()) {
    drop_cut_off_demands(drained.emplace(network));
    solve();
  }
  has_surplus = outcome != Outcome::failed && !is_reliable(outcome) && leave_out_surplus(network, state, opening);
  if (has_surplus) solve();
}

void SteadyCase::drop_cut_off_demands(Network& network) const {
  for (const Index node : reach.unreached()) network.nodes[node].demands.clear();
}

}  // namespace loopflow
