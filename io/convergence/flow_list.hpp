#pragma once

// A CSV file of starting flows: a link's ID and its flow, in the model's unit, on each line. A heading is optional.

#include <string>
#include <string_view>
#include <vector>

#include "engine/convergence/certificate.hpp"

namespace loopflow {

/// Throws an Error that names the file, the line and the cause.
std::vector<InitialFlow> read_initial_flows(const Network& network, const std::string& path);
std::vector<InitialFlow> parse_initial_flows(const Network& network, std::string_view bytes, const std::string& name);

}  // namespace loopflow
