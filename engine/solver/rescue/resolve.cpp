#include "engine/solver/rescue/resolve.hpp"

#include <algorithm>

#include "engine/laws/link_law.hpp"
#include "engine/solver/rescue/audit.hpp"
#include "engine/solver/rescue/interior_point.hpp"

namespace loopflow {
namespace {

/// A setting may let through exactly what a zone consumes. A little play keeps trickles from tipping it into
/// starvation.
Restraint eased_restraint(const Network& network, const HydraulicState& state, Index link) {
  constexpr double head_play = 0.002;  // ft
  constexpr double flow_play = 5e-5;   // ft3/s
  Restraint restraint = restraint_of(network, state, link);
  const LinkType type = network.links[link].type;
  if (type == LinkType::psv) restraint.held_head -= head_play;
  if (type == LinkType::fcv && restraint.most_flow > 0) restraint.most_flow += flow_play;
  return restraint;
}

/// One search under fixed settings. Where the restraints cannot all be met, the solution forces water through a closed
/// link under an absurd head, and that shows which restraint has to give way.
class Resolver {
 public:
  Resolver(const Network& network, const StatusRules& rules, HydraulicState& state, SolverObserver& observer)
      : network_(network),
        rules_(rules),
        state_(state),
        observer_(observer),
        audit_(network),
        tried_(network.links.size()) {
    for (Index link = 0; link < network.link_count(); ++link)
      restraints_.push_back(eased_restraint(network, state, link));
  }

  std::optional<Remedy> run() {
    if (!solve()) return {};
    for (Index pump = straining_pump(); pump != no_index; pump = straining_pump()) {
      // If it serves a demand, however small, it keeps running. At such a lift its own trickle would rival that demand.
      restraints_[pump] = audit_.delivers(pump, state_) ? Restraint{.least_flow = 0, .leaks = false} : Restraint{0, 0};
      if (!solve()) return {};
    }
    std::vector<Index> opened;
    for (Index valve = blocking_valve(); valve != no_index; valve = blocking_valve()) {
      if (try_opening(valve)) opened.push_back(valve);
    }
    for (const Index valve : opened) {
      if (!is_closed(state_.status[valve])) state_.status[valve] = LinkStatus::cannot_deliver_pressure;
    }
    return opened.empty() ? Remedy::statuses_resolved : Remedy::valve_opened;
  }

 private:
  bool solve() { return solve_interior_point(network_, restraints_, state_, observer_).balanced; }

  /// A constant-power pump with an absurd lift, that has not been dealt with.
  Index straining_pump() const {
    for (const StatusRules::Subject& subject : rules_.subjects()) {
      const Restraint& restraint = restraints_[subject.link];
      const bool runs = subject.constant_power && !restraint.fixes_flow() && restraint.leaks;
      if (runs && -head_across(network_, state_, subject.link) > forcing_head) return subject.link;
    }
    return no_index;
  }

  /// Of the valves that hold back an absurd head, the one nearest to its setting.
  Index blocking_valve() const {
    Index best = no_index;
    double least_shortfall = Restraint::unbounded;
    for (const StatusRules::Subject& subject : rules_.subjects()) {
      const Index link = subject.link;
      if (!restraints_[link].holds_head || tried_[link] != 0 || head_across(network_, state_, link) <= forcing_head)
        continue;
      const double shortfall = std::abs(state_.head[held_node(network_.links[link])] - restraints_[link].held_head);
      if (shortfall >= std::min(least_shortfall, forcing_head)) continue;
      best = link;
      least_shortfall = shortfall;
    }
    return best;
  }

  /// Keeps the valve open if the side that it holds can bear that.
  bool try_opening(Index valve) {
    tried_[valve] = 1;
    const HydraulicState before = state_;
    Restraint& restraint = restraints_[valve];
    restraint.holds_head = false;
    if (solve() && std::abs(state_.head[held_node(network_.links[valve])] - restraint.held_head) < forcing_head) {
      return true;
    }
    restraint.holds_head = true;
    state_ = before;
    return false;
  }

  const Network& network_;
  const StatusRules& rules_;
  HydraulicState& state_;
  SolverObserver& observer_;
  Audit audit_;
  std::vector<Restraint> restraints_;
  std::vector<char> tried_;
};

}  // namespace

std::optional<Remedy> resolve_statuses(const Network& network, const StatusRules& rules, HydraulicState& state,
                                       SolverObserver& observer) {
  std::vector<std::pair<std::vector<LinkStatus>, std::vector<double>>> seen;
  constexpr std::size_t max_rounds = 20;
  for (;;) {
    const std::optional<Remedy> remedy = Resolver(network, rules, state, observer).run();
    HydraulicState controlled = state;
    if (!remedy || !rules.check_pressure_controls(controlled, observer)) return remedy;
    std::pair choice(controlled.status, controlled.setting);
    if (seen.size() == max_rounds || std::find(seen.begin(), seen.end(), choice) != seen.end()) {
      return Remedy::controls_frozen;
    }
    seen.push_back(std::move(choice));
    state = std::move(controlled);
  }
}

}  // namespace loopflow
