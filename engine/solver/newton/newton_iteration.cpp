#include "engine/solver/newton/newton_iteration.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "engine/solver/newton/loop_system.hpp"
#include "engine/solver/newton/node_system.hpp"

namespace loopflow {
namespace {

/// Each outflow adds a loop. Node space wins once they make the loops outnumber the vertices.
bool prefers_nodes(const Layout& layout, const SolverSettings& settings) {
  if (settings.space != Space::automatic) return settings.space == Space::nodes;
  constexpr Index few_outflows = 50;
  const Index vertices = layout.grounded.graph.vertex_count() - 1;
  const Index loops = layout.grounded.graph.edge_count() - vertices;
  const Index outflows = layout.first_chain - layout.first_outflow;
  return settings.basis == BasisKind::automatic && outflows > few_outflows && 2 * outflows > loops &&
         4 * loops > 3 * vertices;
}

}  // namespace

NewtonIteration::NewtonIteration(const Network& network, const Roles& roles, const Layout& layout,
                                 const SolverSettings& settings, Stopwatch& watch)
    : network_(&network),
      watch_(&watch),
      plain_(network, roles, layout),
      devices_(network, layout),
      outflows_(network, roles, layout),
      fixed_ends_(layout.fixed_ends),
      link_of_branch_(layout.link_of),
      frees_tanks_(roles.frees_tanks) {
  const Graph& graph = layout.grounded.graph;
  if (prefers_nodes(layout, settings)) {
    system_ = std::make_unique<NodeSystem>(graph);
  } else {
    system_ = std::make_unique<LoopSystem>(layout.grounded, settings.basis, layout.hair_thin);
  }
  // The last slice of chains may reach past the last branch.
  for (std::vector<double>* values : {&problem_.flow, &problem_.loss, &problem_.gradient, &step_.flow}) {
    values->resize(graph.edge_count() + slice_width);
  }
  problem_.demand.resize(graph.vertex_count());
  step_.head.resize(graph.vertex_count());

  for (Index node = 0; node < network.node_count(); ++node) {
    if (layout.pinned[node] != 0 && roles.has_free_head(network, node))
      watched_.push_back({node, layout.vertex_of[node]});
  }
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

void NewtonIteration::load_flows(HydraulicState& state) {
  plain_.load_flows(state);
  outflows_.load_flows(state);
}

void NewtonIteration::begin(HydraulicState& state) {
  state.delivered_demand = state.full_demand;
  plain_.begin_solve();
  outflows_.begin_solve(state);
  if (loaded_demand_.size() == state.full_demand.size() &&
      std::memcmp(loaded_demand_.data(), state.full_demand.data(), loaded_demand_.size() * sizeof(double)) == 0) {
    return;
  }
  loaded_demand_ = state.full_demand;
  plain_.load_demands(state, problem_);
}

TrialResult NewtonIteration::take_step(HydraulicState& state, double relaxation, bool with_residuals) {
  TrialResult result{.ill_conditioned_valve = devices_.unsupplied_valve(state)};
  if (result.ill_conditioned_valve != no_index) return result;

  plain_.linearise(problem_);
  devices_.linearise(state, plain_, problem_);
  outflows_.linearise(state, problem_);
  for (const Layout::FixedEnd& end : fixed_ends_) problem_.loss[end.branch] += end.sign * state.head[end.node];
  watch_->lap(&PhaseTimes::head_loss);

  StepResiduals residuals;
  FlowSums sums;
  const bool solved = system_->solve(problem_, step_, with_residuals ? &residuals : nullptr, *watch_);
  if (solved) {
    plain_.take_step(step_, relaxation, sums);
    devices_.take_step(step_, relaxation, state, sums);
    outflows_.take_step(step_, relaxation, state, sums);
    for (const WatchedNode& watched : watched_) state.head[watched.node] = step_.head[watched.vertex];
  }
  watch_->lap(&PhaseTimes::solve);
  if (!solved || !std::isfinite(sums.change))
    return {.undetermined_node = watched_.empty() ? 0 : watched_.front().node};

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
  return imbalance;
}

Imbalance NewtonIteration::head_error_above(double limit, const HydraulicState& state) {
  Imbalance error{.head_error = limit};
  if (plain_.head_error_bound() > limit) plain_.measure(error);
  devices_.measure_gross_error(state, error);
  return error;
}

void NewtonIteration::publish(HydraulicState& state) {
  plain_.publish(step_, state);
  state.outflow = state.delivered_demand;
  outflows_.publish(state);
  for (const Index link : boundary_links_) add_to_storage(*network_, link, state);
}

}  // namespace loopflow
