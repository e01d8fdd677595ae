#pragma once

// Reads the tables and the status log of a text report (.rpt), paged or not.

#include <memory>
#include <string>
#include <string_view>

#include "io/results/result_bytes.hpp"
#include "io/results/result_set.hpp"

namespace loopflow {

/// The results refer to `text`, and keep `owner` alive. Throws std::runtime_error for a report that is damaged or
/// incomplete, or that has no tables.
std::unique_ptr<ResultSet> read_report_results(std::string_view text, const std::string& name,
                                               std::shared_ptr<const void> owner = {});
std::unique_ptr<ResultSet> read_report_results(ResultBytes text, const std::string& name);

/// The status log and the warnings alone.
RunLog read_report_log(const ResultBytes& text);
inline RunLog read_report_log(std::string_view text) { return read_report_log(ResultBytes(text)); }

/// The first error message in a report, or nothing.
std::string first_report_error(const ResultBytes& text);
inline std::string first_report_error(std::string_view text) { return first_report_error(ResultBytes(text)); }

}  // namespace loopflow
