#pragma once

// The values of options that are given as text. These throw std::invalid_argument with the option's name. An option
// that was not given has no value.

#include <optional>
#include <string>

#include "engine/model/types.hpp"

namespace loopflow::cli {

/// Hours, H:MM or H:MM:SS.
std::optional<Seconds> time_option(const std::string& option, const std::string& text);
/// The same, above zero.
std::optional<Seconds> duration_option(const std::string& option, const std::string& text);
std::optional<double> number_option(const std::string& option, const std::string& text);
std::optional<double> positive_option(const std::string& option, const std::string& text);

}  // namespace loopflow::cli
