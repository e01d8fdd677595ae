#pragma once

// Times as people type them, which is more than EPANET reads.

#include <optional>
#include <string_view>

namespace loopflow::inp {

/// The hours in all of `text`: "60h", "2 days 12 hours", "1h30", "60: 00", "6 p.m.", or a time with another language's
/// word for AM or PM before or after it, in UTF-8 or in that language's code page.
std::optional<double> parse_typed_time(std::string_view text);

/// Such as 1/2/1900 or 1900-01-02.
bool looks_like_date(std::string_view word);

}  // namespace loopflow::inp
