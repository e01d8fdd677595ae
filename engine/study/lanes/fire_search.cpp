#include "engine/study/lanes/fire_search.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace loopflow {

void FireSearch::begin(Index hydrant, double cap) {
  constexpr double first_flow = 2;  // ft3/s
  const LaneLayout& layout = lane_->layout;
  hydrant_ = hydrant;
  cap_ = cap;
  dead_ends_.clear();
  first_chain_row_ = end_chain_row_ = 0;
  Index slot = layout.slot_of_node[hydrant];
  for (; slot >= layout.first_row_slot + layout.first_dead_end(); slot = layout.supplier(slot)) {
    dead_ends_.push_back(slot - layout.first_row_slot);
  }
  if (slot >= layout.first_row_slot) {
    first_chain_row_ = slot - layout.first_row_slot + 1;
    const Index branch = layout.branch_of_row[first_chain_row_];
    end_chain_row_ = layout.first_row[branch + 1];
    slot = layout.branches[branch].to;
  }
  vertex_ = slot;
  flow_ = change_ = 0;
  exponent_ = 1;
  constraints_.clear();
  draw(std::min(first_flow, cap));
}

void FireSearch::draw(double flow) {
  flow_ += flow;
  for (Index slot = lane_->layout.slot_of_node[hydrant_]; slot != no_index;) slot = lane_->draw(slot, flow);
}

double FireSearch::use_of(const Constraint& constraint) const {
  const Index place = constraint.place;
  const double change = constraint.limit == FireLimit::velocity ? lane_->row_flow(place) - lane_->plan.flow[place]
                                                                : lane_->at(lane_->arrays.head_change, place);
  return constraint.use_per_unit * change;
}

void FireSearch::consider(const Constraint& constraint) {
  if (std::ranges::find(constraints_, constraint) == constraints_.end()) constraints_.push_back(constraint);
  const double use = use_of(constraint);
  if (constraint.limit != FireLimit::hydrant_pressure && !(use > tied_use * use_)) return;
  binding_ = constraint;
  use_ = use;
}

void FireSearch::observe(const Survey& survey) {
  const LanePlan& plan = lane_->plan;
  const double margin = margin_above(plan.aims.fire->hydrant_pressure, plan.base_pressure(hydrant_));
  consider({FireLimit::hydrant_pressure, plan.layout.slot_of_node[hydrant_], -1 / margin});
  if (const auto slot = static_cast<Index>(lane_->of(survey.lowest_slot)); slot != no_index) {
    consider({FireLimit::system_pressure, slot, -plan.weight[slot]});
  }
  if (!plan.forward_use.empty() && lane_->of(survey.most_used) > 0) {
    const auto row = static_cast<Index>(lane_->of(survey.most_used_row));
    consider({FireLimit::velocity, row,
              (lane_->row_flow(row) > plan.flow[row] ? plan.forward_use : plan.backward_use)[row]});
  }
}

bool FireSearch::is_near(double share) const { return is_capped() || std::abs(use_ - 1) <= share; }

bool FireSearch::is_found() const {
  constexpr double tolerance = 0.002;
  return is_near(tolerance * sensitivity());
}

void FireSearch::load_unit_flow() {
  LaneArrays& arrays = lane_->arrays;
  lane_->at(arrays.fire_step, vertex_) = -1;
  if (first_chain_row_ == end_chain_row_) return;
  const Index branch = lane_->layout.branch_of_row[first_chain_row_];
  double gradient = 0;
  for (Index row = first_chain_row_; row < end_chain_row_; ++row) gradient += lane_->at(arrays.row_gradient, row);
  unit_push_ = gradient * lane_->at(arrays.conductance, branch);
  lane_->at(arrays.fire_step, lane_->layout.branches[branch].from) -= static_cast<float>(unit_push_);
  lane_->at(arrays.fire_step, vertex_) += static_cast<float>(unit_push_);
}

int FireSearch::share_of(Index row) const {
  if (row >= first_chain_row_ && row < end_chain_row_) return -1;
  return std::ranges::binary_search(dead_ends_, row, std::greater()) ? 1 : 0;
}

FireSearch::Response FireSearch::flow_response(Index row) const {
  const LaneLayout& layout = lane_->layout;
  LaneArrays& arrays = lane_->arrays;
  Response response{.to_flow = static_cast<double>(share_of(row))};
  if (row >= layout.first_dead_end()) return response;
  const Index branch = layout.branch_of_row[row];
  const auto driven = [&](LaneArray& step) {
    return lane_->at(arrays.conductance, branch) *
           (lane_->at(step, layout.branches[branch].from) - lane_->at(step, layout.branches[branch].to));
  };
  response.to_step = lane_->at(arrays.push, branch) + driven(arrays.step);
  response.to_flow += driven(arrays.fire_step) + (layout.first_row[branch + 1] == end_chain_row_ ? unit_push_ : 0);
  return response;
}

FireSearch::Response FireSearch::head_response(Index slot) const {
  const LaneLayout& layout = lane_->layout;
  Response response;
  for (; slot >= layout.first_row_slot; slot = layout.feeder[slot - layout.first_row_slot]) {
    const Index row = slot - layout.first_row_slot;
    if (row >= layout.first_dead_end() && share_of(row) == 0) continue;
    const Response flow = flow_response(row);
    response.to_step -= lane_->at(lane_->arrays.row_gradient, row) * flow.to_step;
    response.to_flow -= lane_->at(lane_->arrays.row_gradient, row) * flow.to_flow;
  }
  return {response.to_step + lane_->at(lane_->arrays.step, slot),
          response.to_flow + lane_->at(lane_->arrays.fire_step, slot)};
}

// The use of a margin is nearly a power of the flow, so Newton's method is applied to their logarithms.
double FireSearch::steer() {
  constexpr double largest_factor = 4;
  constexpr double least_factor = 0.1;
  constexpr double least_exponent = 1e-3;
  // Until the first step the lane has the gradients of another case.
  if (constraints_.empty()) return change_ = 0;
  double factor = largest_factor;
  for (const Constraint& constraint : constraints_) {
    const Response response =
        constraint.limit == FireLimit::velocity ? flow_response(constraint.place) : head_response(constraint.place);
    const double use = use_of(constraint) + constraint.use_per_unit * response.to_step;
    const double exponent = std::max(constraint.use_per_unit * response.to_flow * flow_ / use, least_exponent);
    const double allowed = std::pow(use, -1 / exponent);
    if (!(use > 0 && allowed < factor)) continue;
    factor = std::max(allowed, least_factor);
    exponent_ = exponent;
  }
  change_ = std::min(factor * flow_, cap_) - flow_;
  if (first_chain_row_ != end_chain_row_) {
    lane_->at(lane_->arrays.push, lane_->layout.branch_of_row[first_chain_row_]) +=
        static_cast<float>(change_ * unit_push_);
  }
  return change_;
}

void FireSearch::follow() {
  if (change_ != 0) draw(change_ * lane_->of(lane_->arrays.share_taken));
}

bool FireSearch::is_capped() const {
  constexpr double rounding = 1e-9;
  return flow_ >= (1 - rounding) * cap_ && use_ <= 1;
}

double FireSearch::head_tolerance() const {
  constexpr double share_of_fall = 1e-3;
  return share_of_fall * std::abs(fall()) * sensitivity();
}

double FireSearch::fall() const { return lane_->plan.base_pressure(hydrant_) - lane_->pressure(hydrant_); }

AvailableFlow FireSearch::result() const {
  const LaneLayout& layout = lane_->layout;
  if (is_capped()) return {.flow = cap_, .hydrant_pressure = lane_->pressure(hydrant_)};
  return {.flow = std::min(flow_ * std::pow(use_, -1 / exponent_), cap_),
          .limit = binding_.limit,
          .place = binding_.limit == FireLimit::velocity ? layout.link_of_row[binding_.place]
                                                         : layout.node_of_slot[binding_.place],
          .hydrant_pressure = lane_->plan.base_pressure(hydrant_) - fall() / use_};
}

}  // namespace loopflow
