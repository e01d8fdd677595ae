#pragma once

// How results are named outside the report, whose own words are fixed by EPANET's format.

#include <string>
#include <string_view>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

/// The fields of a period that mean something in this model: those of quality only if it computes them.
std::vector<Field> result_fields(const Network& network);

constexpr bool is_quality_field(Field field) {
  return field == Field::quality || field == Field::link_quality || field == Field::reaction;
}

/// For programs: "head_loss".
std::string_view quantity_key(Field field);
/// For people: "Head loss".
std::string_view quantity_name(Field field);
/// In UTF-8; empty for a field without one. A head loss has the unit of a pipe's: a pump's or valve's is a length.
std::string quantity_unit(const Network& network, Field field);

/// "junction", "pipe", "check_valve_pipe", "prv" and so on.
std::string_view type_key(NodeType type);
std::string_view type_key(LinkType type);

/// "closed", "open" or "active", for a status as a period holds it.
std::string_view status_key(float status);

/// The ID, in UTF-8, of the node or link that a field's index refers to.
std::string element_id(const Network& network, Field field, Index element);

}  // namespace loopflow
