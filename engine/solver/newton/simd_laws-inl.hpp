// The laws of laws/conduit.cpp, and that of pressure-driven demand, in SIMD. Highway includes this file once for each
// instruction set.

#if defined(LOOPFLOW_SIMD_LAWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LOOPFLOW_SIMD_LAWS_INL
#undef LOOPFLOW_SIMD_LAWS_INL
#else
#define LOOPFLOW_SIMD_LAWS_INL
#endif

#include <array>

#include "engine/laws/conduit.hpp"
#include "engine/laws/outflow.hpp"
#include "engine/solver/newton/kernels.hpp"
#include "engine/solver/newton/simd_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE {

/// A friction loss divided by its flow, and its gradient.
struct Slopes {
  Vec secant;
  Vec tangent;
};

/// Keeps logarithms finite; the laws are linear long before a flow is this small.
constexpr double least_magnitude = 1e-100;

HWY_INLINE Slopes power_slopes(Vec per_flow, double exponent, double min_gradient) {
  const Vec least = all(min_gradient / exponent);
  const auto low = per_flow < least;
  return {hn::IfThenElse(low, least, per_flow), hn::IfThenElse(low, least, all(exponent) * per_flow)};
}

/// `smooth` and `log_sum` are Swamee-Jain's smooth-pipe term and the logarithm of its sum with the roughness term.
HWY_INLINE Slopes darcy_slopes(Vec resistance, Vec viscous_flow, Vec magnitude, Vec w, Vec smooth, Vec sum,
                               Vec log_sum) {
  const Vec laminar = all(darcy::laminar_factor) * viscous_flow * resistance;
  const auto is_laminar = w <= all(darcy::laminar_limit);
  const Vec over_root_sum = all(1) / (all(darcy::log_factor * std::numbers::ln2) * log_sum * sum);
  const Vec root = over_root_sum * sum;
  Vec factor = root * root;
  Vec log_slope = all(2 * darcy::smooth_exponent * darcy::log_factor) * factor * smooth * over_root_sum;

  const Vec laminar_end = all(darcy::laminar_factor / darcy::laminar_limit);
  const Vec rise = factor - laminar_end;
  const Vec end_slope = all(0.5) * log_slope;
  const Vec quadratic = all(3) * rise + all(2) * laminar_end - end_slope;
  const Vec cubic = end_slope - laminar_end - all(2) * rise;
  const Vec ratio = w * all(1 / darcy::laminar_limit);
  const Vec t = ratio - all(1);
  const auto transitional = w < all(darcy::turbulent_limit);
  factor = hn::IfThenElse(transitional, laminar_end + t * (t * (quadratic + t * cubic) - laminar_end), factor);
  log_slope =
      hn::IfThenElse(transitional, ratio * (t * (all(2) * quadratic + all(3) * t * cubic) - laminar_end), log_slope);

  const Vec scale = resistance * magnitude;
  return {hn::IfThenElse(is_laminar, laminar, factor * scale),
          hn::IfThenElse(is_laminar, laminar, (all(2) * factor + log_slope) * scale)};
}

/// Slots from `first` on that are worked through stage by stage. One long formula would leave the processor waiting on
/// each result in turn, whereas it overlaps many rounds of a short loop.
struct Block {
  static constexpr Index capacity = 256;
  using Values = std::array<double, capacity>;

  const PipeArrays& pipes;
  Index first;
  Index size;

  template <class Stage>
  HWY_INLINE void compute(Values& result, Stage stage) const {
    for (Index at = 0; at < size; at += lane_count) store(stage(at), &result[at]);
  }

  /// Adds minor losses and valves to the friction that `friction_at(position, resistance, magnitude)` gives.
  template <class Friction>
  HWY_INLINE void finish(double min_gradient, double* loss, double* gradient, Friction friction_at) const {
    const double* const flows = &pipes.flow[first];
    const double* const resistances = &pipes.resistance[first];
    const double* const minor_resistances = &pipes.minor_resistance[first];
    for (Index at = 0; at < size; at += lane_count) {
      const Vec flow = load(flows + at);
      const Vec resistance = load(resistances + at);
      const Slopes friction = friction_at(at, resistance, hn::Abs(flow));
      const Vec minor = load(minor_resistances + at) * hn::Abs(flow);
      const auto is_pipe = resistance > all(0);
      const auto is_linear = hn::AndNot(is_pipe, minor < all(min_gradient / 2));
      const Vec secant = hn::IfThenElseZero(is_pipe, friction.secant) + minor;
      const Vec tangent = hn::MulAdd(minor, all(2), hn::IfThenElseZero(is_pipe, friction.tangent));
      store(hn::IfThenElse(is_linear, hn::Neg(resistance), secant) * flow, loss + first + at);
      store(hn::IfThenElse(is_linear, hn::Neg(resistance), tangent), gradient + first + at);
    }
  }
};

inline void linearise_hazen_williams(const Block block, double min_gradient, double* loss, double* gradient) {
  const double* const flows = &block.pipes.flow[block.first];
  alignas(64) Block::Values power;
  block.compute(power, [&](Index at) HWY_ATTR {
    return all(hazen_williams_exponent - 1) * log2_of(hn::Max(hn::Abs(load(flows + at)), all(least_magnitude)));
  });
  block.compute(power, [&](Index at) HWY_ATTR { return exp2_of(load(&power[at])); });
  block.finish(min_gradient, loss, gradient, [&](Index at, Vec resistance, Vec /*magnitude*/) HWY_ATTR {
    return power_slopes(resistance * load(&power[at]), hazen_williams_exponent, min_gradient);
  });
}

inline void linearise_darcy_weisbach(const Block block, double min_gradient, double* loss, double* gradient) {
  const double* const flows = &block.pipes.flow[block.first];
  const double* const viscous = &block.pipes.viscous_flow[block.first];
  const double* const roughness = &block.pipes.roughness_term[block.first];
  alignas(64) Block::Values w;
  alignas(64) Block::Values smooth;
  alignas(64) Block::Values log_sum;
  block.compute(w, [&](Index at) HWY_ATTR { return hn::Abs(load(flows + at)) / load(viscous + at); });
  // In the transition this gives Swamee-Jain at Re = 4000, where Dunlop's cubic ends.
  block.compute(smooth, [&](Index at) HWY_ATTR {
    return all(-darcy::smooth_exponent) * log2_of(hn::Max(load(&w[at]), all(darcy::turbulent_limit)));
  });
  block.compute(smooth, [&](Index at) HWY_ATTR { return all(darcy::smooth_factor) * exp2_of(load(&smooth[at])); });
  block.compute(log_sum, [&](Index at) HWY_ATTR { return log2_of(load(roughness + at) + load(&smooth[at])); });
  block.finish(min_gradient, loss, gradient, [&](Index at, Vec resistance, Vec magnitude) HWY_ATTR {
    return darcy_slopes(resistance, load(viscous + at), magnitude, load(&w[at]), load(&smooth[at]),
                        load(roughness + at) + load(&smooth[at]), load(&log_sum[at]));
  });
}

inline void linearise_chezy_manning(const Block block, double min_gradient, double* loss, double* gradient) {
  block.finish(min_gradient, loss, gradient, [&](Index /*at*/, Vec resistance, Vec magnitude) HWY_ATTR {
    return power_slopes(resistance * magnitude, 2, min_gradient);
  });
}

HWY_INLINE void add_barrier(Vec beyond_bound, double side, Vec& loss, Vec& gradient) {
  const Vec ramp = all(barrier_gradient) * beyond_bound;
  const Vec rounded = all(side) * hn::Sqrt(hn::MulAdd(ramp, ramp, all(barrier_rounding)));
  loss += all(0.5) * (ramp + rounded);
  gradient += all(barrier_gradient / 2) * (all(1) + ramp / rounded);
}

inline void linearise_demands(const HydraulicOptions& options, DemandArrays& demands) {
  constexpr double least_ratio = 1e-30;
  const double exponent = 1 / options.pressure_exponent;
  const Vec range = all(options.required_pressure - options.minimum_pressure);
  for (std::size_t at = 0; at < demands.full.size(); at += lane_count) {
    const Vec full = load(&demands.full[at]);
    const Vec delivered = load(&demands.delivered[at]);
    const Vec per_full = all(1) / hn::Max(full, all(least_magnitude));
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

}  // namespace loopflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
