#include "engine/study/lanes/lane_devices.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace loopflow {

void LaneDevices::reset() {
  const LanePlan& plan = lane_->plan;
  modes_.clear();
  for (Index row = 0; row < plan.layout.device_count; ++row) {
    const Index link = plan.layout.link_of_row[row];
    modes_.push_back({plan.base.state.status[link], plan.base.state.setting[link], plan.is_choked[row] != 0});
    if (modes_.back().status == LinkStatus::active) enforce(row);
  }
  has_switched_ = false;
}

void LaneDevices::set_mode(Index row, LinkStatus status, double setting) {
  Mode& mode = modes_[row];
  if (mode.is_shut) return;
  const bool starts = is_closed(mode.status) && !is_closed(status);
  mode.status = status;
  mode.setting = setting;
  has_switched_ = true;
  enforce(row);
  if (starts && row < lane_->layout.machine_count && !lane_->is_blocked(row)) {
    // At no flow a pump's curve is flat, or has a pole. A valve's design flow is zero.
    const double first_flow = lane_->plan.machine_laws[row].pump().design_flow;
    lane_->at(lane_->arrays.flow_change, row) = static_cast<float>(first_flow) - lane_->plan.flow[row];
  }
}

void LaneDevices::set_hair_thin(Index row, bool is_thin) {
  modes_[row].is_choked = is_thin;
  enforce(row);
}

void LaneDevices::shut(Index row) {
  set_mode(row, LinkStatus::closed, modes_[row].setting);
  modes_[row].is_shut = true;
}

void LaneDevices::enforce(Index row) {
  const Mode& mode = modes_[row];
  const LanePlan& plan = lane_->plan;
  const Index link = plan.layout.link_of_row[row];
  const LinkType type = plan.network.links[link].type;
  const bool is_stopped = is_closed(mode.status) || mode.is_choked || (type == LinkType::pump && mode.setting <= 0);
  // A link that is as in the base case keeps its trickle, which the heads behind it were found with.
  if (is_stopped) {
    const bool is_as_before =
        is_closed(plan.base.state.status[link]) || (plan.is_choked[row] != 0 && !is_closed(mode.status));
    lane_->block(row, is_as_before ? plan.flow[row] : 0);
  } else if (type == LinkType::fcv && mode.status == LinkStatus::active) {
    const bool is_as_before =
        plan.base.state.status[link] == mode.status && plan.base.state.setting[link] == mode.setting;
    lane_->block(row, is_as_before ? plan.flow[row] : mode.setting);
  } else {
    lane_->edit(lane_->arrays.blocked, row, 0);
  }
}

bool LaneDevices::linearise() {
  // Ft per ft3/s: how a held head gives way within one step. The next step takes that back.
  constexpr double hold_gradient = 1e-4;
  const LanePlan& plan = lane_->plan;
  LaneArrays& arrays = lane_->arrays;
  bool kept_flows = true;
  for (Index row = 0; row < plan.layout.machine_count; ++row) {
    float& from_share = lane_->at(arrays.from_share, row) = 1;
    float& to_share = lane_->at(arrays.to_share, row) = 1;
    if (lane_->is_blocked(row)) continue;
    Mode& mode = modes_[row];
    const LinkLaw& law = plan.machine_laws[row];
    const Link& link = plan.network.links[law.link()];
    if (link.pump && law.pump().shape == PumpShape::constant_power && lane_->row_flow(row) <= 0) {
      lane_->at(arrays.flow_change, row) = static_cast<float>(mode.flow / 2) - plan.flow[row];
      kept_flows = false;
    }
    mode.flow = lane_->row_flow(row);
    Loss loss{.gradient = hold_gradient};
    if (holds_pressure(link.type, mode.status, mode.setting)) {
      const double held = held_head(plan.network, link, mode.setting);
      const bool reduces = link.type == LinkType::prv;
      loss.head = reduces ? lane_->head(link.from) - held : held - lane_->head(link.to);
      (reduces ? from_share : to_share) = hold_gradient / closed_gradient;
    } else {
      loss = law.loss(mode.status, mode.setting, mode.flow);
    }
    lane_->at(arrays.loss_change, row) =
        static_cast<float>(loss.head - head_across(plan.network, plan.base.state, law.link()));
    lane_->at(arrays.gradient, row) = static_cast<float>(loss.gradient);
  }
  return kept_flows;
}

LaneDevices::RoundedFlow LaneDevices::flow_for_rules(Index row) const {
  const double flow = lane_->row_flow(row);
  if (lane_->is_blocked(row)) return {flow, 0};
  LaneArrays& arrays = lane_->arrays;
  // The trickle through a valve that holds a pressure only keeps the head at its other end defined.
  const auto driven_by = [&](LaneArray& shares, Index slot) {
    const bool acts = row >= lane_->layout.machine_count || lane_->at(shares, row) == 1;
    return acts ? double{lane_->at(arrays.conductance, row)} * lane_->at(arrays.step, slot) : 0;
  };
  const double in = driven_by(arrays.from_share, lane_->layout.branches[row].from);
  const double out = driven_by(arrays.to_share, lane_->layout.branches[row].to);
  // After a damped step the rules need to know where the whole of it would have led.
  const double whole = flow + (1 - lane_->of(arrays.share_taken)) * (lane_->at(arrays.push, row) + in - out);
  return {whole, std::numeric_limits<float>::epsilon() * (std::abs(in) + std::abs(out))};
}

bool LaneDevices::has_doubtful_direction() const {
  const LanePlan& plan = lane_->plan;
  return std::ranges::any_of(plan.rules.subjects(), [&](const StatusRules::Subject& subject) {
    const RoundedFlow flow = flow_for_rules(plan.layout.row_of_link[subject.link].edge());
    return flow.rounding > std::max(std::abs(flow.value), plan.network.hydraulics.flow_tolerance);
  });
}

void LaneDevices::show(Index row) const {
  const Network& network = lane_->plan.network;
  const Index link = lane_->layout.link_of_row[row];
  for (const Index node : {network.links[link].from, network.links[link].to}) state_->head[node] = lane_->head(node);
  state_->status[link] = modes_[row].status;
  state_->setting[link] = modes_[row].setting;
  // The rules must not take rounding for a backflow.
  const RoundedFlow flow = flow_for_rules(row);
  state_->flow[link] = is_closed(modes_[row].status) ? head_across(network, *state_, link) / closed_gradient
                       : flow.value > -flow.rounding ? std::max(flow.value, 0.0)
                                                     : flow.value;
}

const HydraulicState& LaneDevices::state() const {
  for (Index row = 0; row < lane_->layout.device_count; ++row) show(row);
  return *state_;
}

std::optional<LaneDevices::Check> LaneDevices::check(Check depth) {
  const LanePlan& plan = lane_->plan;
  std::optional<Check> switched;
  for (const StatusRules::Subject& subject : plan.rules.subjects()) {
    const Index row = plan.layout.row_of_link[subject.link].edge();
    const Mode& mode = modes_[row];
    if (mode.is_shut) continue;
    show(row);
    const LinkStatus status = plan.rules.next_status(subject, *state_, StatusRules::Direction::drive);
    if (status == mode.status) continue;
    set_mode(row, status, mode.setting);
    switched = Check::links;
  }
  if (!switched && depth == Check::controls && apply_controls()) switched = Check::controls;
  return switched;
}

bool LaneDevices::apply_controls() {
  const Network& network = lane_->plan.network;
  bool acted = false;
  for (const Index index : lane_->plan.rules.pressure_controls()) {
    const Control& control = network.controls[index];
    const Index row = lane_->layout.row_of_link[control.link].edge();
    show(row);
    state_->head[control.node] = lane_->head(control.node);
    if (modes_[row].is_shut || !pressure_control_acts(network, control, *state_)) continue;
    set_mode(row, control.status, is_pipe(network.links[control.link].type) ? modes_[row].setting : control.setting);
    acted = true;
  }
  return acted;
}

bool LaneDevices::is_suspect() const {
  for (Index row = 0; row < lane_->layout.machine_count; ++row) {
    if (!modes_[row].is_shut && is_suspect(row)) return true;
  }
  return false;
}

bool LaneDevices::is_suspect(Index row) const {
  constexpr double tolerated_backflow = 1e-3;  // ft3/s
  const LanePlan& plan = lane_->plan;
  const Mode& mode = modes_[row];
  const Index index = plan.layout.link_of_row[row];
  const Link& link = plan.network.links[index];
  const bool is_as_before =
      mode.status == plan.base.state.status[index] && mode.setting == plan.base.state.setting[index];
  if (mode.is_choked) return !is_as_before;
  // The rules never look again at a valve that had to be opened, which is right only while its flow has no other way.
  if (mode.status == LinkStatus::cannot_deliver_pressure)
    return !is_as_before || (has_switched_ && link.type == LinkType::prv);
  if (!link.pump) return false;
  if (plan.machine_laws[row].pump().shape == PumpShape::constant_power && mode.status < LinkStatus::closed) {
    return !is_as_before || (has_switched_ && audit_->delivers(index, state()));
  }
  return lane_->row_flow(row) < -tolerated_backflow;
}

}  // namespace loopflow
