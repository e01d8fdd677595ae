#include "engine/study/lanes/fire_search.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace loopflow {

void FireSearch::begin(Index hydrant, double cap, LaneLoader& loader) {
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
    loader.touch(layout, first_chain_row_);
  }
  vertex_ = slot;
  flow_ = change_ = 0;
  exponent_ = 1;
  has_observed_ = false;
  draw(std::min(first_flow, cap));
}

void FireSearch::draw(double flow) {
  flow_ += flow;
  for (Index slot = lane_->layout.slot_of_node[hydrant_]; slot != no_index;) slot = lane_->draw(slot, flow);
}

bool FireSearch::observe(const Survey& survey) {
  constexpr double tolerance = 0.002;
  const LanePlan& plan = lane_->plan;
  has_observed_ = true;
  limit_ = FireLimit::hydrant_pressure;
  place_ = plan.layout.slot_of_node[hydrant_];
  use_per_unit_ = -1 / (plan.base_pressure(hydrant_) - plan.aims.fire->hydrant_pressure);
  use_ = use_per_unit_ * lane_->at(lane_->arrays.head_change, place_);
  if (const auto slot = static_cast<Index>(lane_->of(survey.lowest_slot)); slot != no_index) {
    const double use = -plan.weight[slot] * lane_->at(lane_->arrays.head_change, slot);
    if (use > tied_use * use_) {
      limit_ = FireLimit::system_pressure;
      place_ = slot;
      use_ = use;
      use_per_unit_ = -plan.weight[slot];
    }
  }
  if (!plan.forward_use.empty() && lane_->of(survey.most_used) > use_) {
    limit_ = FireLimit::velocity;
    place_ = static_cast<Index>(lane_->of(survey.most_used_row));
    use_ = lane_->of(survey.most_used);
    use_per_unit_ = (lane_->row_flow(place_) > plan.flow[place_] ? plan.forward_use : plan.backward_use)[place_];
  }
  return (is_capped() && use_ <= 1) || std::abs(use_ - 1) <= tolerance * std::min(exponent_, 1.0);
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
    const Response flow = flow_response(row);
    response.to_step -= lane_->at(lane_->arrays.row_gradient, row) * flow.to_step;
    response.to_flow -= lane_->at(lane_->arrays.row_gradient, row) * flow.to_flow;
  }
  return {response.to_step + lane_->at(lane_->arrays.step, slot),
          response.to_flow + lane_->at(lane_->arrays.fire_step, slot)};
}

// The use of a margin is nearly a power of the flow, so Newton's method is applied to their logarithms.
double FireSearch::steer() {
  constexpr double widest_factor = 10;
  constexpr double least_exponent = 0.5;
  // Until the first step the lane has the gradients of another case.
  if (!has_observed_) return change_ = 0;
  const Response response = limit_ == FireLimit::velocity ? flow_response(place_) : head_response(place_);
  const double use = use_ + use_per_unit_ * response.to_step;
  double factor = use > 1 ? 1 / widest_factor : widest_factor;
  if (use > 0) {
    exponent_ = std::max(use_per_unit_ * response.to_flow * flow_ / use, least_exponent);
    factor = std::clamp(std::pow(use, -1 / exponent_), 1 / widest_factor, widest_factor);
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
  return flow_ >= (1 - rounding) * cap_;
}

double FireSearch::fall() const { return lane_->plan.base_pressure(hydrant_) - lane_->pressure(hydrant_); }

AvailableFlow FireSearch::result() const {
  const LaneLayout& layout = lane_->layout;
  if (is_capped() && use_ <= 1) return {.flow = cap_, .hydrant_pressure = lane_->pressure(hydrant_)};
  return {.flow = std::min(flow_ * std::pow(use_, -1 / exponent_), cap_),
          .limit = limit_,
          .place = limit_ == FireLimit::velocity ? layout.link_of_row[place_] : layout.node_of_slot[place_],
          .hydrant_pressure = lane_->plan.base_pressure(hydrant_) - fall() / use_};
}

}  // namespace loopflow
