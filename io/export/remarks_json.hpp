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
Json texts_json(const std::vector<std::string>& texts);
Json diagnostics_json(const std::vector<Diagnostic>& diagnostics);
Json departures_json(const Departures& departures);
Json kept_habits_json(const std::vector<KeptHabit>& habits);

}  // namespace loopflow
