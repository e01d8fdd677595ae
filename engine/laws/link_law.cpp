#include "engine/laws/link_law.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/curve.hpp"
#include "engine/model/error.hpp"

namespace loopflow {
namespace {

Loss general_purpose_loss(const Network& network, Index curve, double flow) {
  const double magnitude = std::max(std::abs(flow), negligible_flow);
  const Segment piece = curve_segment(network, curve, magnitude);
  const double gradient = std::max(piece.slope, open_gradient);
  const double loss = piece.intercept + gradient * magnitude;
  return {flow < 0 ? -loss : loss, gradient};
}

}  // namespace

LinkLaw::LinkLaw(const Network& network, Index link) : network_(&network), link_(link) {
  const Link& data = network.links[link];
  if (data.type != LinkType::pump) {
    conduit_ = make_conduit(network, data, no_setting);
    return;
  }
  constexpr int no_curve_or_power = 226;
  constexpr int invalid_curve = 227;
  const std::optional<PumpLaw> fitted = fit_pump(network, *data.pump);
  if (!fitted) throw Error(data.pump->head_curve == no_index ? no_curve_or_power : invalid_curve, data.id);
  pump_ = *fitted;
}

Loss LinkLaw::loss(LinkStatus status, double setting, double flow) const {
  const Link& data = network_->links[link_];
  const bool is_pump = data.type == LinkType::pump;
  if (is_closed(status) || (is_pump && setting <= 0)) return {closed_gradient * flow, closed_gradient};
  if (is_pump) return pump_loss(*network_, pump_, setting, flow);
  if (is_valve(data.type)) return valve_loss(data, status, setting, flow);
  return conduit_loss(network_->hydraulics, conduit_, flow);
}

Loss LinkLaw::valve_loss(const Link& valve, LinkStatus status, double setting, double flow) const {
  if (valve.type == LinkType::gpv && valve.curve != no_index) return general_purpose_loss(*network_, valve.curve, flow);
  if (setting != no_setting) {
    if (valve.type == LinkType::fcv && status == LinkStatus::active) {
      return {closed_gradient * (flow - setting), closed_gradient};
    }
    if (valve.type == LinkType::pbv && setting != 0 && conduit_.minor_resistance * flow * flow <= setting) {
      return {setting, 1 / closed_gradient};
    }
    if (valve.type == LinkType::tcv || valve.type == LinkType::pcv) {
      return conduit_loss(network_->hydraulics, make_conduit(*network_, valve, setting), flow);
    }
  }
  return conduit_loss(network_->hydraulics, conduit_, flow);
}

std::vector<LinkLaw> link_laws(const Network& network) {
  std::vector<LinkLaw> laws;
  laws.reserve(network.links.size());
  for (Index link = 0; link < network.link_count(); ++link) laws.emplace_back(network, link);
  return laws;
}

}  // namespace loopflow
