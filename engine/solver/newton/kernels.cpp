#include "engine/solver/newton/kernels.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "engine/laws/outflow.hpp"
#include "engine/solver/newton/simd_targets.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/solver/newton/kernels.cpp"
#include <hwy/foreach_target.h>

#include "engine/solver/newton/simd_laws-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE {
namespace {

void linearise(const HydraulicOptions& options, const PipeArrays& pipes, Index count, double* loss, double* gradient) {
  const bool has_friction_factor = !pipes.viscous_flow.empty();
  for (Index first = 0; first < count; first += PipeLaws<double>::capacity) {
    const PipeRun<double> run{&pipes.resistance[first],
                              &pipes.minor_resistance[first],
                              has_friction_factor ? &pipes.roughness_term[first] : nullptr,
                              has_friction_factor ? &pipes.viscous_flow[first] : nullptr,
                              &pipes.flow[first],
                              std::min(PipeLaws<double>::capacity, count - first)};
    PipeLaws<double>::linearise(options, run, loss + first, gradient + first);
  }
}

void sum_chains(std::span<const Index> rows, const PipeArrays& pipes, double* flow, double* loss, double* gradient) {
  const double* const flows = pipes.flow.data();
  const double* const drawn = pipes.drawn.data();
  const double* const losses = pipes.loss.data();
  const double* const gradients = pipes.gradient.data();
  Index first = 0;
  Index chain = 0;
  for (const Index height : rows) {
    const Index end = first + height * slice_width;
    for (Index lane = 0; lane < slice_width; lane += lane_count, chain += lane_count) {
      const Vec entering = load(flows + first + lane);
      Vec total_loss = all(0);
      Vec total_gradient = all(0);
      for (Index at = first + lane; at < end; at += slice_width) {
        const Vec slope = load(gradients + at);
        total_loss += hn::MulAdd(slope, entering - load(drawn + at) - load(flows + at), load(losses + at));
        total_gradient += slope;
      }
      store(entering, flow + chain);
      store(total_loss, loss + chain);
      store(total_gradient, gradient + chain);
    }
    first = end;
  }
}

void step(std::span<const Index> rows, Index first, const double* chain_flow, double relaxation, PipeArrays& pipes,
          FlowSums& sums) {
  const double* const resistances = pipes.resistance.data();
  const double* const drawn = pipes.drawn.data();
  const double* const gradients = pipes.gradient.data();
  double* const flows = pipes.flow.data();
  double* const losses = pipes.loss.data();
  double* const changes = pipes.change.data();
  Vec flow_sum = all(0);
  Vec change_sum = all(0);
  for (const Index height : rows) {
    const Index end = first + height * slice_width;
    for (Index lane = 0; lane < slice_width; lane += lane_count, chain_flow += lane_count) {
      const Vec entering = load(chain_flow);
      for (Index at = first + lane; at < end; at += slice_width) {
        const Vec before = load(flows + at);
        const Vec full = hn::IfThenZeroElse(load(resistances + at) == all(0), entering - load(drawn + at) - before);
        const Vec change = all(relaxation) * full;
        const Vec after = before + change;
        store(hn::MulAdd(load(gradients + at), full, load(losses + at)), losses + at);
        store(change, changes + at);
        store(after, flows + at);
        flow_sum += hn::Abs(after);
        change_sum += hn::Abs(change);
      }
    }
    first = end;
  }
  sums.flow += sum_of(flow_sum);
  sums.change += sum_of(change_sum);
}

HWY_INLINE void add_barrier(Vec beyond_bound, double side, Vec& loss, Vec& gradient) {
  const Vec ramp = all(barrier_gradient) * beyond_bound;
  const Vec rounded = all(side) * hn::Sqrt(hn::MulAdd(ramp, ramp, all(barrier_rounding)));
  loss += all(0.5) * (ramp + rounded);
  gradient += all(barrier_gradient / 2) * (all(1) + ramp / rounded);
}

void linearise_demands(const HydraulicOptions& options, DemandArrays& demands) {
  constexpr double least_demand = 1e-100;
  constexpr double least_ratio = 1e-30;
  const double exponent = 1 / options.pressure_exponent;
  const Vec range = all(options.required_pressure - options.minimum_pressure);
  for (std::size_t at = 0; at < demands.full.size(); at += lane_count) {
    const Vec full = load(&demands.full[at]);
    const Vec delivered = load(&demands.delivered[at]);
    const Vec per_full = all(1) / hn::Max(full, all(least_demand));
    Vec ratio = hn::Max(hn::Abs(delivered) * per_full, all(least_ratio));
    if (exponent != 2) ratio = exp2_of(hn::Min(hn::Max(all(exponent - 1) * log2_of(ratio), all(-999)), all(999)));
    const Vec per_flow = range * ratio * per_full;
    Vec loss = per_flow * delivered;
    Vec gradient = all(exponent) * per_flow;
    add_barrier(delivered, -1, loss, gradient);
    add_barrier(delivered - full, 1, loss, gradient);
    store(delivered - full, &demands.flow[at]);
    store(load(&demands.base_head[at]) + loss, &demands.loss[at]);
    store(gradient, &demands.gradient[at]);
  }
}

void step_demands(double relaxation, DemandArrays& demands, FlowSums& sums) {
  constexpr double max_step = 0.4;  // of the full demand
  Vec flow_sum = all(0);
  Vec change_sum = all(0);
  for (std::size_t at = 0; at < demands.full.size(); at += lane_count) {
    const Vec full = load(&demands.full[at]);
    const Vec limit = all(max_step) * hn::Max(full, all(0));
    const Vec wanted = all(relaxation) * (load(&demands.change[at]) - load(&demands.flow[at]));
    const Vec change = hn::Min(hn::Max(wanted, hn::Neg(limit)), limit);
    const Vec delivered = load(&demands.delivered[at]) + change;
    store(change, &demands.change[at]);
    store(delivered, &demands.delivered[at]);
    flow_sum += hn::IfThenElseZero(full > all(0), hn::Abs(delivered));
    change_sum += hn::Abs(change);
  }
  sums.flow += sum_of(flow_sum);
  sums.change += sum_of(change_sum);
}

Largest largest_difference(const double* values, const double* other, Index count) {
  // Each lane keeps its largest value and where that lane's vector started.
  Vec best = all(0);
  Vec best_start = all(-1);
  Vec start = all(0);
  for (Index at = 0; at < count; at += lane_count, start += all(lane_count)) {
    const Vec magnitude = hn::Abs(other == nullptr ? load(values + at) : load(values + at) - load(other + at));
    best_start = hn::IfThenElse(magnitude > best, start, best_start);
    best = hn::Max(best, magnitude);
  }
  std::array<double, lane_count> bests;
  std::array<double, lane_count> starts;
  store(best, bests.data());
  store(best_start, starts.data());
  Largest largest;
  for (Index lane = 0; lane < lane_count; ++lane) {
    if (bests[lane] > largest.value) largest = {bests[lane], static_cast<Index>(starts[lane]) + lane};
  }
  return largest;
}

double largest_curvature(const PipeArrays& pipes, Index count) {
  Vec largest = all(0);
  for (Index at = 0; at < count; at += lane_count) {
    const Vec change = load(&pipes.change[at]);
    largest = hn::Max(largest, (load(&pipes.resistance[at]) + load(&pipes.minor_resistance[at])) * change * change);
  }
  return hn::GetLane(hn::MaxOfLanes(Lanes(), largest));
}

constexpr std::string_view name = HWY_TARGET == HWY_AVX3   ? "avx512"
                                  : HWY_TARGET == HWY_AVX2 ? "avx2"
                                  : HWY_TARGET == HWY_NEON ? "neon"
                                                           : "scalar";
constexpr Kernels kernels{name,         linearise,          sum_chains,       step, linearise_demands,
                          step_demands, largest_difference, largest_curvature};

}  // namespace
}  // namespace loopflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace loopflow {

// Highway's own dispatch would need its shared library, whose start-up costs as much as a small model's run.
std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> available;
#if HWY_TARGETS & HWY_AVX3
  if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")) {
    available.push_back(&N_AVX3::kernels);
  }
#endif
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2")) {
    available.push_back(&N_AVX2::kernels);
  }
#endif
  available.push_back(&HWY_STATIC_DISPATCH(kernels));
  return available;
}

const Kernels& best_kernels() {
  const std::vector<const Kernels*> available = available_kernels();
  const char* const wanted = std::getenv("LOOPFLOW_SIMD");
  for (const Kernels* candidate : available) {
    if (wanted != nullptr && candidate->name == wanted) return *candidate;
  }
  return *available.front();
}

}  // namespace loopflow
#endif
