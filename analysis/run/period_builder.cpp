#include "analysis/run/period_builder.hpp"

#include <cmath>

#include "engine/laws/loss.hpp"
#include "engine/model/geometry.hpp"

namespace loopflow {

PeriodBuilder::PeriodBuilder(const Network& network, const QualitySimulation& quality)
    : quality_(&quality), units_(network), period_(network.node_count(), network.link_count()) {
  // f = 2 g h d / (L u^2) with u = 4 q / (pi d^2), so f = (g pi^2 / 8) h d^5 / (L q^2).
  constexpr double friction_constant = 39.725;  // ft/s2
  elevation_.reserve(network.nodes.size());
  for (const Node& node : network.nodes) elevation_.push_back(node.elevation);
  links_.reserve(network.links.size());
  for (const Link& link : network.links) {
    LinkFactors factors{link.from, link.to};
    if (link.type != LinkType::pump) factors.velocity = static_cast<float>(units_.length / circle_area(link.diameter));
    if (is_pipe(link.type)) {
      const double square = link.diameter * link.diameter;
      factors.head_loss = static_cast<float>(1000 / link.length);
      factors.friction = static_cast<float>(friction_constant * square * square * link.diameter / link.length);
    } else {
      factors.head_loss = static_cast<float>(units_.length);
      devices_.push_back({static_cast<Index>(links_.size()), link.type});
    }
    links_.push_back(factors);
  }
  fill_quality();
}

const Period& PeriodBuilder::build(const HydraulicSnapshot& step, Seconds time) {
  period_.time = time;
  fill_nodes(step);
  fill_links(step);
  fill_devices(step);
  if (quality_->enabled()) fill_quality();
  return period_;
}

void PeriodBuilder::fill_nodes(const HydraulicSnapshot& step) {
  const std::span<float> demand = period_[Field::demand];
  const std::span<float> head = period_[Field::head];
  const std::span<float> pressure = period_[Field::pressure];
  for (std::size_t node = 0; node < head.size(); ++node) {
    demand[node] = static_cast<float>(step.outflow[node] * units_.flow);
    head[node] = static_cast<float>(step.head[node] * units_.length);
    pressure[node] = static_cast<float>((step.head[node] - elevation_[node]) * units_.pressure);
  }
}

// Each loop is kept simple enough for the compiler to vectorise it.
void PeriodBuilder::fill_links(const HydraulicSnapshot& step) {
  const std::size_t count = links_.size();
  const std::span<float> flow = period_[Field::flow];
  const std::span<float> velocity = period_[Field::velocity];
  const std::span<float> head_loss = period_[Field::head_loss];
  const std::span<float> status = period_[Field::status];
  const std::span<float> friction = period_[Field::friction];
  for (std::size_t link = 0; link < count; ++link) {
    const LinkFactors& factors = links_[link];
    const float drop = std::abs(step.head[factors.from] - step.head[factors.to]);
    velocity[link] = std::abs(step.flow[link]) * factors.velocity;
    head_loss[link] = is_closed(step.status[link]) ? 0 : drop * factors.head_loss;
    friction[link] = drop * factors.friction;
  }
  for (std::size_t link = 0; link < count; ++link) {
    const float size = std::abs(step.flow[link]);
    const float factor = friction[link] / (size * size);
    friction[link] = size > static_cast<float>(negligible_flow) ? factor : 0;
  }
  for (std::size_t link = 0; link < count; ++link) flow[link] = static_cast<float>(step.flow[link] * units_.flow);
  for (std::size_t link = 0; link < count; ++link) status[link] = static_cast<float>(step.status[link]);
  std::copy(step.setting.begin(), step.setting.end(), period_[Field::setting].begin());
}

void PeriodBuilder::fill_devices(const HydraulicSnapshot& step) {
  for (const Device& device : devices_) {
    const Index link = device.link;
    const bool has_setting = device.type != LinkType::gpv && step.setting[link] != no_setting;
    period_[Field::setting][link] =
        has_setting ? static_cast<float>(step.setting[link] * units_.setting(device.type)) : 0;
    const bool lifts = device.type == LinkType::pump && step.head[links_[link].to] > step.head[links_[link].from];
    if (lifts && !is_closed(step.status[link])) period_[Field::head_loss][link] *= -1;
  }
}

void PeriodBuilder::fill_quality() {
  quality_->report(units_.quality, period_[Field::quality], period_[Field::link_quality], period_[Field::reaction]);
}

}  // namespace loopflow
