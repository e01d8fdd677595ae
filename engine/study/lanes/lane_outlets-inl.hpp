// Pressure-driven demands, emitters and leaks in the lanes. Highway includes this file once for each instruction set.
//
// An outlet is linearised at its flow, as a pipe is. One whose flow has passed a bound is held there until its pressure
// pulls it back, which takes fewer trials than EPANET's barriers and needs no precision that a float lacks.

#if defined(LOOPFLOW_LANE_OUTLETS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LOOPFLOW_LANE_OUTLETS_INL
#undef LOOPFLOW_LANE_OUTLETS_INL
#else
#define LOOPFLOW_LANE_OUTLETS_INL
#endif

#include "engine/study/lanes/lane_vectors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE::lanes {

HWY_INLINE Cases raised(Cases value, float exponent) {
  constexpr double least_value = 1e-20;
  constexpr double widest_power = 60;
  if (exponent == 0.5F) return hn::Sqrt(value);
  if (exponent == 2) return value * value;
  const Cases power = each(exponent) * log2_of(hn::Max(value, each(least_value)));
  return exp2_of(hn::Min(hn::Max(power, each(-widest_power)), each(widest_power)));
}

/// One outlet at the iterate.
struct OutletCases {
  HWY_INLINE OutletCases(const LanePlan& plan, const LaneArrays& lanes, Index index)
      : base(plan.outlets[index]),
        coefficient(Input(lanes.outlet_coefficient)[index]),
        limit(Input(lanes.outlet_limit)[index]),
        flow(Input(lanes.outlet_flow)[index]),
        pressure(Input(lanes.head_change)[base.slot] + each(base.pressure)) {}

  HWY_INLINE Cases flow_at_pressure() const {
    const Cases size = hn::Min(coefficient * raised(hn::Abs(pressure), base.exponent), limit);
    return hn::IfThenElse(pressure > each(0), size, base.flows_back ? hn::Neg(size) : each(0));
  }

  const Outlet& base;
  Cases coefficient;
  Cases limit;
  Cases flow;
  Cases pressure;
};

inline void survey_outlets(const LanePlan& plan, const LaneArrays& lanes, Survey& survey) {
  Cases error = each(0);
  Cases flow = each(0);
  Cases change = each(0);
  for (Index index = 0; index < std::ssize(plan.outlets); ++index) {
    const OutletCases outlet(plan, lanes, index);
    error += hn::Abs(outlet.flow - outlet.flow_at_pressure());
    flow += hn::IfThenZeroElse(outlet.flow == outlet.limit, hn::Abs(outlet.flow));
    change += hn::Abs(outlet.flow - each(outlet.base.flow));
  }
  store(error, survey.outlet_error.data());
  store(flow, survey.outlet_flow.data());
  store(change, survey.outlet_change.data());
}

inline void assemble_outlets(const LanePlan& plan, LaneArrays& lanes) {
  // Below this share of the flow at 1 ft the law counts as linear, since its gradient would vanish.
  constexpr double least_ratio = 1e-3;
  const Index* const diagonal = plan.layout.elimination.columns.first.data();
  for (Index index = 0; index < std::ssize(plan.outlets); ++index) {
    const OutletCases outlet(plan, lanes, index);
    const Outlet& base = outlet.base;
    const Cases wanted = outlet.flow_at_pressure();
    const auto is_dry = outlet.flow <= each(base.flows_back ? -lane_infinity : 0);
    const Cases flow = hn::IfThenElse(is_dry, wanted, hn::Min(outlet.flow, outlet.limit));
    const auto is_held = hn::Or(hn::And(is_dry, wanted == each(0)), hn::Min(outlet.flow, wanted) >= outlet.limit);

    const Cases ratio = hn::Max(hn::Abs(flow) / outlet.coefficient, each(least_ratio));
    const Cases per_pressure = outlet.coefficient * ratio / raised(ratio, 1 / base.exponent);
    const Cases conductance = hn::IfThenZeroElse(is_held, each(base.exponent) * per_pressure);
    const Cases push = hn::IfThenZeroElse(is_held, each(base.exponent) * (per_pressure * outlet.pressure - flow));
    Output(lanes.outlet_conductance).set(index, conductance);
    Output(lanes.outlet_pushed_flow).set(index, flow + push);
    Output(lanes.rates).add(2 * diagonal[base.slot], conductance);
    Output(lanes.step).add(base.slot, each(base.flow) - flow - push);
  }
}

inline void advance_outlets(const LanePlan& plan, Cases share_left, LaneArrays& lanes) {
  const Output flow(lanes.outlet_flow);
  for (Index index = 0; index < std::ssize(plan.outlets); ++index) {
    const Cases target = hn::MulAdd(Input(lanes.outlet_conductance)[index], Input(lanes.step)[plan.outlets[index].slot],
                                    Input(lanes.outlet_pushed_flow)[index]);
    flow.set(index, target - share_left * (target - flow[index]));
  }
}

}  // namespace loopflow::HWY_NAMESPACE::lanes
HWY_AFTER_NAMESPACE();

#endif
