#pragma once

#include <optional>
#include <string>

#include "engine/model/network.hpp"
#include "io/export/export_file.hpp"
#include "io/export/json.hpp"

namespace loopflow {

/// A collection of a network's nodes and links, written one feature at a time, and to a line: a tree of a million
/// features would not fit in memory.
class GeoJsonWriter {
 public:
  /// `crs` names the coordinates' reference system, or is empty.
  GeoJsonWriter(const Network& network, ExportFile& file, Seconds time, Json units, const std::string& crs);

  void add_node(Index node, Json properties);
  void add_link(Index link, Json properties);
  void close() { file_->write("\n]}\n"); }

 private:
  void add(Json geometry, Json properties);

  const Network* network_;
  ExportFile* file_;
  bool is_empty_ = true;
};

/// Without a reference system, GeoJSON is in degrees. Returns a warning if the network's coordinates cannot be.
std::optional<std::string> missing_crs_warning(const Network& network, const std::string& crs);

}  // namespace loopflow
