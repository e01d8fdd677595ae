#pragma once

// What a model may not exceed. They keep indices, line numbers and the binary file's times within 32 bits.

#include <cstddef>
#include <cstdint>

#include "engine/model/types.hpp"

namespace loopflow::inp {

constexpr std::uint64_t max_file_bytes = std::uint64_t{4} << 30;
constexpr std::size_t max_line_bytes = std::size_t{16} << 20;
constexpr std::size_t max_lines = 500'000'000;
constexpr std::size_t max_nodes = 10'000'000;
constexpr std::size_t max_links = 30'000'000;
constexpr Seconds max_time = 2'000'000'000;
constexpr Seconds max_report_periods = 10'000'000;
constexpr Seconds max_hydraulic_steps = 100'000'000;
/// Leaves room to convert and square any value.
constexpr double max_magnitude = 1e100;

// EPANET's own limits, which hold only for a strict reading.
constexpr std::size_t epanet_line_bytes = 1023;
constexpr int epanet_line_fields = 40;

}  // namespace loopflow::inp
