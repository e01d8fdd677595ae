#include "engine/simulation/energy.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/pump.hpp"
#include "engine/model/geometry.hpp"

namespace loopflow {
namespace {

double pump_efficiency(const Network& network, const Pump& pump, double speed, double flow) {
  double percent = network.energy.efficiency;
  if (pump.efficiency_curve != no_index && speed > 0) {
    const Curve& curve = network.curves[pump.efficiency_curve];
    const double at_full_speed =
        interpolate(curve.x, curve.y, flow / speed * flow_factor(network.hydraulics.flow_unit));
    // Sarbu and Borza's correction for speed.
    percent = 100 - (100 - at_full_speed) * (speed == 1 ? 1 : std::pow(speed, -0.1));
  }
  return std::clamp(percent, 1.0, 100.0) / 100;
}

}  // namespace

LinkPower link_power(const Network& network, const HydraulicState& state, Index link) {
  if (is_closed(state.status[link])) return {};
  const Link& data = network.links[link];
  const double flow = std::abs(state.flow[link]);
  const double efficiency = data.pump ? pump_efficiency(network, *data.pump, state.setting[link], flow) : 1;
  const double horsepower = std::abs(state.head[data.from] - state.head[data.to]) * flow *
                            network.hydraulics.specific_gravity / lift_flow_per_horsepower;
  return {horsepower / efficiency * kilowatts_per_horsepower, efficiency};
}

EnergyMeter::EnergyMeter(const Network& network) : network_(&network) {
  for (Index link = 0; link < network.link_count(); ++link) {
    if (network.links[link].type == LinkType::pump) meters_.push_back({link});
  }
}

void EnergyMeter::reset() {
  for (Meter& meter : meters_) meter = {meter.link};
  peak_kilowatts_ = 0;
}

void EnergyMeter::sample(const HydraulicState& state) {
  const EnergyOptions& global = network_->energy;
  for (Meter& meter : meters_) {
    meter.power = link_power(*network_, state, meter.link);
    if (meter.power.efficiency == 0) continue;
    const Pump& pump = *network_->links[meter.link].pump;
    const Index pattern = pump.price_pattern != no_index ? pump.price_pattern : global.price_pattern;
    meter.flow = std::max(std::abs(state.flow[meter.link]), negligible_flow);
    meter.price = (pump.price > 0 ? pump.price : global.price) * network_->pattern_factor(pattern, state.time);
  }
}

void EnergyMeter::accumulate(double hours) {
  double total_kilowatts = 0;
  for (Meter& meter : meters_) {
    if (meter.power.efficiency == 0) continue;
    const double energy = meter.power.kilowatts * hours;
    meter.hours += hours;
    meter.efficiency_hours += meter.power.efficiency * hours;
    meter.kilowatt_hours += energy;
    meter.kilowatt_hours_per_flow += energy / meter.flow;
    meter.cost += meter.price * energy;
    meter.peak_kilowatts = std::max(meter.peak_kilowatts, meter.power.kilowatts);
    total_kilowatts += meter.power.kilowatts;
  }
  peak_kilowatts_ = std::max(peak_kilowatts_, total_kilowatts);
}

EnergyUse EnergyMeter::totals() const {
  // A steady state counts as one hour.
  const Seconds duration = network_->times.duration;
  const double hours = duration == 0 ? 1 : static_cast<double>(duration) / seconds_per_hour;
  // The cubic metres, or millions of gallons, that 1 ft3/s delivers in an hour.
  const double hourly_volume = is_metric(network_->hydraulics.flow_unit) ? liters_per_cubic_foot * 3600 / 1000
                                                                         : flow_factor(FlowUnit::gpm) * 60 / 1e6;
  EnergyUse use{.peak_kilowatts = peak_kilowatts_};
  for (const Meter& meter : meters_) {
    const double per_hour_on = meter.hours > 0 ? 1 / meter.hours : 0;
    use.pumps.push_back({.link = meter.link,
                         .usage = 100 * meter.hours / hours,
                         .efficiency = 100 * meter.efficiency_hours * per_hour_on,
                         .intensity = meter.kilowatt_hours_per_flow * per_hour_on / hourly_volume,
                         .mean_kilowatts = meter.kilowatt_hours * per_hour_on,
                         .peak_kilowatts = meter.peak_kilowatts,
                         .cost_per_day = meter.cost * 24 / hours});
  }
  return use;
}

}  // namespace loopflow
