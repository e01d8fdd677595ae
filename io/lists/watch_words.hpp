#pragma once

// A watch as it is typed: QUANTITY:ID, and for a whole run perhaps @TIME, @min, @max or @mean.

#include <string>
#include <string_view>

#include "engine/study/watch.hpp"

namespace loopflow {

struct TypedWatch {
  enum class Choice : std::uint8_t { series, at_time, least, most, mean };

  Watch watch;
  Choice choice = Choice::series;
  Seconds time = 0;
};

/// Throws error 213 with the cause.
TypedWatch read_watch(const Network& network, std::string_view text);

/// QUANTITY:ID, in UTF-8.
std::string watch_name(const Network& network, const Watch& watch);
std::string watch_unit(const Network& network, const Watch& watch);

}  // namespace loopflow
