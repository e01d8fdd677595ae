#pragma once

#include <charconv>
#include <string_view>

namespace loopflow {

/// std::from_chars for a double, which libc++ lacks. It does not depend on the locale.
std::from_chars_result read_double(std::string_view text, double& value);

/// What stands in for it there.
std::from_chars_result read_double_with_strtod(std::string_view text, double& value);

}  // namespace loopflow
