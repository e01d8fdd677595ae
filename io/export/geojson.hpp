#pragma once

#include <string>

#include "io/binary/period.hpp"
#include "io/export/export_file.hpp"

namespace loopflow {

/// The network with its results at one time. `crs` names the coordinates' reference system, or is empty.
void write_geojson(const Network& network, const Period& period, const std::string& crs, ExportFile& file);

}  // namespace loopflow
