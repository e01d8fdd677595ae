#pragma once

// Picking words, numbers and times out of a report's lines.

#include <optional>
#include <string_view>

#include "engine/model/types.hpp"

namespace loopflow {

std::string_view without_padding(std::string_view text);

/// Removes the first word from `text`, and returns it.
std::string_view take_word(std::string_view& text);

/// Removes `prefix` from `text` if it is there.
bool take_prefix(std::string_view& text, std::string_view prefix);

bool same_letters(std::string_view first, std::string_view second);

/// `extension` has its dot. Letter case does not count.
bool has_extension(std::string_view path, std::string_view extension);

/// Nothing unless the whole word is a number.
std::optional<double> to_real(std::string_view word);
std::optional<int> to_count(std::string_view word);

/// Hours, which may have decimals, or H:MM or H:MM:SS.
std::optional<Seconds> to_elapsed_time(std::string_view word);

}  // namespace loopflow
