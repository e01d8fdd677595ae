#include "engine/study/lanes/lane_arrays.hpp"

#include <functional>

#include "engine/study/lanes/lane_plan.hpp"

namespace loopflow {

LaneArrays::LaneArrays(const LanePlan& plan, int lanes)
    : width(lanes), stale_branches(plan.layout.branch_count()), stale_dead_ends(plan.layout.row_count()) {
  // Keeps the matrix regular in an island.
  constexpr float least_tie = 1e-12F;
  const LaneLayout& layout = plan.layout;
  const auto filled = [&](std::size_t count, float value = 0) { return LaneArray(count * width, value); };
  const auto spread = [&](const auto& elements, auto value_of) {
    LaneArray values;
    values.reserve(elements.size() * width);
    for (const auto& element : elements) values.insert(values.end(), width, std::invoke(value_of, element));
    return values;
  };
  const auto copied = [&](const std::vector<float>& values) { return spread(values, std::identity()); };

  resistance = copied(plan.resistance);
  minor_resistance = copied(plan.minor_resistance);
  if (plan.network.hydraulics.formula == HeadLossFormula::darcy_weisbach) {
    roughness_term = copied(plan.roughness_term);
    viscous_flow = copied(plan.viscous_flow);
  }
  flow = copied(plan.flow);
  blocked = copied(plan.blocked);
  offset = copied(plan.offset);
  demand = step = filled(layout.first_row_slot);
  tie = filled(layout.vertex_count, least_tie);
  outlet_coefficient = spread(plan.outlets, &Outlet::coefficient);
  outlet_limit = spread(plan.outlets, &Outlet::limit);
  from_share = to_share = filled(layout.machine_count, 1);
  head_change = filled(layout.slot_count());
  flow_change = loss_change = gradient = filled(layout.branch_count() + 1);
  dead_end_loss_change = filled(layout.row_count() - layout.first_dead_end());
  conductance = push = filled(layout.branch_count());
  outlet_flow = outlet_conductance = outlet_pushed_flow = filled(plan.outlets.size());
  rates = filled(layout.rate_count());
  if (plan.aims.fire) {
    row_gradient = filled(layout.row_count());
    fire_step = step;
  }
}

}  // namespace loopflow
