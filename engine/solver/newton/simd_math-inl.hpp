// Base-2 logarithms and powers of positive, normal numbers, to a relative error of about 1e-14 for doubles and 2e-7 for
// floats. Highway includes this file once for each instruction set.

#if defined(LOOPFLOW_SIMD_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LOOPFLOW_SIMD_MATH_INL
#undef LOOPFLOW_SIMD_MATH_INL
#else
#define LOOPFLOW_SIMD_MATH_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace loopflow::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// At most a cache line.
template <class Real>
using LanesOf = hn::CappedTag<Real, 64 / sizeof(Real)>;
template <class Real>
using VecOf = hn::Vec<LanesOf<Real>>;
template <class Real>
constexpr auto lane_count_of = static_cast<int>(hn::MaxLanes(LanesOf<Real>()));

using Lanes = LanesOf<double>;
using Vec = VecOf<double>;
constexpr int lane_count = lane_count_of<double>;

template <class Real = double>
HWY_INLINE VecOf<Real> all(double value) {
  return hn::Set(LanesOf<Real>(), static_cast<Real>(value));
}
template <class Real>
HWY_INLINE VecOf<Real> load(const Real* from) {
  return hn::LoadU(LanesOf<Real>(), from);
}
template <class Real>
HWY_INLINE void store(VecOf<Real> value, Real* to) {
  hn::StoreU(value, LanesOf<Real>(), to);
}
HWY_INLINE double sum_of(Vec value) { return hn::GetLane(hn::SumOfLanes(Lanes(), value)); }

template <class Real>
class Powers {
 public:
  using Values = VecOf<Real>;

  static HWY_INLINE Values log2_of(Values x) {
    // x = m * 2^e, with m within a factor sqrt(2) of 1.
    constexpr Word one = exponent_bias << mantissa_bits;
    constexpr auto root_half = std::bit_cast<Word>(std::numbers::sqrt2_v<Real> / 2);
    const auto bits = hn::BitCast(Bits(), x);
    const auto biased = hn::ShiftRight<mantissa_bits>(hn::Add(bits, hn::Set(Bits(), one - root_half)));
    const Values m = from_bits(hn::Sub(hn::Add(bits, hn::Set(Bits(), one)), hn::ShiftLeft<mantissa_bits>(biased)));
    const Values e = hn::Or(from_bits(biased), all<Real>(integer_unit)) - all<Real>(integer_unit + exponent_bias);
    // log2(m) = s * P(s^2), with P a Chebyshev fit to (2 / ln 2) atanh(s) / s.
    const Values s = (m - all<Real>(1)) / (m + all<Real>(1));
    if constexpr (is_single) return hn::MulAdd(s, horner(s * s, 2.88539042, 0.961588947, 0.595759607), e);
    return hn::MulAdd(s,
                      horner(s * s, 2.885390081777927, 0.9617966939243336, 0.5770780172467521, 0.4121984019791472,
                             0.3206163931685336, 0.26144408195618823, 0.24291815437461847),
                      e);
  }

  /// The result must be a normal number.
  static HWY_INLINE Values exp2_of(Values x) {
    // Adding this rounds x to an integer, and leaves that integer plus the bias in the low bits.
    constexpr double rounder = 1.5 * integer_unit + exponent_bias;
    const Values shifted = x + all<Real>(rounder);
    const Values f = x - (shifted - all<Real>(rounder));
    const Values scale = from_bits(hn::ShiftLeft<mantissa_bits>(hn::BitCast(Bits(), shifted)));
    // Chebyshev fits to 2^f on [-1/2, 1/2]. The long one is split into even and odd terms that run side by side.
    if constexpr (is_single)
      return scale * horner(f, 1.00000008, 0.693147188, 0.240221075, 0.0555035711, 0.00967603192, 0.00133908634);
    const Values square = f * f;
    const Values even = horner(square, 1.0, 0.24022650695910097, 0.009618129107606888, 0.0001540353044173605,
                               1.321544258792169e-06, 7.072585949269224e-09);
    const Values odd = horner(square, 0.69314718055995, 0.05550410866444772, 0.0013333558230164974,
                              1.5252657260200837e-05, 1.0208690299958306e-07);
    return scale * hn::MulAdd(odd, f, even);
  }

 private:
  using Bits = hn::RebindToUnsigned<LanesOf<Real>>;
  using Word = hn::TFromD<Bits>;

  static constexpr bool is_single = sizeof(Real) == sizeof(float);
  static constexpr int mantissa_bits = std::numeric_limits<Real>::digits - 1;
  static constexpr Word exponent_bias = std::numeric_limits<Real>::max_exponent - 1;
  static constexpr auto integer_unit = static_cast<double>(Word{1} << mantissa_bits);

  static HWY_INLINE Values from_bits(hn::Vec<Bits> bits) { return hn::BitCast(LanesOf<Real>(), bits); }

  static HWY_INLINE Values horner(Values /*x*/, double constant) { return all<Real>(constant); }
  /// The coefficients go from the constant term up.
  template <class... Higher>
  static HWY_INLINE Values horner(Values x, double constant, Higher... higher) {
    return hn::MulAdd(horner(x, higher...), x, all<Real>(constant));
  }
};

template <class Values>
HWY_INLINE Values log2_of(Values x) {
  return Powers<hn::TFromV<Values>>::log2_of(x);
}
template <class Values>
HWY_INLINE Values exp2_of(Values x) {
  return Powers<hn::TFromV<Values>>::exp2_of(x);
}

#if HWY_TARGET == HWY_AVX3
/// x to a fixed power of at most 1 in size, in half the instructions of a logarithm and an exponential. AVX-512 looks
/// up four bits at a time in a pair of registers: three such parts of the exponent, and the mantissa's first. A
/// binomial series of `Degree` does the rest.
template <int Degree>
class TabledPower {
 public:
  explicit TabledPower(double power) {
    for (int bits = 0; bits < table_size; ++bits) {
      const double middle = 1 + (bits + 0.5) / table_size;
      inverse_middle_[bits] = 1 / middle;
      of_middle_[bits] = std::pow(middle, power);
      of_exponent_[0][bits] = std::pow(std::ldexp(1, bits - 15), power);
      of_exponent_[1][bits] = std::pow(std::ldexp(1, 16 * bits - 240), power);
      of_exponent_[2][bits] = std::pow(std::ldexp(1, std::min(256 * (bits % 8) - 768, 1023)), power);
    }
    series_[0] = 1;
    for (int term = 1; term <= Degree; ++term) series_[term] = series_[term - 1] * (power - term + 1) / term;
  }

  /// Of the magnitude. Zero gives a tiny number in place of itself.
  HWY_INLINE Vec operator()(Vec x) const {
    const Vec mantissa = hn::Or(hn::And(x, all(std::bit_cast<double>((std::uint64_t{1} << 52) - 1))), all(1));
    const Vec rest = hn::MulSub(mantissa, look_up<48>(inverse_middle_, x), all(1));
    Vec sum = all(series_[Degree]);
    for (int term = Degree - 1; term >= 0; --term) sum = hn::MulAdd(sum, rest, all(series_[term]));
    return (look_up<48>(of_middle_, x) * look_up<52>(of_exponent_[0], x)) *
           (look_up<56>(of_exponent_[1], x) * look_up<60>(of_exponent_[2], x)) * sum;
  }

 private:
  static constexpr int table_size = 16;
  using Table = std::array<double, table_size>;

  template <int FirstBit>
  static HWY_INLINE Vec look_up(const Table& table, Vec x) {
    const auto index = hn::ShiftRight<FirstBit>(hn::BitCast(hn::RebindToUnsigned<Lanes>(), x));
    return Vec{_mm512_permutex2var_pd(load(table.data()).raw, index.raw, load(&table[lane_count]).raw)};
  }

  alignas(64) Table inverse_middle_{};
  Table of_middle_{};
  std::array<Table, 3> of_exponent_{};
  std::array<double, Degree + 1> series_{};
};
#endif

}  // namespace loopflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
