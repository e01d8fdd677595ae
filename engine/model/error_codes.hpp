#pragma once

// Names for EPANET's error codes.

#include "engine/model/error.hpp"

namespace loopflow {
namespace errc {

constexpr int out_of_memory = 101;
constexpr int no_network = 102;
constexpr int hydraulics_not_open = 103;
constexpr int no_hydraulics = 104;
constexpr int quality_not_open = 105;
constexpr int no_results = 106;
constexpr int external_hydraulics = 107;
constexpr int hydraulics_open = 108;
constexpr int cannot_solve = 110;

constexpr int bad_input = 200;
constexpr int syntax = 201;
constexpr int bad_number = 202;
constexpr int undefined_node = 203;
constexpr int undefined_link = 204;
constexpr int undefined_pattern = 205;
constexpr int undefined_curve = 206;
constexpr int uncontrollable_link = 207;
constexpr int bad_pressure_limits = 208;
constexpr int bad_node_value = 209;
constexpr int bad_link_value = 211;
constexpr int undefined_trace_node = 212;
constexpr int bad_option_value = 213;
constexpr int duplicate_id = 215;
constexpr int not_a_pump = 216;
constexpr int same_end_nodes = 222;
constexpr int bad_tank_levels = 225;
constexpr int curve_not_increasing = 230;

constexpr int no_source = 240;
constexpr int undefined_control = 241;
constexpr int bad_format = 250;
constexpr int bad_parameter = 251;
constexpr int bad_id = 252;
constexpr int undefined_demand = 253;
constexpr int no_coordinates = 254;
constexpr int undefined_vertex = 255;
constexpr int undefined_rule = 257;
constexpr int undefined_clause = 258;
constexpr int node_has_links = 259;
constexpr int node_is_traced = 260;
constexpr int element_in_control = 261;
constexpr int solver_active = 262;
constexpr int not_a_tank = 263;
constexpr int not_a_valve = 264;

constexpr int same_files = 301;
constexpr int cannot_open_input = 302;
constexpr int cannot_open_report = 303;
constexpr int cannot_open_output = 304;
constexpr int cannot_open_hydraulics = 305;
constexpr int cannot_read_hydraulics = 307;
constexpr int cannot_save_results = 308;
constexpr int cannot_write_report = 309;

/// loopflow's own.
constexpr int stopped = 901;

}  // namespace errc

inline void require(bool condition, int code) {
  if (!condition) throw Error(code);
}

}  // namespace loopflow
