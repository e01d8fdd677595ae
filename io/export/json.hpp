#pragma once

#include <array>
#include <charconv>
#include <nlohmann/json.hpp>

namespace loopflow {

using Json = nlohmann::ordered_json;

/// The double with the float's shortest digits, so that 0.1 is not written as 0.10000000149011612.
inline double json_number(float value) {
  std::array<char, 32> digits{};
  double widened = value;
  std::from_chars(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr, widened);
  return widened;
}

/// Valid JSON whatever the strings hold. A number that is not finite becomes null.
inline std::string json_text(const Json& value, int indent = -1) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace loopflow
