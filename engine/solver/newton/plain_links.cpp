#include "engine/solver/newton/plain_links.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace loopflow {
namespace {

using SliceRow = std::array<double, slice_width>;

}  // namespace

PlainLinks::PlainLinks(const Network& network, const Roles& roles, const Layout& layout, Team team)
    : options_(&network.hydraulics),
      kernels_(&best_kernels()),
      team_(team),
      first_branch_(layout.first_chain),
      junction_count_(network.junction_count),
      vertex_count_(layout.grounded.graph.vertex_count()),
      devices_(layout.devices),
      slot_of_link_(network.links.size()),
      slot_of_node_(network.nodes.size()) {
  for (std::size_t chain = 0; chain < layout.chains.size(); chain += slice_width) {
    slice_rows_.push_back(static_cast<Index>(layout.reduction.chain(layout.chains[chain]).size()));
    first_dead_end_ += slice_rows_.back() * slice_width;
  }
  slot_count_ = first_dead_end_ + whole_rows(layout.reduction.dead_ends.size()) * slice_width;
  link_of_slot_.assign(slot_count_, no_index);
  for (const Index node : layout.reduction.kept) {
    slot_of_node_[node] =
        slot_count_ + (network.is_junction(node) ? layout.vertex_of[node] : vertex_count_ + node - junction_count_);
  }
  node_values_.resize(slot_count_ + vertex_count_ + network.node_count() - junction_count_);
  place_chains(layout);
  place_dead_ends(layout);
  cut_into_parts();

  pipes_.flow.reserve(slot_count_ + devices_.size());
  for (AlignedVector* values :
       {&pipes_.resistance, &pipes_.drawn, &pipes_.flow, &pipes_.gradient, &pipes_.loss, &pipes_.change}) {
    values->resize(slot_count_);
  }
  for (const Index device : devices_) {
    slot_of_link_[device] = Arc(static_cast<Index>(pipes_.flow.size()), false);
    pipes_.flow.push_back(0);
  }
  if (options_->formula == HeadLossFormula::darcy_weisbach) {
    pipes_.roughness_term.resize(slot_count_);
    pipes_.viscous_flow.resize(slot_count_, 1);
  }
  for (Index link = 0; link < network.link_count(); ++link) {
    if (contains(link)) set_conduit(link, roles.conduits[link]);
  }
}

void PlainLinks::place(Arc link, Index slot) {
  slot_of_link_[link.edge()] = Arc(slot, link.reversed());
  link_of_slot_[slot] = link.edge();
}

void PlainLinks::place_chains(const Layout& layout) {
  // The chains that only fill out the last slice run between two uses of the ground's slot.
  chain_ends_.assign(slice_rows_.size() * slice_width, {slot_count_, slot_count_});
  Index first = 0;
  for (Index chain = 0; chain < static_cast<Index>(layout.chains.size()); ++chain) {
    const std::span<const Arc> arcs = layout.reduction.chain(layout.chains[chain]);
    Index slot = first + chain % slice_width;
    for (std::size_t i = 0; i < arcs.size(); ++i, slot += slice_width) {
      place(arcs[i], slot);
      if (i + 1 < arcs.size()) slot_of_node_[layout.links.target(arcs[i])] = slot;
    }
    chain_ends_[chain] = {slot_of_node_[layout.links.source(arcs.front())],
                          slot_of_node_[layout.links.target(arcs.back())]};
    if ((chain + 1) % slice_width == 0) first += slice_rows_[chain / slice_width] * slice_width;
  }
}

void PlainLinks::place_dead_ends(const Layout& layout) {
  const std::vector<Arc>& dead_ends = layout.reduction.dead_ends;
  feeders_.resize(dead_ends.size());
  for (Index i = static_cast<Index>(dead_ends.size()) - 1; i >= 0; --i) {
    place(dead_ends[i], first_dead_end_ + i);
    slot_of_node_[layout.links.target(dead_ends[i])] = first_dead_end_ + i;
    feeders_[i] = slot_of_node_[layout.links.source(dead_ends[i])];
  }
}

void PlainLinks::cut_into_parts() {
  Index slot = 0;
  for (Index slice = 0; slice < std::ssize(slice_rows_); ++slice) {
    if (parts_.empty() || slot - parts_.back().first_slot >= Team::part_size) parts_.push_back({slot, slot, slice});
    parts_.back().end_slot = slot += slice_rows_[slice] * slice_width;
    ++parts_.back().slices;
  }
  chain_parts_ = static_cast<Index>(parts_.size());
  for (; slot < slot_count_; slot += Team::part_size)
    parts_.push_back({slot, std::min(slot + Team::part_size, slot_count_)});
}

void PlainLinks::set_conduit(Index link, const Conduit& conduit) {
  disturb();
  const Index slot = slot_of_link_[link].edge();
  pipes_.resistance[slot] = conduit.resistance;
  if (conduit.minor_resistance != 0) pipes_.minor_resistance.resize(slot_count_);
  if (!pipes_.minor_resistance.empty()) pipes_.minor_resistance[slot] = conduit.minor_resistance;
  if (pipes_.viscous_flow.empty()) return;
  pipes_.roughness_term[slot] = conduit.roughness_term;
  pipes_.viscous_flow[slot] = conduit.viscous_flow;
}

bool PlainLinks::set_closed(Index link, bool closed) {
  constexpr std::size_t most_closed = 8;
  disturb();
  std::erase(closed_, link);
  if (closed) closed_.push_back(link);
  return closed_.size() <= most_closed;
}

void PlainLinks::load_flows(const HydraulicState& state) {
  disturb();
  for (Index link = 0; link < static_cast<Index>(slot_of_link_.size()); ++link) {
    pipes_.flow[slot_of_link_[link].edge()] = slot_of_link_[link].orient(state.flow[link]);
  }
}

void PlainLinks::load_demands(const HydraulicState& state, Linearisation& problem) {
  quiet_steps_ = 0;
  double* const demand = node_values_.data();
  team_.for_ranges(node_values_.size(), [=](Index first, Index end) { std::fill(demand + first, demand + end, 0.0); });
  team_.for_each(junction_count_, [&](Index node) { demand[slot_of_node_[node]] = state.full_demand[node]; });

  // A dead end is a chain of zero flow from which the negative of its demand has been drawn.
  Index slot = first_dead_end_;
  for (const Index feeder : feeders_) {
    demand[feeder] += demand[slot];
    pipes_.drawn[slot] = -demand[slot];
    ++slot;
  }

  slot = 0;
  const Edge* ends = chain_ends_.data();
  for (const Index rows : slice_rows_) {
    SliceRow drawn{};
    for (Index row = 0; row < rows; ++row, slot += slice_width) {
      std::copy(drawn.begin(), drawn.end(), &pipes_.drawn[slot]);
      for (Index lane = 0; lane < slice_width; ++lane) drawn[lane] += demand[slot + lane];
    }
    for (const double total : drawn) demand[(ends++)->to] += total;
  }
  std::copy_n(demand + slot_count_, vertex_count_, problem.demand.begin());
}

// The first step of a solve, which is never damped, gives dead ends their final flows, and the next their final losses.
Index PlainLinks::live_slots() const { return quiet_steps_ < 2 ? slot_count_ : first_dead_end_; }

Index PlainLinks::live_parts() const { return quiet_steps_ < 2 ? static_cast<Index>(parts_.size()) : chain_parts_; }

void PlainLinks::evaluate_laws(Index end, AlignedVector& loss) {
  kernels_->linearise(*options_, pipes_, 0, end, loss.data(), pipes_.gradient.data());
  for (const Index link : closed_) {
    const Index slot = slot_of_link_[link].edge();
    loss[slot] = closed_gradient * pipes_.flow[slot];
    pipes_.gradient[slot] = closed_gradient;
  }
}

void PlainLinks::linearise(Linearisation& problem) {
  Index stale = std::exchange(measured_slots_, 0);
  if (!closed_.empty()) {
    evaluate_laws(stale = live_slots(), pipes_.loss);
  } else {
    std::copy_n(exact_loss_.begin(), stale, pipes_.loss.begin());
  }
  team_.for_parts(live_parts(), [&](Index index) {
    const Part& part = parts_[index];
    kernels_->sum_chains(*options_, rows_of(part), part.first_slot, std::max(stale, part.first_slot), part.end_slot,
                         pipes_, problem.output_from(first_branch_ + part.first_slice * slice_width));
  });
}

void PlainLinks::take_step(const Step& step, double relaxation, FlowSums& sums) {
  const Index stepped = live_parts();
  team_.for_parts(stepped, [&](Index index) {
    Part& part = parts_[index];
    part.sums = {};
    if (index < chain_parts_) {
      const double* const flows = &step.flow[first_branch_ + part.first_slice * slice_width];
      kernels_->step(rows_of(part), part.first_slot, flows, relaxation, pipes_, part.sums);
    } else {
      const SliceRow no_flow{};
      kernels_->step(std::array{whole_rows(part.end_slot - part.first_slot)}, part.first_slot, no_flow.data(),
                     relaxation, pipes_, part.sums);
    }
  });
  quiet_steps_ = std::min(quiet_steps_ + 1, 2);
  curvature_ = 0;
  for (Index index = 0; index < std::ssize(parts_); ++index) {
    const FlowSums& own = parts_[index].sums;
    sums.flow += own.flow;
    if (index < stepped) sums.change += own.change;
    if (index < live_parts()) curvature_ = std::max(curvature_, own.curvature);
  }
}

void PlainLinks::measure(Imbalance& imbalance) {
  const Index count = measured_slots_ = live_slots();
  exact_loss_.resize(slot_count_);
  evaluate_laws(count, exact_loss_);
  for (const Index link : closed_) exact_loss_[slot_of_link_[link].edge()] = pipes_.loss[slot_of_link_[link].edge()];
  const Largest error = kernels_->largest_difference(exact_loss_.data(), pipes_.loss.data(), count);
  if (error.value > imbalance.head_error) {
    imbalance.head_error = error.value;
    imbalance.head_link = link_of_slot_[error.slot];
  }
  const Largest change = kernels_->largest_difference(pipes_.change.data(), nullptr, count);
  if (change.value > imbalance.flow_change) {
    imbalance.flow_change = change.value;
    imbalance.flow_link = link_of_slot_[change.slot];
  }
}

// A step dq leaves an error of at most r |dq|^n, and |dq|^1.852 is under 4 dq^2 down to 1e-4 ft3/s.
double PlainLinks::head_error_bound() const { return 4 * curvature_; }

void PlainLinks::publish(const Step& step, HydraulicState& state) {
  double* const head = node_values_.data();
  std::copy(step.head.begin(), step.head.end(), head + slot_count_);
  std::copy(state.head.begin() + junction_count_, state.head.end(), head + slot_count_ + vertex_count_);

  team_.for_parts(chain_parts_, [&](Index index) {
    const Part& part = parts_[index];
    Index slot = part.first_slot;
    const Edge* ends = &chain_ends_[part.first_slice * std::size_t{slice_width}];
    for (const Index rows : rows_of(part)) {
      SliceRow level;
      for (double& start : level) start = head[(ends++)->from];
      for (Index row = 0; row < rows; ++row, slot += slice_width) {
        for (Index lane = 0; lane < slice_width; ++lane) level[lane] -= pipes_.loss[slot + lane];
        std::copy(level.begin(), level.end(), head + slot);
      }
    }
  });
  for (Index i = static_cast<Index>(feeders_.size()) - 1; i >= 0; --i) {
    head[first_dead_end_ + i] = head[feeders_[i]] - pipes_.loss[first_dead_end_ + i];
  }

  team_.for_each(junction_count_, [&](Index node) { state.head[node] = head[slot_of_node_[node]]; });
  for (const Index device : devices_) pipes_.flow[slot_of_link_[device].edge()] = state.flow[device];
  team_.for_each(slot_of_link_.size(), [&](Index link) { state.flow[link] = flow(link); });
}

PlainLinks::Route PlainLinks::route_to(Index junction) const {
  Route route;
  Index slot = slot_of_node_[junction];
  for (; slot >= first_dead_end_ && slot < slot_count_; slot = feeders_[slot - first_dead_end_])
    route.slots.push_back(slot);
  if (slot < first_dead_end_) {
    Index slice = 0;
    Index first = 0;
    for (; first + slice_rows_[slice] * slice_width <= slot; ++slice) first += slice_rows_[slice] * slice_width;
    const Index chain = slice * slice_width + slot % slice_width;
    for (; slot >= first; slot -= slice_width, ++route.on_chain) route.slots.push_back(slot);
    route.branch = first_branch_ + chain;
    slot = chain_ends_[chain].from;
  }
  std::reverse(route.slots.begin(), route.slots.end());
  if (slot < slot_count_ + vertex_count_) {
    route.vertex = slot - slot_count_;
  } else {
    route.fixed_node = junction_count_ + slot - slot_count_ - vertex_count_;
  }
  return route;
}

void PlainLinks::draw(const Route& route, double flow, Linearisation& problem) {
  if (route.on_chain < route.slots.size()) quiet_steps_ = 0;
  for (const Index slot : route.slots) pipes_.drawn[slot] -= flow;
  problem.demand[route.vertex] += flow;
}

double PlainLinks::head_after(const Route& route, const Step& step, const HydraulicState& state) const {
  double head = route.fixed_node == no_index ? step.head[route.vertex] : state.head[route.fixed_node];
  for (std::size_t i = 0; i < route.slots.size(); ++i) {
    const Index slot = route.slots[i];
    const double flow = (i < route.on_chain ? step.flow[route.branch] : 0) - pipes_.drawn[slot];
    head -= pipes_.loss[slot] + pipes_.gradient[slot] * (flow - pipes_.flow[slot]);
  }
  return head;
}

double PlainLinks::gradient_along(const Route& route, std::size_t count) const {
  double gradient = 0;
  for (const Index slot : std::span(route.slots).first(count)) gradient += pipes_.gradient[slot];
  return gradient;
}

}  // namespace loopflow
