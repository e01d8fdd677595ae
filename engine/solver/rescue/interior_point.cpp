#include "engine/solver/rescue/interior_point.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/link_law.hpp"
#include "engine/model/geometry.hpp"
#include "engine/solver/linear/sparse_lu.hpp"
#include "engine/solver/newton/layout.hpp"
#include "engine/solver/rescue/soft_branch.hpp"

namespace loopflow {
namespace {

constexpr int max_soft_steps = 300;
/// At this softness every gap or its push is below a millionth of its first value.
constexpr double final_softness = 1e-12;
constexpr double soft_head_tolerance = 1e-5;  // ft
constexpr double soft_flow_tolerance = 1e-7;  // ft3/s
/// Of the heads at a branch's ends, which are huge where a closed link is forced.
constexpr double head_rounding = 1e-11;

class InteriorPoint {
 public:
  InteriorPoint(const Network& network, const std::vector<Restraint>& restraints, const HydraulicState& state)
      : network_(network),
        given_(state),
        laws_(link_laws(network)),
        roles_(network, state, true),
        outflows_(roles_.outflows),
        unknowns_(roles_.frees_tanks ? network.node_count() : network.junction_count),
        head_(state.head),
        change_(network.nodes.size() + 1),
        matrix_(unknowns_) {
    const auto storage = head_.begin() + network.junction_count;
    std::fill(head_.begin(), storage, storage == head_.end() ? 0 : *std::max_element(storage, head_.end()));
    head_.push_back(0);
    for (Index link = 0; link < network.link_count(); ++link) add_link(link, restraints[link]);
    for (Index outflow = 0; outflow < static_cast<Index>(outflows_.size()); ++outflow) add_outflow(outflow);
  }

  SolveOutcome run(SolverObserver& observer) {
    SolveOutcome outcome;
    double share = 0;
    double softness = 1;
    while (outcome.trials < max_soft_steps) {
      // After a short step, get back to the path before going on along it.
      const double target = std::max(softness * std::max(0.1, (1 - share) * (1 - share)), final_softness / 10);
      const bool holds = linearise(target);
      if (holds && softness <= final_softness && mean_softness() <= final_softness) {
        outcome.balanced = outcome.settled = true;
        break;
      }
      if (!matrix_.factorize()) break;
      matrix_.solve(change_);
      share = plan_step(outcome.trials);
      outcome.relative_flow_change = take_step(share);
      if (!std::isfinite(outcome.relative_flow_change)) break;
      observer.on_trial({++outcome.trials, outcome.relative_flow_change});
      softness += share * (target - softness);
    }
    return outcome;
  }

  void publish(HydraulicState& state) const {
    state.delivered_demand = state.full_demand;
    for (std::vector<double>* sums : {&state.outflow, &state.emitter_flow, &state.leakage_flow, &state.flow}) {
      std::fill(sums->begin(), sums->end(), 0.0);
    }
    std::copy_n(head_.begin(), unknowns_, state.head.begin());
    for (const Branch& branch : branches_) {
      if (!is_outflow(branch)) {
        const Contact contact = branch.is_half ? Contact::none : branch.soft.contact();
        state.status[branch.element] = status_at(network_, state, branch.element, contact);
        state.flow[branch.element] += contact == Contact::none ? branch.soft.law_flow() : flow_in(branch);
      } else if (const OutflowKind kind = outflows_[branch.element].kind; kind == OutflowKind::demand) {
        state.delivered_demand[branch.from] = flow_in(branch);
      } else if (kind != OutflowKind::anchor && kind != OutflowKind::storage) {
        (kind == OutflowKind::emitter ? state.emitter_flow : state.leakage_flow)[branch.from] += flow_in(branch);
      }
    }
    for (Index node = 0; node < network_.junction_count; ++node) {
      state.outflow[node] = state.delivered_demand[node] + state.emitter_flow[node] + state.leakage_flow[node];
    }
    for (Index link = 0; link < network_.link_count(); ++link) add_to_storage(network_, link, state);
  }

 private:
  struct Branch {
    SoftBranch soft;
    Index from;
    Index to;
    /// The link, or the position among the outflows.
    Index element;
    /// An outflow's far end is this much above the ground's head of zero.
    double base_head = 0;
    bool is_half = false;
  };

  Index ground() const { return network_.node_count(); }
  bool is_free(Index node) const { return node < unknowns_ && roles_.has_free_head(network_, node); }
  const StorageLaw& storage_law(Index tank) const { return given_.storage_law[tank - network_.junction_count]; }
  bool is_outflow(const Branch& branch) const { return branch.to == ground(); }
  double to_head(const Branch& branch) const { return head_[branch.to] + branch.base_head; }
  double flow_in(const Branch& branch) const { return branch.soft.flow(head_[branch.from] - to_head(branch)); }

  void add_link(Index link, const Restraint& restraint) {
    const Link& data = network_.links[link];
    const LinkLaw& law = laws_[link];
    const double setting = given_.setting[link];
    const double typical = data.pump ? setting * law.pump().design_flow : circle_area(data.diameter);
    if (data.type == LinkType::gpv && restraint.least_flow < 0 && restraint.most_flow > 0) {
      // A curve that starts above zero loss jumps at zero flow. One branch for each direction has no jump.
      branches_.push_back({{{.least_flow = 0}, typical}, data.from, data.to, link, 0, true});
      branches_.push_back({{{.most_flow = 0}, typical}, data.from, data.to, link, 0, true});
      return;
    }
    const double power = has_constant_power(link) ? -law.loss(LinkStatus::open, setting, 1).head : 0;
    branches_.push_back({{restraint, typical, data.type == LinkType::psv, power}, data.from, data.to, link});
  }

  void add_outflow(Index index) {
    const Outflow& outflow = outflows_[index];
    const HydraulicOptions& options = network_.hydraulics;
    if (outflow.kind == OutflowKind::storage) {
      branches_.push_back({{{}, 1}, outflow.node, ground(), index, storage_law(outflow.node).head});
      return;
    }
    constexpr double typical_root_of_pressure = 10;
    Restraint restraint{.least_flow = 0};
    double base_head = network_.nodes[outflow.node].elevation;
    if (outflow.kind == OutflowKind::emitter && options.allows_backflow()) restraint = {};
    if (outflow.kind == OutflowKind::anchor) restraint.most_flow = 0;
    if (outflow.kind == OutflowKind::demand) {
      const double demand = given_.full_demand[outflow.node];
      restraint = {std::min(demand, 0.0), demand};
      base_head += options.minimum_pressure;
    }
    branches_.push_back(
        {{restraint, typical_root_of_pressure * outflow.coefficient}, outflow.node, ground(), index, base_head});
  }

  bool has_constant_power(Index link) const {
    return network_.links[link].pump && laws_[link].pump().shape == PumpShape::constant_power;
  }

  Loss loss_in(const Branch& branch) const {
    if (branch.soft.is_fixed()) return {};
    const double flow = branch.soft.law_flow();
    if (!is_outflow(branch)) {
      if (has_constant_power(branch.element)) return {};
      return laws_[branch.element].loss(LinkStatus::open, given_.setting[branch.element], flow);
    }
    const Outflow& outflow = outflows_[branch.element];
    switch (outflow.kind) {
      case OutflowKind::emitter: return emitter_loss(network_.hydraulics, outflow.coefficient, flow);
      case OutflowKind::demand:
        return unbounded_demand_loss(network_.hydraulics, given_.full_demand[branch.from], flow);
      case OutflowKind::fixed_area_leak: return fixed_area_leak_loss(outflow.coefficient, flow);
      case OutflowKind::variable_area_leak: return variable_area_leak_loss(outflow.coefficient, flow);
      case OutflowKind::storage: return {storage_law(outflow.node).gradient * flow, storage_law(outflow.node).gradient};
      case OutflowKind::anchor: break;
    }
    return {};
  }

  /// Sets up the step's matrix and right-hand side. Returns whether the equations hold already.
  bool linearise(double softness) {
    // Keeps the pivot of a zone that hangs on trickles from being lost to rounding.
    constexpr double above_rounding = 1 + 1e-15;
    std::vector<double> surplus(change_.size());
    for (Index node = 0; node < network_.junction_count; ++node) surplus[node] = -given_.full_demand[node];
    std::fill(change_.begin(), change_.end(), 0.0);
    bool holds = true;
    for (Branch& branch : branches_) {
      const double from_head = head_[branch.from];
      const SoftBranch::Response response =
          branch.soft.linearise(loss_in(branch), from_head, to_head(branch), softness);
      holds &= branch.soft.residual() <=
               soft_head_tolerance + head_rounding * (std::abs(from_head) + std::abs(to_head(branch)));
      if (is_outflow(branch) && outflows_[branch.element].kind == OutflowKind::demand) {
        surplus[branch.from] += given_.full_demand[branch.from];
      }
      for (const auto& [node, sign] : {std::pair(branch.from, 1.0), std::pair(branch.to, -1.0)}) {
        if (!is_free(node)) continue;
        // A trickle is no part of a tank's inflow.
        const double left_out = network_.is_junction(node) ? 0 : branch.soft.trickle();
        surplus[node] -= sign * (flow_in(branch) - left_out * (from_head - to_head(branch)));
        change_[node] -= sign * response.constant;
        const auto enter = [&, row = node](Index column, double value) {
          if (is_free(column)) matrix_.add(row, column, row == column ? above_rounding * value : value);
        };
        enter(branch.from, sign * (response.from - left_out));
        enter(branch.to, -sign * (response.to - left_out));
      }
    }
    for (Index node = 0; node < unknowns_; ++node) {
      if (!is_free(node)) matrix_.add(node, node, 1);
      holds &= std::abs(surplus[node]) <= soft_flow_tolerance;
      change_[node] += surplus[node];
    }
    return holds;
  }

  double mean_softness() const {
    SoftBranch::Softness softness;
    for (const Branch& branch : branches_) branch.soft.measure(softness);
    return softness.pairs == 0 ? 0 : softness.sum / softness.pairs;
  }

  /// The share of the step to take.
  double plan_step(int steps) {
    constexpr double towards_boundary = 0.9;
    // Full steps can circle for ever between the pieces of a curve that is not convex.
    constexpr int undamped_steps = 60;
    double share = Restraint::unbounded;
    for (Branch& branch : branches_) {
      share = std::min(share, branch.soft.plan_step(change_[branch.from], change_[branch.to]));
    }
    return std::min(towards_boundary * share, steps < undamped_steps ? 1 : 0.5);
  }

  /// Returns the relative flow change.
  double take_step(double share) {
    for (Index node = 0; node < unknowns_; ++node) head_[node] += share * change_[node];
    double change = 0;
    double flow = negligible_flow;
    for (Branch& branch : branches_) {
      change += std::abs(branch.soft.take_step(share));
      flow += std::abs(branch.soft.law_flow());
    }
    return change / flow;
  }

  const Network& network_;
  const HydraulicState& given_;
  const std::vector<LinkLaw> laws_;
  const Roles roles_;
  const std::vector<Outflow>& outflows_;
  /// The nodes that have a row in the matrix.
  const Index unknowns_;
  std::vector<Branch> branches_;
  /// For each node, and last for the ground.
  std::vector<double> head_;
  std::vector<double> change_;
  SparseLu matrix_;
};

}  // namespace

SolveOutcome solve_interior_point(const Network& network, const std::vector<Restraint>& restraints,
                                  HydraulicState& state, SolverObserver& observer) {
  InteriorPoint method(network, restraints, state);
  SolveOutcome outcome = method.run(observer);
  if (outcome.balanced) method.publish(state);
  return outcome;
}

}  // namespace loopflow
