#pragma once

// A list of starting flows: a link's ID and its flow in each row. The unit is the model's, unless a heading names
// another.

#include <string>
#include <string_view>
#include <vector>

#include "engine/convergence/certificate.hpp"

namespace loopflow {

/// Throws an Error that names the file, the line and the cause.
std::vector<InitialFlow> read_initial_flows(const Network& network, const std::string& path);
std::vector<InitialFlow> parse_initial_flows(const Network& network, std::string_view bytes, const std::string& name);

}  // namespace loopflow
