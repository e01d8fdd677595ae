#pragma once

// Table cells, as C's printf lays them out: widths count bytes, and a cell that is too wide pushes the rest along.

#include <string>
#include <string_view>

namespace loopflow {

void append_left(std::string& line, std::string_view text, std::size_t width);
void append_right(std::string& line, std::string_view text, std::size_t width);

/// The same text as "%*.*f" gives, several times as fast.
void append_fixed(std::string& line, double value, std::size_t width, int decimals);

}  // namespace loopflow
