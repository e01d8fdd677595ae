#pragma once

// [JUNCTIONS], [RESERVOIRS], [TANKS], [DEMANDS] and [EMITTERS].

#include "engine/model/units.hpp"
#include "io/inp/reading/read_options.hpp"
#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

/// A node whose values are at fault is still added, so that the lines that name it raise no errors of their own.
class NodeReader {
 public:
  NodeReader(Network& network, SourceLines& lines, OptionsReader& options)
      : network_(network), lines_(lines), options_(options), units_(network) {}

  void reserve(std::size_t count);
  /// All junctions come before the other nodes.
  void read_junction(const Record& record);
  /// As in EPANET, the fields and not the section tell a tank from a reservoir.
  void read_reservoir_or_tank(const Record& record);
  void read_demand(const Record& record);
  void read_emitter(const Record& record);

 private:
  Node& add_node(const Record& record, NodeType type);
  void read_tank(const Record& record, Node& node);
  void fit_to_volume_curve(Tank& tank, double min_level);

  Network& network_;
  SourceLines& lines_;
  OptionsReader& options_;
  Units units_;
  /// The junctions whose demand in [JUNCTIONS] has given way to those in [DEMANDS].
  std::vector<bool> has_listed_demand_;
};

}  // namespace loopflow::inp
