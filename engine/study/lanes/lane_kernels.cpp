#include "engine/study/lanes/lane_kernels.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "engine/solver/newton/simd_targets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/study/lanes/lane_kernels.cpp"
#include <hwy/foreach_target.h>

#include "engine/solver/newton/simd_laws-inl.hpp"
#include "engine/study/lanes/lane_step-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE::lanes {
namespace {

using Laws = PipeLaws<float>;

/// `pipes` is a plan or its lanes.
template <class Pipes>
HWY_INLINE PipeRun<float> run_of(const Pipes& pipes, std::size_t first, const float* flow, Index size) {
  const bool has_friction_factor = !pipes.viscous_flow.empty();
  return {&pipes.resistance[first],
          &pipes.minor_resistance[first],
          has_friction_factor ? &pipes.roughness_term[first] : nullptr,
          has_friction_factor ? &pipes.viscous_flow[first] : nullptr,
          flow,
          size};
}

void base_laws(const LanePlan& plan, float* loss, float* gradient) {
  const Index count = (plan.layout.row_count() + width - 1) / width * width;
  for (Index first = 0; first < count; first += Laws::capacity) {
    const PipeRun<float> run = run_of(plan, first, &plan.flow[first], std::min(Laws::capacity, count - first));
    Laws::linearise(plan.network.hydraulics, run, loss + first, gradient + first);
  }
}

void restart(const LanePlan& plan, const PerLane& marks, LaneArrays& lanes) {
  const auto stays = load(marks.data()) == each(0);
  const auto reset = [&](const Output values, Index count, auto base_value) HWY_ATTR {
    for (Index index = 0; index < count; ++index)
      values.set(index, hn::IfThenElse(stays, values[index], each(base_value(index))));
  };
  const auto zero = [](Index /*index*/) { return 0.0F; };
  const Index branches = plan.layout.branch_count();
  reset(Output(lanes.head_change), plan.layout.first_row_slot, zero);
  reset(Output(lanes.flow_change), branches, zero);
  reset(Output(lanes.loss_change), branches, zero);
  reset(Output(lanes.gradient), branches, [gradient = plan.gradient.data()](Index branch) { return gradient[branch]; });
  reset(Output(lanes.outlet_flow), std::ssize(plan.outlets),
        [outlets = plan.outlets.data()](Index index) { return outlets[index].flow; });
}

void evaluate(const LanePlan& plan, Index first_row, Index end_row, LaneArrays& lanes) {
  const Index* const branch_of = plan.layout.branch_of_row.data();
  const Index* const feeder = plan.layout.feeder.data();
  const float* const drop = plan.drop.data();
  const Index first_slot = plan.layout.first_row_slot;
  const Input base_flow(lanes.flow);
  const Input flow_change(lanes.flow_change);
  const Output head(lanes.head_change);
  const Output branch_loss(lanes.loss_change);
  const Output branch_gradient(lanes.gradient);
  alignas(64) Laws::Stage flows;
  alignas(64) Laws::Stage losses;
  alignas(64) Laws::Stage gradients;
  Cases loss_sum = each(0);
  Cases gradient_sum = each(0);
  for (Index first = first_row; first < end_row; first += Laws::capacity / width) {
    const Index count = std::min(Laws::capacity / width, end_row - first);
    for (Index i = 0; i < count; ++i) Output(flows).set(i, base_flow[first + i] + flow_change[branch_of[first + i]]);
    const Output gradient = plan.aims.fire ? Output(Output(lanes.row_gradient).at(first)) : Output(gradients);
    Laws::linearise(plan.network.hydraulics, run_of(lanes, std::size_t{width} * first, flows.data(), count * width),
                    losses.data(), gradient.at(0));
    for (Index i = 0, row = first; i < count; ++i, ++row) {
      const Cases loss = Input(losses)[i] - each(drop[row]);
      head.set(first_slot + row, head[feeder[row]] - loss);
      loss_sum += loss;
      gradient_sum += gradient[i];
      if (branch_of[row] == branch_of[row + 1]) continue;
      branch_loss.set(branch_of[row], loss_sum);
      branch_gradient.set(branch_of[row], gradient_sum);
      loss_sum = gradient_sum = each(0);
    }
  }
}

void evaluate_dead_end_laws(const LanePlan& plan, std::span<const Index> rows, LaneArrays& lanes) {
  alignas(64) std::array<Laws::Stage, 7> stages;
  const auto gathered = [&](const LaneArray& array, Laws::Stage& stage) HWY_ATTR {
    for (Index i = 0; i < std::ssize(rows) && !array.empty(); ++i) Output(stage).set(i, Input(array)[rows[i]]);
    return stage.data();
  };
  const PipeRun<float> run{gathered(lanes.resistance, stages[0]),     gathered(lanes.minor_resistance, stages[1]),
                           gathered(lanes.roughness_term, stages[2]), gathered(lanes.viscous_flow, stages[3]),
                           gathered(lanes.flow, stages[4]),           static_cast<Index>(rows.size()) * width};
  const Output losses(stages[5]);
  const Output gradients(stages[6]);
  Laws::linearise(plan.network.hydraulics, run, losses.at(0), gradients.at(0));
  for (Index i = 0; i < std::ssize(rows); ++i) {
    Output(lanes.dead_end_loss_change)
        .set(rows[i] - plan.layout.first_dead_end(), losses[i] - each(plan.drop[rows[i]]));
    if (plan.aims.fire) Output(lanes.row_gradient).set(rows[i], gradients[i]);
  }
}

void evaluate_dead_ends(const LanePlan& plan, LaneArrays& lanes) {
  constexpr std::size_t rows_at_a_time = Laws::capacity / width;
  const std::span<const Index> stale = lanes.stale_dead_ends.listed();
  for (std::size_t first = 0; first < stale.size(); first += rows_at_a_time) {
    evaluate_dead_end_laws(plan, stale.subspan(first, std::min(rows_at_a_time, stale.size() - first)), lanes);
  }
  const Index first_row = plan.layout.first_dead_end();
  const Index first_slot = plan.layout.first_row_slot + first_row;
  const Index* const feeder = plan.layout.feeder.data() + first_row;
  const Input loss(lanes.dead_end_loss_change);
  const Output head(lanes.head_change);
  for (Index i = 0, count = plan.layout.row_count() - first_row; i < count; ++i)
    head.set(first_slot + i, head[feeder[i]] - loss[i]);
}

/// The least of some values in each lane, and where it is.
template <class Value>
HWY_INLINE void find_least(Index count, Value value_at, PerLane& least, PerLane& place) {
  Cases best = each(lane_infinity);
  Cases best_index = each(no_index);
  Cases index = each(0);
  for (Index at = 0; at < count; ++at, index += each(1)) {
    const Cases value = value_at(at);
    best_index = hn::IfThenElse(value < best, index, best_index);
    best = hn::Min(best, value);
  }
  store(best, least.data());
  store(best_index, place.data());
}

void survey_limits(const LanePlan& plan, const LaneArrays& lanes, Survey& survey) {
  const auto pressure_at = [&](Index slot) HWY_ATTR {
    return (Input(lanes.head_change)[slot] + Input(lanes.offset)[slot]) * each(plan.weight[slot]);
  };
  find_least(plan.layout.slot_count(), pressure_at, survey.lowest, survey.lowest_slot);
  if (plan.forward_use.empty()) return;
  const auto negated_use = [&](Index row) HWY_ATTR {
    const Cases less =
        each(plan.flow[row]) - Input(lanes.flow)[row] - Input(lanes.flow_change)[plan.layout.branch_of_row[row]];
    return hn::Min(less * each(plan.forward_use[row]), less * each(plan.backward_use[row]));
  };
  find_least(plan.layout.row_count(), negated_use, survey.most_used, survey.most_used_row);
  store(hn::Neg(load(survey.most_used.data())), survey.most_used.data());
}

void survey(const LanePlan& plan, const LaneArrays& lanes, Survey& survey) {
  const BranchCases branches(plan, lanes);
  Cases largest = each(0);
  Cases sum = each(0);
  for (Index branch = 0; branch < plan.layout.branch_count(); ++branch) {
    const Cases error = hn::Abs(branches.head_error(branch));
    largest = hn::Max(largest, error);
    sum += error;
  }
  store(largest, survey.largest_error.data());
  store(sum, survey.error_sum.data());
  largest = each(0);
  for (Index vertex = 0; vertex < plan.layout.vertex_count; ++vertex) {
    largest = hn::Max(largest, hn::Abs(Input(lanes.head_change)[vertex]));
  }
  store(largest, survey.largest_head_change.data());
  survey_outlets(plan, lanes, survey);
  survey_limits(plan, lanes, survey);
}

constexpr LaneKernels kernels{width,  base_laws, restart, evaluate, evaluate_dead_ends,
                              survey, factorise, solve,   advance};

}  // namespace
}  // namespace loopflow::HWY_NAMESPACE::lanes
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace loopflow {

const LaneKernels& lane_kernels() {
  [[maybe_unused]] const std::string_view name = best_kernels().name;
#if HWY_TARGETS & HWY_AVX3
  if (name == "avx512") return N_AVX3::lanes::kernels;
#endif
#if HWY_TARGETS & HWY_AVX2
  if (name == "avx2") return N_AVX2::lanes::kernels;
#endif
  return HWY_STATIC_DISPATCH(lanes::kernels);
}

}  // namespace loopflow
#endif
