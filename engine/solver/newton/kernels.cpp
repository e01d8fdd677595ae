#include "engine/solver/newton/kernels.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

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

void linearise(const HydraulicOptions& options, const PipeArrays& pipes, Index first, Index end, double* loss,
               double* gradient) {
  for (; first < end; first += PipeLaws<double>::capacity) {
    const auto part_of = [first](const AlignedVector& values) { return values.empty() ? nullptr : &values[first]; };
    const PipeRun<double> run{part_of(pipes.resistance),     part_of(pipes.minor_resistance),
                              part_of(pipes.roughness_term), part_of(pipes.viscous_flow),
                              part_of(pipes.flow),           std::min(PipeLaws<double>::capacity, end - first)};
    PipeLaws<double>::linearise(options, run, loss + first, gradient + first);
  }
}

// The laws keep just ahead of the sums, which thus find their results in the cache.
void sum_chains(const HydraulicOptions& options, std::span<const Index> rows, Index first, Index stale, Index last,
                PipeArrays& pipes, LawOutput chains) {
  const double* const flows = pipes.flow.data();
  const double* const drawn = pipes.drawn.data();
  double* const losses = pipes.loss.data();
  double* const gradients = pipes.gradient.data();
  Index chain = 0;
  for (const Index height : rows) {
    const Index end = first + height * slice_width;
    if (stale < end) {
      const Index ahead = std::min(std::max(stale + PipeLaws<double>::capacity, end), last);
      linearise(options, pipes, std::exchange(stale, ahead), ahead, losses, gradients);
    }
    for (Index lane = 0; lane < slice_width; lane += lane_count, chain += lane_count) {
      const Vec entering = load(flows + first + lane);
      Vec total_loss = all(0);
      Vec total_gradient = all(0);
      for (Index at = first + lane; at < end; at += slice_width) {
        const Vec slope = load(gradients + at);
        total_loss += hn::MulAdd(slope, entering - load(drawn + at) - load(flows + at), load(losses + at));
        total_gradient += slope;
      }
      store(entering, chains.flow + chain);
      store(total_loss, chains.loss + chain);
      store(total_gradient, chains.gradient + chain);
    }
    first = end;
  }
  linearise(options, pipes, stale, last, losses, gradients);
}

void step(std::span<const Index> rows, Index first, const double* chain_flow, double relaxation, PipeArrays& pipes,
          FlowSums& sums) {
  const double* const resistances = pipes.resistance.data();
  const double* const minors = pipes.minor_resistance.empty() ? nullptr : pipes.minor_resistance.data();
  const double* const drawn = pipes.drawn.data();
  const double* const gradients = pipes.gradient.data();
  double* const flows = pipes.flow.data();
  double* const losses = pipes.loss.data();
  double* const changes = pipes.change.data();
  Vec flow_sum = all(0);
  Vec change_sum = all(0);
  Vec curvature = all(0);
  for (const Index height : rows) {
    const Index end = first + height * slice_width;
    for (Index lane = 0; lane < slice_width; lane += lane_count, chain_flow += lane_count) {
      const Vec entering = load(chain_flow);
      for (Index at = first + lane; at < end; at += slice_width) {
        const Vec before = load(flows + at);
        const Vec resistance = load(resistances + at);
        const Vec full = hn::IfThenZeroElse(resistance == all(0), entering - load(drawn + at) - before);
        const Vec change = all(relaxation) * full;
        const Vec after = before + change;
        store(hn::MulAdd(load(gradients + at), full, load(losses + at)), losses + at);
        store(change, changes + at);
        store(after, flows + at);
        flow_sum += hn::Abs(after);
        change_sum += hn::Abs(change);
        curvature =
            hn::Max(curvature, (minors == nullptr ? resistance : resistance + load(minors + at)) * change * change);
      }
    }
    first = end;
  }
  sums.flow += sum_of(flow_sum);
  sums.change += sum_of(change_sum);
  sums.curvature = std::max(sums.curvature, hn::GetLane(hn::MaxOfLanes(Lanes(), curvature)));
}

void linearise_demands(const HydraulicOptions& options, const DemandArrays& demands, LawOutput branches) {
  constexpr double least_ratio = 1e-30;
  const double exponent = 1 / options.pressure_exponent;
  const Vec range = all(options.required_pressure - options.minimum_pressure);
  const double* const fulls = demands.full.data();
  const double* const inverses = demands.inverse_full.data();
  const double* const deliveries = demands.delivered.data();
  const double* const base_heads = demands.base_head.data();
  for (std::size_t at = 0, end = demands.full.size(); at < end; at += lane_count) {
    const Vec delivered = load(deliveries + at);
    const Vec surplus = delivered - load(fulls + at);
    const Vec per_full = load(inverses + at);
    Vec ratio = hn::Max(hn::Abs(delivered) * per_full, all(least_ratio));
    if (exponent != 2) ratio = exp2_of(hn::Min(hn::Max(all(exponent - 1) * log2_of(ratio), all(-999)), all(999)));
    const Vec per_flow = range * ratio * per_full;
    // What the farther of the two barriers adds is lost in the rounding.
    const auto is_nearer_full = delivered + surplus > all(0);
    const Vec ramp = all(barrier_gradient) * hn::IfThenElse(is_nearer_full, surplus, delivered);
    const Vec root = hn::Sqrt(hn::MulAdd(ramp, ramp, all(barrier_rounding)));
    const Vec rounded = hn::IfThenElse(is_nearer_full, root, hn::Neg(root));
    store(surplus, branches.flow + at);
    store(load(base_heads + at) + hn::MulAdd(all(0.5), ramp + rounded, per_flow * delivered), branches.loss + at);
    store(all(exponent) * per_flow + all(barrier_gradient / 2) * (all(1) + ramp / rounded), branches.gradient + at);
  }
}

void step_demands(const double* branch_flow, double relaxation, DemandArrays& demands, FlowSums& sums) {
  constexpr double max_step = 0.4;  // of the full demand
  Vec flow_sum = all(0);
  Vec change_sum = all(0);
  for (std::size_t at = 0; at < demands.full.size(); at += lane_count) {
    const Vec full = load(&demands.full[at]);
    const Vec limit = all(max_step) * hn::Max(full, all(0));
    const Vec wanted = all(relaxation) * (load(branch_flow + at) - (load(&demands.delivered[at]) - full));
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

HWY_INLINE void store_terms(Vec weight, Vec value, BranchTerm* terms) {
  hn::StoreInterleaved4(weight, value, weight, hn::Neg(value), Lanes(), &terms->weight);
}

void weigh_for_loops(BranchLaws laws, const double* flow, BranchTerm* terms) {
  for (Index at = 0; at < laws.count; at += lane_count) {
    const Vec gradient = load(laws.gradient + at);
    store_terms(gradient, hn::MulAdd(gradient, load(flow + at) - load(laws.flow + at), load(laws.loss + at)),
                terms + 2 * at);
  }
}

void weigh_for_nodes(BranchLaws laws, const double* across, BranchTerm* terms) {
  for (Index at = 0; at < laws.count; at += lane_count) {
    const Vec conductance = all(1) / load(laws.gradient + at);
    store_terms(conductance, hn::MulAdd(conductance, load(across + at) - load(laws.loss + at), load(laws.flow + at)),
                terms + 2 * at);
  }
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

bool any_below(const double* values, const double* bounds, Index count) {
  Index at = 0;
  for (; at + lane_count <= count; at += lane_count) {
    if (!hn::AllFalse(Lanes(), load(values + at) < load(bounds + at))) return true;
  }
  return !std::equal(values + at, values + count, bounds + at, std::greater_equal<>());
}

constexpr std::string_view name = HWY_TARGET == HWY_AVX3                        ? "avx512"
                                  : HWY_TARGET == HWY_AVX2                      ? "avx2"
                                  : lane_count_of < double >> 1 && HWY_ARCH_ARM ? "neon"
                                                                                : "scalar";
constexpr Kernels kernels{name,
                          linearise,
                          sum_chains,
                          step,
                          linearise_demands,
                          step_demands,
                          weigh_for_loops,
                          weigh_for_nodes,
                          largest_difference,
                          any_below};

}  // namespace
}  // namespace loopflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace loopflow {

// Highway's own dispatch would need its shared library, whose start-up costs as much as a small model's run.
std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> available;
#if HWY_TARGETS & HWY_AVX3
  if (has_avx512()) available.push_back(&N_AVX3::kernels);
#endif
#if HWY_TARGETS & HWY_AVX2
  if (has_avx2()) available.push_back(&N_AVX2::kernels);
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
