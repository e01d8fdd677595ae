#pragma once

#include <string>

#include "io/binary/results_file.hpp"
#include "io/report/report.hpp"

namespace loopflow {

/// Whether the model asks for node or link tables.
bool wants_result_tables(const Network& network);

/// The energy table, if the model asks for it and has pumps.
void write_energy_table(Report& report, const EnergyUse& energy);

/// The node and link tables that the model asks for, from a finished results file. Throws error 106 if that file holds
/// other numbers of nodes and links than the network now has.
void write_result_tables(Report& report, const ResultsFile& results);

/// A report of its own, for the model's [REPORT] FILE: the banner, the summary, then both of the above.
void write_separate_report(File& file, const Network& network, const std::string& input_path,
                           const ResultsFile& results);

}  // namespace loopflow
