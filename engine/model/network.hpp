#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/controls.hpp"
#include "engine/model/elements.hpp"
#include "engine/model/id_index.hpp"
#include "engine/model/options.hpp"
#include "engine/model/text_encoding.hpp"

namespace loopflow {

/// A model as read. A run never changes it, so threads can share one.
struct Network {
  std::array<std::string, 3> title;

  /// Junctions first, then reservoirs and tanks in the order of their definition.
  std::vector<Node> nodes;
  Index junction_count = 0;
  std::vector<Link> links;
  std::vector<Pattern> patterns;
  std::vector<Curve> curves;
  std::vector<Control> controls;
  std::vector<Rule> rules;

  HydraulicOptions hydraulics;
  Times times;
  QualityOptions quality;
  EnergyOptions energy;
  ReportOptions report;
  FileOptions files;

  /// The lines of [LABELS] and [BACKDROP], kept for writing back.
  std::vector<std::string> labels;
  std::vector<std::string> backdrop;

  IdIndex node_ids;
  IdIndex link_ids;
  IdIndex pattern_ids;
  IdIndex curve_ids;

  TextEncoding encoding;

  Index node_count() const { return static_cast<Index>(nodes.size()); }
  Index link_count() const { return static_cast<Index>(links.size()); }
  bool is_junction(Index node) const { return node < junction_count; }

  Index find_node(std::string_view id) const { return node_ids.find(nodes, id); }
  Index find_link(std::string_view id) const { return link_ids.find(links, id); }
  Index find_pattern(std::string_view id) const { return pattern_ids.find(patterns, id); }
  Index find_curve(std::string_view id) const { return curve_ids.find(curves, id); }

  /// A pattern's multiplier at a time from the start of the run; 1 for `no_index`.
  double pattern_factor(Index pattern, Seconds time) const {
    if (pattern == no_index) return 1;
    const std::vector<double>& factors = patterns[pattern].factors;
    return factors[static_cast<std::size_t>((time + times.pattern_start) / times.pattern_step) % factors.size()];
  }
};

}  // namespace loopflow
