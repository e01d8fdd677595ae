#pragma once

// Where a result differs from EPANET's on purpose, and where it is EPANET's though that is suspect.

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

struct Departure {
  /// A key that docs/departures.md lists.
  std::string kind;
  Seconds time = 0;
  /// The ID of a node, link or pattern; empty if it concerns no one element.
  std::string element;
  /// "node", "link" or "pattern", likewise.
  std::string element_type;
  /// For one in the reading, the line of the model; otherwise 0.
  int line = 0;
  /// What happened, as a sentence.
  std::string text;
};

/// The list has a limit, so that memory does not grow with the duration. The count is complete.
struct Departures {
  static constexpr std::size_t max_listed = 10'000;

  void add(Departure departure) {
    ++count;
    if (listed.size() < max_listed) listed.push_back(std::move(departure));
  }

  std::vector<Departure> listed;
  std::int64_t count = 0;
};

/// One of EPANET's habits, with all the elements at which it moved the result.
struct KeptHabit {
  std::string kind;
  /// The first time at which it did.
  Seconds time = 0;
  std::vector<std::string> elements;
  std::string element_type;
  /// The report's line.
  std::string text;
};

}  // namespace loopflow
