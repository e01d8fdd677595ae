#include "engine/solver/methods/flow_graph.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/outflow.hpp"
#include "engine/solver/newton/layout.hpp"

namespace loopflow {
namespace {

Index grounded_vertex(const Network& network, Index node) {
  return network.is_junction(node) ? FlowGraph::vertex_of(node) : GroundedGraph::ground;
}

Index source_at(const Network& network, Index node) { return network.is_junction(node) ? no_index : node; }

bool fixes_flow(const Link& link, LinkStatus status, double setting) {
  if (is_closed(status) || (link.type == LinkType::pump && setting <= 0)) return true;
  return link.type == LinkType::fcv && status == LinkStatus::active && setting != no_setting;
}

/// The first guess of an outflow that the state does not hold yet.
double flow_or(double known, double guess) { return known != 0 ? known : guess; }

}  // namespace

GroundedGraph grounded_links(const Network& network) {
  GroundedGraph grounded;
  std::vector<Edge> edges;
  for (const Link& link : network.links) {
    edges.push_back({grounded_vertex(network, link.from), grounded_vertex(network, link.to)});
    grounded.sources.push_back({source_at(network, link.from), source_at(network, link.to)});
  }
  grounded.switchable.resize(edges.size());
  grounded.graph = Graph(network.junction_count + 1, std::move(edges));
  return grounded;
}

FlowGraph::FlowGraph(const Network& network, const HydraulicState& state)
    : network_(&network),
      laws_(link_laws(network)),
      fixed_demand_(network.junction_count + 1),
      grounded_(connect(state)),
      tree_(grounded_.graph, avoided_by_tree()) {}

GroundedGraph FlowGraph::connect(const HydraulicState& state) {
  const Network& network = *network_;
  GroundedGraph grounded = grounded_links(network);
  const auto fixed_head = [&](Index node) { return network.is_junction(node) ? 0 : state.head[node]; };
  // A design model may give every pipe a token diameter, and then none is steeper than the rest.
  const bool has_mains = std::any_of(laws_.begin(), laws_.end(), [&](const LinkLaw& law) {
    return is_pipe(network.links[law.link()].type) && !is_hair_thin(law.conduit());
  });
  std::vector<Edge> edges;
  for (Index index = 0; index < network.link_count(); ++index) {
    const Link& link = network.links[index];
    Edge& ends = edges.emplace_back(grounded.graph.edge(index));
    FlowBranch& branch = branches_.emplace_back(FlowBranch{BranchRole::link, state.status[index], state.setting[index],
                                                           fixed_head(link.from) - fixed_head(link.to)});
    branch.is_fixed = fixes_flow(link, branch.status, branch.setting);
    hair_thin_.push_back(!branch.is_fixed && is_hair_thin(laws_[index].conduit()));
    grounded.switchable[index] = branch.is_fixed || (has_mains && hair_thin_.back());
    if (!holds_pressure(link.type, branch.status, branch.setting)) continue;

    const auto free_side = link.type == LinkType::prv ? &Edge::from : &Edge::to;
    ends.*free_side = GroundedGraph::ground;
    grounded.sources[index].*free_side = network.node_count() + index;
    branch.role = BranchRole::pressure_hold;
    branch.fixed_drop = (link.type == LinkType::prv ? 1 : -1) * held_head(network, link, branch.setting);
    holds_.push_back(index);
  }
  add_outflows(state, edges, grounded);
  hair_thin_.resize(edges.size());
  grounded.graph = Graph(network.junction_count + 1, std::move(edges));
  return grounded;
}

void FlowGraph::add_outflows(const HydraulicState& state, std::vector<Edge>& edges, GroundedGraph& grounded) {
  const HydraulicOptions& options = network_->hydraulics;
  const std::vector<Leak> leaks = junction_leaks(*network_);
  for (Index junction = 0; junction < network_->junction_count; ++junction) {
    const Node& node = network_->nodes[junction];
    const auto add = [&](BranchRole role, double coefficient, double outlet_head) {
      if (coefficient <= 0) return;
      grounded.sources.push_back({no_index, network_->node_count() + branch_count()});
      grounded.switchable.push_back(true);
      edges.push_back({vertex_of(junction), GroundedGraph::ground});
      branches_.push_back({role, LinkStatus::open, coefficient, -outlet_head, junction});
    };
    add(BranchRole::emitter, node.emitter, node.elevation);
    if (!leaks.empty()) {
      add(BranchRole::fixed_area_leak, leaks[junction].fixed_area, node.elevation);
      add(BranchRole::variable_area_leak, leaks[junction].variable_area, node.elevation);
    }
    const double demand = state.full_demand[junction];
    if (options.demand_model == DemandModel::pressure_driven && demand > 0) {
      add(BranchRole::demand, demand, node.elevation + options.minimum_pressure);
    } else {
      fixed_demand_[vertex_of(junction)] = demand;
    }
  }
}

// Restoring continuity pushes flow along the tree in either direction, which a pump takes badly and a closed link
// worse. So the tree takes such branches in that order, and only where nothing before them reaches.
std::vector<bool> FlowGraph::avoided_by_tree() const {
  enum Reluctance { none, pump, outflow, closed, thin };
  const auto reluctance = [&](Index branch) {
    if (!is_link(branch)) return outflow;
    if (grounded_.switchable[branch]) return hair_thin_[branch] ? thin : closed;
    return network_->links[branch].type == LinkType::pump ? pump : none;
  };
  std::vector<bool> avoided(branches_.size());
  DisjointSets joined(graph().vertex_count());
  for (const Reluctance level : {none, pump, outflow, closed, thin}) {
    for (Index branch = 0; branch < branch_count(); ++branch) {
      if (reluctance(branch) != level) continue;
      avoided[branch] = !joined.join(graph().edge(branch).from, graph().edge(branch).to) && level != none;
    }
  }
  return avoided;
}

Index FlowGraph::free_end(Index valve) const {
  const Link& link = network_->links[valve];
  return grounded_vertex(*network_, link.type == LinkType::prv ? link.from : link.to);
}

bool FlowGraph::has_shape_of(const FlowGraph& other) const {
  const auto alike = [](const FlowBranch& first, const FlowBranch& second) {
    return first.role == second.role && first.junction == second.junction;
  };
  return grounded_.switchable == other.grounded_.switchable && hair_thin_ == other.hair_thin_ &&
         std::equal(branches_.begin(), branches_.end(), other.branches_.begin(), alike);
}

Index FlowGraph::floating_junction() const {
  const auto root = std::find_if(tree_.order.begin() + 1, tree_.order.end(), [&](Index v) { return tree_.is_root(v); });
  return root == tree_.order.end() ? no_index : junction_at(*root);
}

Index FlowGraph::floating_valve() const {
  for (const Index valve : holds_) {
    Index vertex = free_end(valve);
    while (!tree_.is_root(vertex)) vertex = graph().source(tree_.arc_from_parent[vertex]);
    if (vertex != GroundedGraph::ground) return valve;
  }
  return no_index;
}

// A steep branch on two loops would tie their corrections so tightly that Hardy Cross could hardly move either.
CycleBasis FlowGraph::loops(BasisKind kind) const {
  GroundedGraph ordinary;
  std::vector<Edge> edges;
  std::vector<Index> branch_of;
  for (Index branch = 0; branch < branch_count(); ++branch) {
    if (grounded_.switchable[branch]) continue;
    edges.push_back(graph().edge(branch));
    ordinary.sources.push_back(grounded_.sources[branch]);
    branch_of.push_back(branch);
  }
  ordinary.switchable.resize(edges.size());
  ordinary.graph = Graph(graph().vertex_count(), std::move(edges));
  const CycleBasis inner = build_basis(ordinary, kind);

  CycleBasis basis;
  std::vector<Arc> arcs;
  for (Index loop = 0; loop < inner.size(); ++loop) {
    arcs.clear();
    for (const Arc arc : inner.loop(loop)) arcs.emplace_back(branch_of[arc.edge()], arc.reversed());
    basis.add(arcs);
  }
  std::vector<Index> steep_chords = tree_.chords;
  std::erase_if(steep_chords, [&](Index chord) { return !grounded_.switchable[chord]; });
  const CycleBasis own = tree_loops(graph(), tree_, steep_chords);
  for (Index loop = 0; loop < own.size(); ++loop) basis.add(own.loop(loop));
  return basis;
}

Loss FlowGraph::law(Index branch, double flow) const {
  const FlowBranch& data = branches_[branch];
  switch (data.role) {
    case BranchRole::link: return laws_[branch].loss(data.status, data.setting, flow);
    case BranchRole::emitter: return emitter_loss(network_->hydraulics, data.setting, flow);
    case BranchRole::demand: return demand_loss(network_->hydraulics, data.setting, flow);
    case BranchRole::fixed_area_leak: return fixed_area_leak_loss(data.setting, flow);
    case BranchRole::variable_area_leak: return variable_area_leak_loss(data.setting, flow);
    case BranchRole::pressure_hold: break;
  }
  return {flow / closed_gradient, 1 / closed_gradient};
}

Loss FlowGraph::loss(Index branch, double flow) const {
  const Loss own = law(branch, flow);
  return {own.head - branches_[branch].fixed_drop, own.gradient};
}

FlowGraph::FlowLimits FlowGraph::limits(Index branch) const {
  const FlowBranch& data = branches_[branch];
  if (is_link(branch) || (data.role == BranchRole::emitter && network_->hydraulics.allows_backflow())) return {};
  return data.role == BranchRole::demand ? FlowLimits{0, data.setting} : FlowLimits{0};
}

std::vector<double> FlowGraph::demands(const std::vector<double>& flow) const {
  std::vector<double> demand = fixed_demand_;
  for (const Index valve : holds_) {
    demand[free_end(valve)] += network_->links[valve].type == LinkType::prv ? flow[valve] : -flow[valve];
  }
  return demand;
}

std::vector<double> FlowGraph::continuity_errors(const std::vector<double>& flow) const {
  std::vector<double> errors = demands(flow);
  for (Index branch = 0; branch < branch_count(); ++branch) {
    errors[graph().edge(branch).from] += flow[branch];
    errors[graph().edge(branch).to] -= flow[branch];
  }
  errors[GroundedGraph::ground] = 0;
  return errors;
}

void FlowGraph::restore_continuity(std::vector<double>& flow) const {
  std::vector<double> needed = demands(flow);
  for (const Index chord : tree_.chords) {
    needed[graph().edge(chord).from] += flow[chord];
    needed[graph().edge(chord).to] -= flow[chord];
  }
  for (std::size_t i = tree_.order.size() - 1; i > 0; --i) {
    const Index vertex = tree_.order[i];
    const Arc arc = tree_.arc_from_parent[vertex];
    flow[arc.edge()] = arc.sign() * needed[vertex];
    needed[graph().source(arc)] += needed[vertex];
  }
}

std::vector<double> FlowGraph::heads(const std::vector<double>& flow) const {
  std::vector<double> head(graph().vertex_count());
  for (const Index vertex : std::span(tree_.order).subspan(1)) {
    const Arc arc = tree_.arc_from_parent[vertex];
    head[vertex] = head[graph().source(arc)] - arc.sign() * loss(arc.edge(), flow[arc.edge()]).head;
  }
  return head;
}

std::vector<double> FlowGraph::flows_in(const HydraulicState& state) const {
  std::vector<double> flow = state.flow;
  for (const FlowBranch& outflow : std::span(branches_).subspan(flow.size())) {
    const Index junction = outflow.junction;
    // The state has only the sum of a junction's two leaks, so each starts from the pressure, of 1 ft at least.
    const double pressure = std::max(state.head[junction] + outflow.fixed_drop, 1.0);
    switch (outflow.role) {
      case BranchRole::emitter: flow.push_back(flow_or(state.emitter_flow[junction], outflow.setting)); break;
      case BranchRole::demand: flow.push_back(flow_or(state.delivered_demand[junction], outflow.setting)); break;
      case BranchRole::fixed_area_leak: flow.push_back(Leak{.fixed_area = outflow.setting}.flow(pressure)); break;
      default: flow.push_back(Leak{.variable_area = outflow.setting}.flow(pressure));
    }
  }
  return flow;
}

void FlowGraph::store(const std::vector<double>& flow, HydraulicState& state) const {
  const std::vector<double> head = heads(flow);
  std::fill(state.outflow.begin(), state.outflow.end(), 0.0);
  for (Index junction = 0; junction < network_->junction_count; ++junction) {
    state.head[junction] = head[vertex_of(junction)];
    state.outflow[junction] = state.delivered_demand[junction] = fixed_demand_[vertex_of(junction)];
    state.emitter_flow[junction] = state.leakage_flow[junction] = 0;
  }
  for (Index link = 0; link < network_->link_count(); ++link) {
    state.flow[link] = flow[link];
    const Edge& sources = grounded_.sources[link];
    if (branches_[link].role == BranchRole::pressure_hold) continue;
    if (sources.from != no_index) state.outflow[sources.from] -= state.reported_flow(link);
    if (sources.to != no_index) state.outflow[sources.to] += state.reported_flow(link);
  }
  for (Index branch = network_->link_count(); branch < branch_count(); ++branch) {
    const FlowBranch& outflow = branches_[branch];
    std::vector<double>& total = outflow.role == BranchRole::emitter  ? state.emitter_flow
                                 : outflow.role == BranchRole::demand ? state.delivered_demand
                                                                      : state.leakage_flow;
    total[outflow.junction] += flow[branch];
    state.outflow[outflow.junction] += flow[branch];
  }
}

}  // namespace loopflow
