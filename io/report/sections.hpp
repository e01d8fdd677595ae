#pragma once

// The short sections of a report. A whole run writes, in order: the banner, input diagnostics, the summary, "Analysis
// begun", the StatusLog, the mass balance, "Analysis ended", and the results of tables.hpp.

#include <span>
#include <string>

#include "engine/quality/totals.hpp"
#include "engine/simulation/events.hpp"
#include "io/diagnostics/diagnostic.hpp"
#include "io/report/report.hpp"

namespace loopflow {

/// The title and the model's size and options, unless the model says SUMMARY NO.
void write_summary(Report& report, const std::string& input_path);

void write_diagnostics(Report& report, std::span<const Diagnostic> diagnostics);

void write_analysis_begun(Report& report);
void write_analysis_ended(Report& report);

void write_flow_balance(Report& report, const FlowBalance& balance);

/// If the model asks for quality and for a status report.
void write_mass_balance(Report& report, const MassBalance& balance);

/// "Error 110: cannot solve ...", and any detail on a line of its own, unless the model says MESSAGES NO.
void write_error(Report& report, int code, const std::string& detail = {});

}  // namespace loopflow
