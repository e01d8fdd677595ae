#include "engine/simulation/float_valves.hpp"

#include <algorithm>
#include <utility>

#include "engine/simulation/operations.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {
namespace {

// After so many rounds the valves only close further, and at last they shut. So the rounds end, and no tank is left to
// overfill.
constexpr int free_rounds = 25;
constexpr int closing_rounds = 40;
/// What a solve counts for that found no valid state. It is dear, and tells little.
constexpr int rounds_of_a_failure = 10;

}  // namespace

void FloatValves::fit(HydraulicState& state) {
  if (state.has_float_valves()) return;
  state.throttled_flow.assign(state.flow.size(), not_throttled);
  holders_.assign(state.flow.size(), no_index);
  const Graph graph = network_graph(*network_);
  for (const Index tank : tank_nodes(*network_)) {
    const FloatValve& valve = valves_.emplace_back(*network_, TankPorts(*network_, graph, tank, holders_));
    for (const TankPorts::Port& port : valve.ports().all()) {
      if (state.status[port.link] == LinkStatus::temporarily_closed)
        change_status(*network_, port.link, LinkStatus::open, state);
    }
  }
}

void FloatValves::remove(HydraulicState& state) {
  valves_.clear();
  solved_at_ = -1;
  settles_quickly_ = true;
  state.throttled_flow.clear();
}

bool FloatValves::solve(RepeatedSolve& solve, HydraulicState& state) {
  if (const Seconds last_step = std::exchange(solved_at_, state.time); last_step != state.time) {
    for (FloatValve& valve : valves_) valve.begin_step(last_step, settles_quickly_, state);
  }
  for (FloatValve& valve : valves_) valve.begin_rounds(state);
  for (int round = 0;; round += solve.outcome().over_limit ? rounds_of_a_failure : 1) {
    for (const FloatValve& valve : valves_) valve.begin_round(state);
    if (!solve(state)) return false;
    for (const FloatValve& valve : valves_) valve.ports().impose_throttles(state);
    if (!improve(round, state)) return true;
  }
}

/// Returns whether any throttle changed.
bool FloatValves::improve(int round, HydraulicState& state) {
  const auto on_all = [this](auto change) { return std::count_if(valves_.begin(), valves_.end(), change) > 0; };
  const bool free = round < free_rounds;
  settles_quickly_ = settles_quickly_ && free;
  if (round >= closing_rounds) return on_all([&](FloatValve& valve) { return valve.shut_if_overrun(state); });
  // A throttle that pumps or starves gives absurd heads and flows, by which nothing else can be judged.
  return on_all([&](FloatValve& valve) { return valve.release_idle_ports(free, state); }) ||
         (free && on_all([&](FloatValve& valve) { return valve.spare_essential_ports(state); })) ||
         on_all([&](FloatValve& valve) { return valve.adjust(free, state); });
}

bool FloatValves::tops_up(const HydraulicState& state) const {
  return std::any_of(valves_.begin(), valves_.end(), [&](const FloatValve& valve) { return valve.tops_up(state); });
}

std::vector<Index> FloatValves::throttling_tanks(const HydraulicState& state) const {
  std::vector<Index> tanks;
  for (const FloatValve& valve : valves_) {
    const TankPorts& ports = valve.ports();
    const auto passes = [&](const TankPorts::Port& port) {
      return ports.holds(port) && state.throttled_flow[port.link] != 0;
    };
    if (!valve.tops_up(state) && std::any_of(ports.all().begin(), ports.all().end(), passes))
      tanks.push_back(ports.tank());
  }
  return tanks;
}

}  // namespace loopflow
