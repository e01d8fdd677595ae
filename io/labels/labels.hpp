#pragma once

// The words that reports use for elements, statuses, fields, units and times.

#include <string>
#include <string_view>

#include "engine/model/network.hpp"

namespace loopflow {

/// H:MM:SS
std::string clock_label(Seconds time);
/// The present local time, as "Sat Dec 19 18:05:39 2026".
std::string date_label();

/// Such as "1 node" or "25 nodes".
std::string counted(std::int64_t count, std::string_view noun);

std::string_view node_type_label(NodeType type);
std::string_view link_type_label(LinkType type);
std::string_view status_label(LinkStatus status);
/// Only "closed", "open" or "active".
std::string_view plain_status_label(LinkStatus status);

std::string_view field_label(Field field);
/// The unit as table headings give it; empty for a field without one.
std::string unit_label(const Network& network, Field field);

/// The two lines that head the quality column, such as "Chlorine" and "mg/L", or "% from" and the traced node.
std::string quality_heading(const Network& network);
std::string quality_subheading(const Network& network);

/// Such as "Pump 9".
std::string typed_link_name(const Network& network, Index link);

}  // namespace loopflow
