#pragma once

#include <array>
#include <charconv>
#include <nlohmann/json.hpp>

#include "io/decimals.hpp"

namespace loopflow {

using Json = nlohmann::ordered_json;

/// The 7 digits that a float holds, so that 0.1 is not written as 0.10000000149011612.
inline double json_number(float value) {
  std::array<char, 32> digits{};
  const char* end =
      std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::general, 7).ptr;
  double widened = value;
  read_double({digits.data(), static_cast<std::size_t>(end - digits.data())}, widened);
  return widened;
}

/// Valid JSON whatever the strings hold. A number that is not finite becomes null.
inline std::string json_text(const Json& value, int indent = -1) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace loopflow
