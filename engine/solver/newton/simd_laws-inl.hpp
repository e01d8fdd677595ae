// The laws of laws/conduit.cpp in SIMD. Highway includes this file once for each instruction set.

#if defined(LOOPFLOW_SIMD_LAWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LOOPFLOW_SIMD_LAWS_INL
#undef LOOPFLOW_SIMD_LAWS_INL
#else
#define LOOPFLOW_SIMD_LAWS_INL
#endif

#include "engine/laws/conduit.hpp"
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

HWY_INLINE Slopes darcy_slopes(Vec resistance, Vec roughness_term, Vec viscous_flow, Vec magnitude) {
  const Vec w = magnitude / viscous_flow;
  const Vec laminar = all(darcy::laminar_factor) * viscous_flow * resistance;
  const auto is_laminar = w <= all(darcy::laminar_limit);
  if (hn::AllTrue(Lanes(), is_laminar)) return {laminar, laminar};

  // In the transition this gives Swamee-Jain at Re = 4000, where Dunlop's cubic ends.
  const Vec turbulent_w = hn::Max(w, all(darcy::turbulent_limit));
  const Vec smooth = all(darcy::smooth_factor) * exp2_of(all(-darcy::smooth_exponent) * log2_of(turbulent_w));
  const Vec sum = roughness_term + smooth;
  const Vec over_root_sum = all(1) / (all(darcy::log_factor * std::numbers::ln2) * log2_of(sum) * sum);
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

template <HeadLossFormula Formula>
void linearise_with(double min_gradient, const PipeArrays& pipes, Index count, double* loss, double* gradient) {
  const double* const flows = pipes.flow.data();
  const double* const resistances = pipes.resistance.data();
  const double* const minor_resistances = pipes.minor_resistance.data();
  for (Index at = 0; at < count; at += static_cast<Index>(hn::Lanes(Lanes()))) {
    const Vec flow = load(flows + at);
    const Vec magnitude = hn::Abs(flow);
    const Vec resistance = load(resistances + at);
    Slopes friction;
    if constexpr (Formula == HeadLossFormula::darcy_weisbach) {
      friction = darcy_slopes(resistance, load(&pipes.roughness_term[at]), load(&pipes.viscous_flow[at]), magnitude);
    } else if constexpr (Formula == HeadLossFormula::hazen_williams) {
      const Vec power = exp2_of(all(hazen_williams_exponent - 1) * log2_of(hn::Max(magnitude, all(least_magnitude))));
      friction = power_slopes(resistance * power, hazen_williams_exponent, min_gradient);
    } else {
      friction = power_slopes(resistance * magnitude, 2, min_gradient);
    }
    const Vec minor = load(minor_resistances + at) * magnitude;
    const auto is_pipe = resistance > all(0);
    const auto is_linear = hn::AndNot(is_pipe, minor < all(min_gradient / 2));
    const Vec secant = hn::IfThenElseZero(is_pipe, friction.secant) + minor;
    const Vec tangent = hn::IfThenElseZero(is_pipe, friction.tangent) + minor + minor;
    store(hn::IfThenElse(is_linear, hn::Neg(resistance), secant) * flow, loss + at);
    store(hn::IfThenElse(is_linear, hn::Neg(resistance), tangent), gradient + at);
  }
}

}  // namespace loopflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
