#pragma once

// Converts the plain decimals that fill a model without a branch on their length, which a loop over digits mispredicts.

#include <array>
#include <bit>
#include <cstdint>
#include <string_view>

#include "engine/model/compiler.hpp"

namespace loopflow::inp {

/// The bytes up to the end of a number that read_plain_decimal() looks at.
constexpr std::size_t decimal_window = 16;

#ifdef LOOPFLOW_X86_64

/// All bits set in the window's last `count` bytes.
inline __m128i last_bytes(std::size_t count) {
  static constexpr std::array<std::int64_t, 4> clear_then_set{0, 0, -1, -1};
  return _mm_loadu_si128(
      reinterpret_cast<const __m128i*>(reinterpret_cast<const char*>(clear_then_set.data()) + count));
}

/// Joins neighbouring digits into pairs, fours and eights.
inline std::int64_t join_digits(__m128i digits) {
  const __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
  const __m128i fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
  const __m128i eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10'000));
  return _mm_cvtsi128_si32(eights) * std::int64_t{100'000'000} + _mm_cvtsi128_si32(_mm_srli_si128(eights, 4));
}

/// Returns false unless `text` is an optional minus sign and up to 16 digits, one of which may be a point instead.
/// `text` must not be empty, and its window must be readable.
inline bool read_plain_decimal(std::string_view text, double& value) {
  // 15 digits and their power of ten are exact as doubles, so one division rounds correctly.
  static constexpr std::array<double, decimal_window> divisors{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                               1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const std::size_t size = text.size() - (text.front() == '-' ? 1 : 0);
  if (size == 0 || size > decimal_window) return false;
  const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text.data() + text.size() - decimal_window));
  __m128i digits = _mm_and_si128(_mm_sub_epi8(bytes, _mm_set1_epi8('0')), last_bytes(size));
  const unsigned others = _mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x7F - 9)));
  if (others == 0) {
    value = static_cast<double>(join_digits(digits));
  } else {
    const std::size_t decimals = decimal_window - 1 - std::countr_zero(others);
    if ((others & (others - 1)) != 0 || size == 1 || text[text.size() - 1 - decimals] != '.') return false;
    const __m128i stays = last_bytes(decimals);
    digits = _mm_or_si128(_mm_and_si128(stays, digits), _mm_andnot_si128(stays, _mm_slli_si128(digits, 1)));
    value = static_cast<double>(join_digits(digits)) / divisors[decimals];
  }
  if (size != text.size()) value = -value;
  return true;
}

#else

inline bool read_plain_decimal(std::string_view /*text*/, double& /*value*/) { return false; }

#endif

}  // namespace loopflow::inp
