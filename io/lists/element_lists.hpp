#pragma once

// The lists of hydrants, links and isolation valves that studies take. docs/studies.md has their columns. Each reader
// throws an Error that names the file, the line and the cause.

#include <string>
#include <vector>

#include "engine/study/fire_flow.hpp"
#include "engine/study/segments.hpp"
#include "io/lists/csv_list.hpp"

namespace loopflow {

template <class Item>
struct ReadList {
  std::vector<Item> items;
  /// For the user to see; see CsvList::notes.
  std::vector<std::string> notes;
};

/// `needed_column` is the heading of the needed flows, or empty for none.
ReadList<Hydrant> read_hydrant_list(const Network& network, const ListText& text, const std::string& needed_column);

ReadList<Index> read_link_list(const Network& network, const ListText& text);

struct ValveList : ReadList<IsolationValve> {
  /// In UTF-8: the list's own, or else LINK@NODE.
  std::vector<std::string> names;
};

ValveList read_valve_list(const Network& network, const ListText& text);

/// How many of a heading's `unit` make 1 ft3/s. Without one it is the model's. The list fails if it is no unit of flow.
double flow_factor_of(const Network& network, const CsvList& list, std::string_view unit);

}  // namespace loopflow
