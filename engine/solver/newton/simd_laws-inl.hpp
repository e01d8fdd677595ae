// The laws of laws/conduit.cpp in SIMD, for doubles or floats. Highway includes this file once for each instruction
// set.

#if defined(LOOPFLOW_SIMD_LAWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LOOPFLOW_SIMD_LAWS_INL
#undef LOOPFLOW_SIMD_LAWS_INL
#else
#define LOOPFLOW_SIMD_LAWS_INL
#endif

#include <array>
#include <type_traits>

#include "engine/laws/conduit.hpp"
#include "engine/solver/newton/simd_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE {

/// The members of Conduit and the flows, for pipes that lie side by side.
template <class Real>
struct PipeRun {
  const Real* resistance;
  /// Null if all are zero.
  const Real* minor_resistance;
  const Real* roughness_term;
  const Real* viscous_flow;
  const Real* flow;
  /// Whole vectors, and at most `PipeLaws::capacity`.
  Index size;
};

/// Pipes are worked through stage by stage. One long formula would leave the processor waiting on each result in turn,
/// whereas it overlaps many rounds of a short loop.
template <class Real>
class PipeLaws {
 public:
  static constexpr Index capacity = 2048 / sizeof(Real);
  using Stage = std::array<Real, capacity>;

  static void linearise(const HydraulicOptions& options, const PipeRun<Real>& pipes, Real* loss, Real* gradient) {
    const auto law = options.formula == HeadLossFormula::hazen_williams   ? hazen_williams
                     : options.formula == HeadLossFormula::darcy_weisbach ? darcy_weisbach
                                                                          : chezy_manning;
    law(pipes, options.min_gradient, loss, gradient);
  }

 private:
  using Values = VecOf<Real>;

  /// A friction loss divided by its flow, and its gradient.
  struct Slopes {
    Values secant;
    Values tangent;
  };

  /// Keeps logarithms finite; the laws are linear long before a flow is this small.
  static constexpr double least_flow = sizeof(Real) == sizeof(float) ? 1e-20 : 1e-100;

  static HWY_INLINE Values all(double value) { return HWY_NAMESPACE::all<Real>(value); }

  static HWY_INLINE Slopes power_slopes(Values per_flow, double exponent, double min_gradient) {
    const Values least = all(min_gradient / exponent);
    const auto low = per_flow < least;
    return {hn::IfThenElse(low, least, per_flow), hn::IfThenElse(low, least, all(exponent) * per_flow)};
  }

  /// `smooth` and `log_sum` are Swamee-Jain's smooth-pipe term and the logarithm of its sum with the roughness term.
  static HWY_INLINE Slopes darcy_slopes(Values resistance, Values viscous_flow, Values magnitude, Values w,
                                        Values smooth, Values sum, Values log_sum) {
    const Values laminar = all(darcy::laminar_factor) * viscous_flow * resistance;
    const auto is_laminar = w <= all(darcy::laminar_limit);
    const Values over_root_sum = all(1) / (all(darcy::log_factor * std::numbers::ln2) * log_sum * sum);
    const Values root = over_root_sum * sum;
    Values factor = root * root;
    Values log_slope = all(2 * darcy::smooth_exponent * darcy::log_factor) * factor * smooth * over_root_sum;

    const Values laminar_end = all(darcy::laminar_factor / darcy::laminar_limit);
    const Values rise = factor - laminar_end;
    const Values end_slope = all(0.5) * log_slope;
    const Values quadratic = all(3) * rise + all(2) * laminar_end - end_slope;
    const Values cubic = end_slope - laminar_end - all(2) * rise;
    const Values ratio = w * all(1 / darcy::laminar_limit);
    const Values t = ratio - all(1);
    const auto transitional = w < all(darcy::turbulent_limit);
    factor = hn::IfThenElse(transitional, laminar_end + t * (t * (quadratic + t * cubic) - laminar_end), factor);
    log_slope =
        hn::IfThenElse(transitional, ratio * (t * (all(2) * quadratic + all(3) * t * cubic) - laminar_end), log_slope);

    const Values scale = resistance * magnitude;
    return {hn::IfThenElse(is_laminar, laminar, factor * scale),
            hn::IfThenElse(is_laminar, laminar, (all(2) * factor + log_slope) * scale)};
  }

  template <class Formula>
  static HWY_INLINE void compute(Index size, Stage& result, Formula formula) {
    for (Index at = 0; at < size; at += lane_count_of<Real>) store(formula(at), &result[at]);
  }

  /// Adds minor losses and valves to the friction that `friction_at(position, resistance, magnitude)` gives.
  template <class Friction>
  static HWY_INLINE void finish(const PipeRun<Real> pipes, double min_gradient, Real* loss, Real* gradient,
                                Friction friction_at) {
    for (Index at = 0; at < pipes.size; at += lane_count_of<Real>) {
      const Values flow = load(pipes.flow + at);
      const Values resistance = load(pipes.resistance + at);
      const Slopes friction = friction_at(at, resistance, hn::Abs(flow));
      const Values minor =
          pipes.minor_resistance == nullptr ? all(0) : load(pipes.minor_resistance + at) * hn::Abs(flow);
      const auto is_pipe = resistance > all(0);
      if (hn::AllTrue(LanesOf<Real>(), is_pipe)) {
        store((friction.secant + minor) * flow, loss + at);
        store(hn::MulAdd(minor, all(2), friction.tangent), gradient + at);
        continue;
      }
      const auto is_linear = hn::AndNot(is_pipe, minor < all(min_gradient / 2));
      const Values secant = hn::IfThenElseZero(is_pipe, friction.secant) + minor;
      const Values tangent = hn::MulAdd(minor, all(2), hn::IfThenElseZero(is_pipe, friction.tangent));
      store(hn::IfThenElse(is_linear, hn::Neg(resistance), secant) * flow, loss + at);
      store(hn::IfThenElse(is_linear, hn::Neg(resistance), tangent), gradient + at);
    }
  }

  static void hazen_williams(const PipeRun<Real> pipes, double min_gradient, Real* loss, Real* gradient) {
#if HWY_TARGET == HWY_AVX3
    if constexpr (std::is_same_v<Real, double>) {
      static const TabledPower<6> tabled(hazen_williams_exponent - 1);
      return finish(pipes, min_gradient, loss, gradient,
                    [&, power = tabled](Index /*at*/, Values resistance, Values magnitude) HWY_ATTR {
                      return power_slopes(resistance * power(magnitude), hazen_williams_exponent, min_gradient);
                    });
    }
#endif
    alignas(64) Stage power;
    compute(pipes.size, power, [&](Index at) HWY_ATTR {
      return all(hazen_williams_exponent - 1) * log2_of(hn::Max(hn::Abs(load(pipes.flow + at)), all(least_flow)));
    });
    compute(pipes.size, power, [&](Index at) HWY_ATTR { return exp2_of(load(&power[at])); });
    finish(pipes, min_gradient, loss, gradient, [&](Index at, Values resistance, Values /*magnitude*/) HWY_ATTR {
      return power_slopes(resistance * load(&power[at]), hazen_williams_exponent, min_gradient);
    });
  }

  /// In the transition this gives Swamee-Jain at Re = 4000, where Dunlop's cubic ends.
  static HWY_INLINE void smooth_terms(Index size, const Stage& w, Stage& smooth) {
    const auto turbulent = [&](Index at) HWY_ATTR { return hn::Max(load(&w[at]), all(darcy::turbulent_limit)); };
#if HWY_TARGET == HWY_AVX3
    if constexpr (std::is_same_v<Real, double>) {
      static const TabledPower<8> power(-darcy::smooth_exponent);
      return compute(size, smooth, [&](Index at) HWY_ATTR { return all(darcy::smooth_factor) * power(turbulent(at)); });
    }
#endif
    compute(size, smooth, [&](Index at) HWY_ATTR { return all(-darcy::smooth_exponent) * log2_of(turbulent(at)); });
    compute(size, smooth, [&](Index at) HWY_ATTR { return all(darcy::smooth_factor) * exp2_of(load(&smooth[at])); });
  }

  static void darcy_weisbach(const PipeRun<Real> pipes, double min_gradient, Real* loss, Real* gradient) {
    const Real* const viscous = pipes.viscous_flow;
    const Real* const roughness = pipes.roughness_term;
    alignas(64) Stage w;
    alignas(64) Stage smooth;
    alignas(64) Stage log_sum;
    compute(pipes.size, w, [&](Index at) HWY_ATTR { return hn::Abs(load(pipes.flow + at)) / load(viscous + at); });
    smooth_terms(pipes.size, w, smooth);
    compute(pipes.size, log_sum, [&](Index at) HWY_ATTR { return log2_of(load(roughness + at) + load(&smooth[at])); });
    finish(pipes, min_gradient, loss, gradient, [&](Index at, Values resistance, Values magnitude) HWY_ATTR {
      return darcy_slopes(resistance, load(viscous + at), magnitude, load(&w[at]), load(&smooth[at]),
                          load(roughness + at) + load(&smooth[at]), load(&log_sum[at]));
    });
  }

  static void chezy_manning(const PipeRun<Real> pipes, double min_gradient, Real* loss, Real* gradient) {
    finish(pipes, min_gradient, loss, gradient, [&](Index /*at*/, Values resistance, Values magnitude) HWY_ATTR {
      return power_slopes(resistance * magnitude, 2, min_gradient);
    });
  }
};

}  // namespace loopflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
