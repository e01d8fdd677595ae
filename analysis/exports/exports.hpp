#pragma once

// Results in forms that other programs read. docs/exports.md describes each.

#include <memory>
#include <optional>
#include <string>

#include "analysis/run/run.hpp"

namespace loopflow {

/// nodes.csv and links.csv, with a row for each element and reporting time.
std::unique_ptr<RunExtension> csv_export(const std::string& folder);

/// The run's summary and warnings, also after an error.
std::unique_ptr<RunExtension> summary_export(const std::string& path, const std::string& model_path);

struct GeoJsonOptions {
  /// One of the reporting times; the first by default.
  std::optional<Seconds> time;
  /// The coordinates' reference system, such as "EPSG:28992", which a model does not record.
  std::string crs;
};

std::unique_ptr<RunExtension> geojson_export(const std::string& path, const GeoJsonOptions& options);

}  // namespace loopflow
