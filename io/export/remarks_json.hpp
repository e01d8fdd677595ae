#pragma once

// What there is to say of a reading or a run, as parts of a JSON document. docs/exports.md lists the keys.

#include <string>
#include <string_view>
#include <vector>

#include "io/diagnostics/departure.hpp"
#include "io/diagnostics/diagnostic.hpp"
#include "io/export/json.hpp"

namespace loopflow {

/// Null for code 0.
Json failure_json(int code, std::string_view detail);
Json texts_json(const std::vector<std::string>& texts, const TextEncoding& encoding);
Json diagnostics_json(const std::vector<Diagnostic>& diagnostics, const TextEncoding& encoding);
Json departures_json(const Departures& departures, const TextEncoding& encoding);
Json kept_habits_json(const std::vector<KeptHabit>& habits, const TextEncoding& encoding);

}  // namespace loopflow
