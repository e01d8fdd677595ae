#pragma once

// The table of a batch: one change on each row. docs/studies.md has the format.

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "engine/study/scenarios.hpp"
#include "io/lists/csv_list.hpp"

namespace loopflow {

/// In the order of ScenarioStatus.
constexpr std::array<std::string_view, 3> scenario_status_names{"closed", "open", "active"};

struct NamedScenarios {
  ScenarioList list;
  /// In UTF-8, in the order in which they first appear.
  std::vector<std::string> names;
};

/// Throws an Error that names the file, the line and the cause.
NamedScenarios read_scenario_list(const Network& network, const ListText& text);

}  // namespace loopflow
