#pragma once

// Reads the binary output file (.out) of EPANET 2.0 to 2.3.

#include <memory>
#include <string>
#include <string_view>

#include "io/results/result_bytes.hpp"
#include "io/results/result_set.hpp"

namespace loopflow {

bool starts_as_binary(std::string_view bytes);

/// The results refer to `bytes`, and keep `owner` alive. Throws std::runtime_error for a damaged or incomplete file.
std::unique_ptr<ResultSet> read_binary_results(std::string_view bytes, const std::string& name,
                                               std::shared_ptr<const void> owner = {});
std::unique_ptr<ResultSet> read_binary_results(ResultBytes bytes, const std::string& name);

}  // namespace loopflow
