#pragma once

// Recognises files that are not EPANET models, to say what they are and what to do.

#include <span>
#include <string>
#include <string_view>

#include "io/inp/text/sections.hpp"

namespace loopflow::inp {

/// Empty unless the bytes begin as those of a known other format do.
std::string describe_foreign_format(std::string_view bytes);

/// Empty unless the text, with these sections, is not a model.
std::string describe_foreign_text(std::string_view text, std::span<const Block> blocks);

}  // namespace loopflow::inp
