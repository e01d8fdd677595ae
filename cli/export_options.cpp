#include "cli/export_options.hpp"

#include <stdexcept>

#include "analysis/exports/exports.hpp"
#include "analysis/exports/pages.hpp"
#include "cli/option_values.hpp"

namespace loopflow::cli {
namespace {

using ExportMaker = std::unique_ptr<RunExtension> (*)(const std::string& path, const RunOptions& run);

RunFeature export_to_path(const std::string& option, const std::string& help, ExportMaker make) {
  const auto path = std::make_shared<std::string>();
  return {{{option, path.get(), help}},
          [path, make](const RunOptions& run) { return path->empty() ? nullptr : make(*path, run); }};
}

struct GeoJsonRequest {
  std::string path;
  std::string time;
  GeoJsonOptions options;
};

std::unique_ptr<RunExtension> requested_geojson(GeoJsonRequest request) {
  if (request.path.empty()) {
    if (request.time.empty() && request.options.crs.empty()) return nullptr;
    throw std::invalid_argument("--time and --crs go with --geojson");
  }
  request.options.time = time_option("--time", request.time);
  return geojson_export(request.path, request.options);
}

RunFeature geojson_feature() {
  const auto request = std::make_shared<GeoJsonRequest>();
  return {{{"--geojson", &request->path, "Write the network and its results at one time as GeoJSON"},
           {"--time", &request->time, "That time, in hours or H:MM from the start (default: the first reported)"},
           {"--crs", &request->options.crs, "The reference system to name in the GeoJSON, such as EPSG:28992"}},
          [request](const RunOptions&) { return requested_geojson(*request); }};
}

}  // namespace

void add_export_features(std::vector<RunFeature>& features) {
  features.push_back(export_to_path(
      "--html", "Write a self-contained web page with a map and charts",
      [](const std::string& path, const RunOptions& run) { return page_export(path, run.input, run.solver); }));
  features.push_back(export_to_path("--csv", "Write nodes.csv and links.csv into this folder",
                                    [](const std::string& folder, const RunOptions&) { return csv_export(folder); }));
  features.push_back(geojson_feature());
  // Last, so that it does not tell of success before another export fails.
  features.push_back(
      export_to_path("--json", "Write the run's summary and warnings as JSON",
                     [](const std::string& path, const RunOptions& run) { return summary_export(path, run.input); }));
}

}  // namespace loopflow::cli
