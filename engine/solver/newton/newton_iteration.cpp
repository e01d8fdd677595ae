#include "engine/solver/newton/newton_iteration.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/solver/newton/space_choice.hpp"

namespace loopflow {

NewtonIteration::NewtonIteration(const Network& network, const Roles& roles, const Layout& layout,
                                 const SolverSettings& settings, Stopwatch& watch)
    : network_(&network),
      watch_(&watch),
      plain_(network, roles, layout, Team(settings.helper)),
      devices_(network, layout),
      outflows_(network, roles, layout),
      roaming_(network, layout.grounded.graph),
      fixed_ends_(layout.fixed_ends),
      link_of_branch_(layout.link_of),
      frees_tanks_(roles.frees_tanks),
      has_anchors_(roles.anchored_node != no_index),
      system_(make_step_system(layout, settings)),
      problem_(layout.grounded.graph),
      step_(layout.grounded.graph) {
  std::vector<char> is_watched(network.nodes.size());
  const auto watch_node = [&](Index node) {
    if (node == no_index || !roles.has_free_head(network, node) || std::exchange(is_watched[node], 1) != 0) return;
    watched_.push_back({node, layout.vertex_of[node]});
  };
  for (const Index link : layout.devices) {
    watch_node(layout.links.edge(link).from);
    watch_node(layout.links.edge(link).to);
  }
  for (const Control& control : network.controls) watch_node(control.node);
  for (Index node = network.junction_count; node < network.node_count(); ++node) watch_node(node);
  const auto is_pinned = [&](Index node) { return layout.pinned[node] != 0 && roles.has_free_head(network, node); };
  const auto first_pinned = std::ranges::find_if(layout.reduction.kept, is_pinned);
  if (first_pinned != layout.reduction.kept.end()) blamed_node_ = *first_pinned;
  for (Index link = 0; link < network.link_count(); ++link) {
    const Edge& ends = layout.links.edge(link);
    if (!network.is_junction(ends.from) || !network.is_junction(ends.to)) boundary_links_.push_back(link);
  }
}

bool NewtonIteration::update_link(Index link, const HydraulicState& state) {
  if (!plain_.contains(link)) return devices_.update_link(link);
  const Link& data = network_->links[link];
  const Conduit conduit = make_conduit(*network_, data, state.setting[link]);
  plain_.set_conduit(link, conduit);
  return can_be_plain(data, conduit) && plain_.set_closed(link, is_closed(state.status[link]));
}

bool NewtonIteration::place_emitters(const std::vector<Index>& junctions) {
  // Where an emitter may be all that gives a zone its head, the matrix is singular without it.
  if (!junctions.empty() && (frees_tanks_ || has_anchors_ || !devices_.is_always_supplied())) return false;
  roaming_.place(junctions, plain_);
  has_demands_ = false;
  return true;
}

void NewtonIteration::load_flows(HydraulicState& state) {
  plain_.load_flows(state);
  outflows_.load_flows(state);
  has_filled_state_ = false;
  wear_ = 1;
}

void NewtonIteration::begin(HydraulicState& state, bool demands_kept) {
  if (!std::exchange(has_demands_, true) || !demands_kept) {
    plain_.load_demands(state, problem_);
    roaming_.forget_draws();
    has_filled_state_ = false;
    wear_ = 1;
  }
  if (!std::exchange(has_filled_state_, true)) state.outflow = state.delivered_demand = state.full_demand;
  outflows_.begin_solve(state);
}

TrialResult NewtonIteration::take_step(HydraulicState& state, double relaxation, bool with_residuals) {
  TrialResult result{.ill_conditioned_valve = devices_.unsupplied_valve(state)};
  if (result.ill_conditioned_valve != no_index) return result;

  roaming_.draw(state, plain_, problem_);
  devices_.linearise(state, plain_, problem_);
  outflows_.linearise(state, problem_);
  plain_.linearise(problem_);
  problem_.keeps_continuity = wear_ < 1 && roaming_.empty();
  for (const Layout::FixedEnd& end : fixed_ends_) problem_.loss[end.branch] += end.sign * state.head[end.node];
  watch_->lap(&PhaseTimes::head_loss);

  StepResiduals residuals;
  FlowSums sums;
  const bool solved = system_->solve(problem_, step_, with_residuals ? &residuals : nullptr, *watch_);
  if (solved) {
    if (!roaming_.empty()) roaming_.correct(*system_, plain_, problem_, step_, state);
    roaming_.take_step(relaxation, state, sums);
    plain_.take_step(step_, relaxation, sums);
    devices_.take_step(step_, relaxation, state, sums);
    outflows_.take_step(step_, relaxation, state, sums);
    for (const WatchedNode& watched : watched_) state.head[watched.node] = step_.head[watched.vertex];
  }
  watch_->lap(&PhaseTimes::solve);
  if (!solved || !std::isfinite(sums.change)) {
    wear_ = 1;
    return {.undetermined_node = blamed_node_};
  }
  constexpr double wear_of_any_trial = 1.0 / 32;
  wear_ = (problem_.keeps_continuity ? wear_ : 0) +
          (sums.change < sums.flow ? wear_of_any_trial + 2 * sums.change / sums.flow : 1);

  result.event = {
      .relative_flow_change = sums.flow > network_->hydraulics.accuracy ? sums.change / sums.flow : sums.change,
      .residual_norm = residuals.residual_norm,
      .step_norm = residuals.step_norm,
      .worst_link = residuals.worst_branch == no_index ? no_index : link_of_branch_[residuals.worst_branch]};
  return result;
}

Imbalance NewtonIteration::imbalance(const HydraulicState& state) {
  const Index first_link = network_->links.empty() ? no_index : 0;
  Imbalance imbalance{.flow_link = first_link, .head_link = first_link};
  plain_.measure(imbalance);
  devices_.measure(state, imbalance);
  outflows_.measure(imbalance);
  roaming_.measure(imbalance);
  return imbalance;
}

Imbalance NewtonIteration::head_error_above(double limit, const HydraulicState& state) {
  Imbalance error{.head_error = limit};
  if (plain_.head_error_bound() > limit) plain_.measure(error);
  devices_.measure_gross_error(state, error);
  return error;
}

void NewtonIteration::publish(HydraulicState& state) {
  system_->complete_heads(step_);
  plain_.publish(step_, state);
  outflows_.publish(state);
  roaming_.publish(state);
  std::fill(state.outflow.begin() + network_->junction_count, state.outflow.end(), 0.0);
  for (const Index link : boundary_links_) add_to_storage(*network_, link, state);
}

}  // namespace loopflow
