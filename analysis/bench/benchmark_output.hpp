#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "analysis/bench/benchmark.hpp"

namespace loopflow {

/// For a terminal. It ends with an empty line.
std::string benchmark_text(const std::string& model, const Benchmark& benchmark, int repeats);

nlohmann::ordered_json benchmark_json(const Benchmark& benchmark);

}  // namespace loopflow
