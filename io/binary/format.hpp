#pragma once

// What EPANET's two binary files share. Both are made of 4-byte integers and floats in the machine's byte order.

#include <cstdint>
#include <cstring>
#include <string>

#include "engine/model/network.hpp"

namespace loopflow {

constexpr std::int32_t epanet_magic_number = 516114521;

/// Small records are gathered to about this size before they are written.
constexpr std::size_t write_buffer_bytes = 1 << 18;

template <class Word>
void append_word(std::string& bytes, Word word) {
  static_assert(sizeof word == 4);
  bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
}
inline void append_integer(std::string& bytes, std::int64_t value) {
  append_word(bytes, static_cast<std::int32_t>(value));
}
inline void append_real(std::string& bytes, double value) { append_word(bytes, static_cast<float>(value)); }

struct DeviceCounts {
  explicit DeviceCounts(const Network& network) {
    for (const Link& link : network.links) {
      pumps += link.type == LinkType::pump ? 1 : 0;
      valves += is_valve(link.type) ? 1 : 0;
    }
  }

  Index pumps = 0;
  Index valves = 0;
};

}  // namespace loopflow
