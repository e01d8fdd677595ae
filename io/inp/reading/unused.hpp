#pragma once

// Elements for which EPANET 2.3.5 refuses to run a model, although they cannot affect any result.

#include "io/diagnostics/diagnostic_log.hpp"

namespace loopflow::inp {

/// Sorts the points of curves that nothing uses. EPANET 2.2 did not mind their order.
void order_unused_curves(Network& network, const SourceLines& lines, DiagnosticLog& log);

/// Removes junctions that have no link and no demand, and that no control, rule or trace names.
void drop_unused_junctions(Network& network, SourceLines& lines, DiagnosticLog& log);

}  // namespace loopflow::inp
