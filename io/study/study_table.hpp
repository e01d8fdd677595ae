#pragma once

// A study's results as its CSV file, its GeoJSON and its page all take them: in the model's units, with text in UTF-8.

#include <cmath>
#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// A number that is not finite stands for no value.
using StudyCell = std::variant<double, std::string>;

struct StudyColumn {
  /// For programs: "available_flow".
  std::string key;
  std::string unit;
  /// Which end of its values is the bad one, for a column that the map can show.
  enum class Worst : std::uint8_t { none, low, high } worst = Worst::none;
};

struct StudyRow {
  /// The node or link that the row is about, if there is one.
  Index element = no_index;
  std::vector<StudyCell> cells;
};

struct StudyTable {
  /// "Fire flow"
  std::string name;
  /// What a row is: "junction".
  std::string noun;
  bool is_of_nodes = true;
  std::vector<StudyColumn> columns;
  /// The column by which one row is worse than another.
  std::size_t ranked = 0;
};

/// NaN for text.
inline double number_in(const StudyCell& cell) {
  return std::holds_alternative<double>(cell) ? std::get<double>(cell) : NAN;
}

}  // namespace loopflow
