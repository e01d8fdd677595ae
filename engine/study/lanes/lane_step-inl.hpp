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

/// The branches at the iterate.
struct BranchCases {
  BranchCases(const LanePlan& plan, const LaneArrays& lanes)
      : ends(plan.layout.branches.data()),
        count(plan.layout.branch_count()),
        machine_count(plan.layout.machine_count),
        head(lanes.head_change),
        blocked(lanes.blocked),
        loss(lanes.loss_change),
        from_share(lanes.from_share),
        to_share(lanes.to_share) {}

  HWY_INLINE auto is_free(Index branch) const { return blocked[branch] == each(0); }
  HWY_INLINE Cases head_error(Index branch) const {
    return hn::IfThenElseZero(is_free(branch), head[ends[branch].from] - head[ends[branch].to] - loss[branch]);
  }
  /// A value times the share that one end has in the branch's flow.
  HWY_INLINE Cases at_from(Index branch, Cases value) const {
    return branch < machine_count ? value * from_share[branch] : value;
  }
  HWY_INLINE Cases at_to(Index branch, Cases value) const {
    return branch < machine_count ? value * to_share[branch] : value;
  }

  const LaneLayout::Branch* ends;
  Index count;
  Index machine_count;
  Input head;
  Input blocked;
  Input loss;
  Input from_share;
  Input to_share;
};

inline void assemble(const LanePlan& plan, LaneArrays& lanes) {
  // A larger conductance would turn the rounding of the heads into flows. The solution does not depend on this.
  constexpr double least_gradient = 1e-5;
  const Output rates(lanes.rates);
  const Output excess(lanes.step);
  const Input tie(lanes.tie);
  const Input demand(lanes.demand);
  const Index* const diagonal = plan.layout.elimination.columns.first.data();
  std::fill(lanes.rates.begin(), lanes.rates.end(), 0.0F);
  for (Index vertex = 0, count = plan.layout.vertex_count; vertex < count; ++vertex) {
    rates.set(2 * diagonal[vertex], tie[vertex]);
    excess.set(vertex, hn::Neg(demand[vertex]));
  }

  const BranchCases branches(plan, lanes);
  const Input gradient(lanes.gradient);
  const Input flow_change(lanes.flow_change);
  const Output conductances(lanes.conductance);
  const Output pushes(lanes.push);
  Cases largest_push = each(0);
  for (Index branch = 0; branch < branches.count; ++branch) {
    const LaneLayout::Branch ends = branches.ends[branch];
    const Cases conductance =
        each(1) / hn::IfThenElse(branches.is_free(branch), hn::Max(gradient[branch], each(least_gradient)),
                                 each(closed_gradient));
    const Cases push = conductance * branches.head_error(branch);
    const Cases flow = flow_change[branch] + push;
    conductances.set(branch, conductance);
    pushes.set(branch, push);
    largest_push = hn::Max(largest_push, hn::Abs(push));
    if (ends.from == ends.to) continue;
    rates.add(ends.forward_rate, branches.at_from(branch, conductance));
    rates.add(ends.backward_rate, branches.at_to(branch, conductance));
    excess.add(ends.from, hn::Neg(flow));
    excess.add(ends.to, flow);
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
  const Index vertex_count = plan.layout.vertex_count;
  const Output x(lanes.step);
  Cases largest = each(0);
  for (Index vertex = 0; vertex < vertex_count; ++vertex) {
    if (plan.aims.fire) x.add(vertex, load(fire_flow.data()) * Input(lanes.fire_step)[vertex]);
    largest = hn::Max(largest, hn::Abs(x[vertex]));
  }
  const Cases share = each(longest_step) / hn::Max(largest, each(longest_step));
  store(share, lanes.share_taken.data());

  const Output head(lanes.head_change);
  for (Index vertex = 0; vertex < vertex_count; ++vertex) head.add(vertex, share * x[vertex]);
  const BranchCases branches(plan, lanes);
  const Input conductance(lanes.conductance);
  const Input push(lanes.push);
  const Output flow_change(lanes.flow_change);
  for (Index branch = 0; branch < branches.count; ++branch) {
    const LaneLayout::Branch ends = branches.ends[branch];
    const Cases drive = branches.at_from(branch, x[ends.from]) - branches.at_to(branch, x[ends.to]);
    const Cases change = share * hn::MulAdd(conductance[branch], drive, push[branch]);
    flow_change.add(branch, hn::IfThenElseZero(branches.is_free(branch), change));
  }
  advance_outlets(plan, each(1) - share, lanes);
}

}  // namespace loopflow::HWY_NAMESPACE::lanes
HWY_AFTER_NAMESPACE();

#endif
