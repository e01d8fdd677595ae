// Base-2 logarithms and powers of positive, normal doubles, to a relative error of about 1e-14. Highway includes this
// file once for each instruction set.

#if defined(LOOPFLOW_SIMD_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LOOPFLOW_SIMD_MATH_INL
#undef LOOPFLOW_SIMD_MATH_INL
#else
#define LOOPFLOW_SIMD_MATH_INL
#endif

#include <hwy/highway.h>

#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Lanes = hn::CappedTag<double, 8>;
using Bits = hn::RebindToUnsigned<Lanes>;
using Vec = hn::Vec<Lanes>;

constexpr auto lane_count = static_cast<int>(hn::MaxLanes(Lanes()));
constexpr int mantissa_bits = 52;
constexpr std::uint64_t exponent_bias = 1023;

HWY_INLINE Vec all(double value) { return hn::Set(Lanes(), value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Lanes(), from); }
HWY_INLINE void store(Vec value, double* to) { hn::StoreU(value, Lanes(), to); }
HWY_INLINE double sum_of(Vec value) { return hn::GetLane(hn::SumOfLanes(Lanes(), value)); }

HWY_INLINE Vec horner(Vec /*x*/, double constant) { return all(constant); }

/// The coefficients go from the constant term up.
template <class... Higher>
HWY_INLINE Vec horner(Vec x, double constant, Higher... higher) {
  return hn::MulAdd(horner(x, higher...), x, all(constant));
}

HWY_INLINE Vec log2_of(Vec x) {
  // x = m * 2^e, with m within a factor sqrt(2) of 1.
  constexpr std::uint64_t one = exponent_bias << mantissa_bits;
  constexpr std::uint64_t root_half = 0x3FE6A09E667F3BCD;
  constexpr double integer_unit = 0x1p52;
  const auto bits = hn::BitCast(Bits(), x);
  const auto biased = hn::ShiftRight<mantissa_bits>(hn::Add(bits, hn::Set(Bits(), one - root_half)));
  const Vec m =
      hn::BitCast(Lanes(), hn::Sub(hn::Add(bits, hn::Set(Bits(), one)), hn::ShiftLeft<mantissa_bits>(biased)));
  const Vec e = hn::Or(hn::BitCast(Lanes(), biased), all(integer_unit)) - all(integer_unit + exponent_bias);
  // log2(m) = s * P(s^2), with P a Chebyshev fit to (2 / ln 2) atanh(s) / s.
  const Vec s = (m - all(1)) / (m + all(1));
  return hn::MulAdd(s,
                    horner(s * s, 2.885390081777927, 0.9617966939243336, 0.5770780172467521, 0.4121984019791472,
                           0.3206163931685336, 0.26144408195618823, 0.24291815437461847),
                    e);
}

/// For |x| below 1000.
HWY_INLINE Vec exp2_of(Vec x) {
  // Adding this rounds x to an integer, and leaves that integer plus the bias in the low bits.
  constexpr double rounder = 0x1.8p52 + exponent_bias;
  const Vec shifted = x + all(rounder);
  const Vec f = x - (shifted - all(rounder));
  const Vec scale = hn::BitCast(Lanes(), hn::ShiftLeft<mantissa_bits>(hn::BitCast(Bits(), shifted)));
  // A Chebyshev fit to 2^f on [-1/2, 1/2], split into even and odd terms that are evaluated side by side.
  const Vec square = f * f;
  const Vec even = horner(square, 1.0, 0.24022650695910097, 0.009618129107606888, 0.0001540353044173605,
                          1.321544258792169e-06, 7.072585949269224e-09);
  const Vec odd = horner(square, 0.69314718055995, 0.05550410866444772, 0.0013333558230164974, 1.5252657260200837e-05,
                         1.0208690299958306e-07);
  return scale * hn::MulAdd(odd, f, even);
}

}  // namespace loopflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
