#pragma once

// Settings that are typed as in other programs' files: Units=LPS, Demand_Multiplier 1.5.

#include "io/inp/text/line.hpp"
#include "io/inp/text/sections.hpp"

namespace loopflow::inp {

/// Whether the section's lines start with keywords that name a setting.
constexpr bool holds_settings(Section section) {
  return section == Section::options || section == Section::times || section == Section::report ||
         section == Section::energy || section == Section::reactions;
}

/// Whether a word is the second of a setting's name, as MULTIPLIER is.
bool is_second_keyword(std::string_view word);

/// Divides a setting's line at the `=` after its name, and at a `_` or `-` within it. Returns whether there was one.
bool part_joined_words(Line& line, Section section, FieldEdges& edges);

}  // namespace loopflow::inp
