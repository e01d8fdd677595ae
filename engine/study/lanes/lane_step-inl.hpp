// Newton's step in the lanes. Highway includes this file once for each instruction set.
//
// The unknowns x are the steps of the vertices' heads, so that a case can shut any pipe or give any vertex an outlet
// without changing the matrix's pattern. A branch's flow moves by
//
//     push + a x[from] - b x[to],    push = (head difference - loss) / gradient
//
// where a and b are both 1 / gradient. An active PRV has a = 0 and a PSV b = 0, which couples their two sides exactly.
//
// The matrix is kept as these rates, and has no diagonal: a pivot is the sum of the rates that leave its vertex. The
// elimination then never subtracts (Grassmann, Taksar and Heyman, 1985), and stays accurate in single precision though
// the rates span thirteen orders of magnitude.

#if defined(LOOPFLOW_LANE_STEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LOOPFLOW_LANE_STEP_INL
#undef LOOPFLOW_LANE_STEP_INL
#else
#define LOOPFLOW_LANE_STEP_INL
#endif

#include <algorithm>

#include "engine/study/lanes/lane_outlets-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE::lanes {

/// Zero in a blocked branch.
HWY_INLINE Cases head_error(const LaneLayout::Branch& ends, Index branch, const LaneArrays& lanes) {
  const Input head(lanes.head_change);
  return hn::IfThenElseZero(Input(lanes.blocked)[branch] == each(0),
                            head[ends.from] - head[ends.to] - Input(lanes.loss_change)[branch]);
}

inline void assemble(const LanePlan& plan, LaneArrays& lanes) {
  // A larger conductance would turn the rounding of the heads into flows. The solution does not depend on this.
  constexpr double least_gradient = 1e-5;
  const LaneLayout& layout = plan.layout;
  const Output rates(lanes.rates);
  const Output excess(lanes.step);
  std::fill(lanes.rates.begin(), lanes.rates.end(), 0.0F);
  for (Index vertex = 0; vertex < layout.vertex_count; ++vertex) {
    rates.set(2 * layout.elimination.columns.first[vertex], Input(lanes.tie)[vertex]);
    excess.set(vertex, hn::Neg(Input(lanes.demand)[vertex]));
  }
  Cases largest_push = each(0);
  for (Index branch = 0; branch < layout.branch_count(); ++branch) {
    const LaneLayout::Branch ends = layout.branches[branch];
    const Cases conductance = hn::IfThenElse(Input(lanes.blocked)[branch] == each(0),
                                             each(1) / hn::Max(Input(lanes.gradient)[branch], each(least_gradient)),
                                             each(1 / closed_gradient));
    const Cases push = conductance * head_error(ends, branch, lanes);
    const Cases flow = Input(lanes.flow_change)[branch] + push;
    const bool is_machine = branch < layout.machine_count;
    Output(lanes.conductance).set(branch, conductance);
    Output(lanes.push).set(branch, push);
    rates.add(ends.forward_rate, is_machine ? conductance * Input(lanes.from_share)[branch] : conductance);
    rates.add(ends.backward_rate, is_machine ? conductance * Input(lanes.to_share)[branch] : conductance);
    if (ends.from != ends.to) {
      excess.add(ends.from, hn::Neg(flow));
      excess.add(ends.to, flow);
    }
    largest_push = hn::Max(largest_push, hn::Abs(push));
  }
  store(largest_push, lanes.largest_push.data());
  assemble_outlets(plan, lanes);
}

// A column ends up with the shares of its water that go to each row, and with the inverse of its pivot.
inline void factorise(const LanePlan& plan, LaneArrays& lanes) {
  assemble(plan, lanes);
  const SparsePattern& columns = plan.layout.elimination.columns;
  const Index* const first = columns.first.data();
  const Index* const rows = columns.rows.data();
  const Index* update = plan.layout.elimination.updates.data();
  const Output rates(lanes.rates);
  for (Index column = 0, count = columns.size(); column < count; ++column) {
    const Index diagonal = first[column];
    const Index end = first[column + 1];
    Cases pivot = rates[2 * diagonal];
    for (Index at = diagonal + 1; at < end; ++at) pivot += rates[2 * at];
    const Cases inverse = each(1) / pivot;
    const Cases grounded = rates[2 * diagonal] * inverse;
    rates.set(2 * diagonal + 1, inverse);
    for (Index at = diagonal + 1; at < end; ++at) {
      const Cases leaving = rates[2 * at] * inverse;
      const Cases arriving = rates[2 * at + 1];
      const Cases passed_on = arriving * inverse;
      rates.set(2 * at, leaving);
      rates.add(2 * first[rows[at]], arriving * grounded);
      for (Index other = at + 1; other < end; ++other, ++update) {
        rates.add(2 * *update, passed_on * rates[2 * other]);
        rates.add(2 * *update + 1, leaving * rates[2 * other + 1]);
      }
    }
  }
}

inline void solve(const LanePlan& plan, const LaneArrays& lanes, LaneArray& values) {
  const SparsePattern& columns = plan.layout.elimination.columns;
  const Index* const first = columns.first.data();
  const Index* const rows = columns.rows.data();
  const Index count = columns.size();
  const Input rates(lanes.rates);
  const Output x(values);
  for (Index column = 0; column < count; ++column) {
    const Cases excess = x[column];
    for (Index at = first[column] + 1, end = first[column + 1]; at < end; ++at) x.add(rows[at], excess * rates[2 * at]);
  }
  for (Index column = count - 1; column >= 0; --column) {
    Cases sum = x[column];
    for (Index at = first[column + 1] - 1; at > first[column]; --at)
      sum = hn::MulAdd(rates[2 * at + 1], x[rows[at]], sum);
    x.set(column, sum * rates[2 * first[column] + 1]);
  }
  for (Index fixed = count; fixed < plan.layout.first_row_slot; ++fixed) x.set(fixed, each(0));
}

inline void advance(const LanePlan& plan, const PerLane& fire_flow, LaneArrays& lanes) {
  // Ft. A zone that a status has cut off for the moment would fall so far that a float lost the heads within it.
  constexpr double longest_step = 1000;
  const LaneLayout& layout = plan.layout;
  const Output x(lanes.step);
  Cases largest = each(0);
  for (Index vertex = 0; vertex < layout.vertex_count; ++vertex) {
    if (plan.aims.fire) x.add(vertex, load(fire_flow.data()) * Input(lanes.fire_step)[vertex]);
    largest = hn::Max(largest, hn::Abs(x[vertex]));
  }
  const Cases share = each(longest_step) / hn::Max(largest, each(longest_step));
  store(largest * share, lanes.largest_step.data());
  store(share, lanes.share_taken.data());

  for (Index vertex = 0; vertex < layout.vertex_count; ++vertex)
    Output(lanes.head_change).add(vertex, share * x[vertex]);
  for (Index branch = 0; branch < layout.branch_count(); ++branch) {
    const LaneLayout::Branch ends = layout.branches[branch];
    const Cases drive = branch < layout.machine_count ? Input(lanes.from_share)[branch] * x[ends.from] -
                                                            Input(lanes.to_share)[branch] * x[ends.to]
                                                      : x[ends.from] - x[ends.to];
    const Cases change = share * hn::MulAdd(Input(lanes.conductance)[branch], drive, Input(lanes.push)[branch]);
    Output(lanes.flow_change).add(branch, hn::IfThenElseZero(Input(lanes.blocked)[branch] == each(0), change));
  }
  advance_outlets(plan, each(1) - share, lanes);
}

}  // namespace loopflow::HWY_NAMESPACE::lanes
HWY_AFTER_NAMESPACE();

#endif
