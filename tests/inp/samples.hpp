#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/inp/reader.hpp"

namespace loopflow::testing {

/// The text of models/everything.inp, without its [END].
const std::string& everything();

/// Lines written with `|` between them.
std::string lines(std::string_view text);

/// That model with more lines at its end.
std::string everything_and(std::string_view more);

/// `text` with every `from` changed to `to`. There must be one.
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// The network of a text that must read without error.
Network network_of(std::string_view text, const ReadOptions& options = {});

/// All diagnostics as a terminal would show them, for a file called m.inp.
std::string messages(const std::vector<Diagnostic>& diagnostics);

/// Checks that `text` holds `part`, and shows both if not.
void check_holds(std::string_view text, std::string_view part);

/// The first value in which two networks differ by more than rounding; empty if there is none.
std::string first_difference(const Network& first, const Network& second);

}  // namespace loopflow::testing
