#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/convergence/certificate.hpp"
#include "engine/model/editing/network_editor.hpp"
#include "engine/model/error_codes.hpp"
#include "engine/model/units.hpp"
#include "io/diagnostics/departure.hpp"
#include "io/diagnostics/diagnostic.hpp"
#include "toolkit/project/hydraulics.hpp"
#include "toolkit/project/quality.hpp"

namespace loopflow::toolkit {

/// An open network with its report and solvers. Whoever edits the network tells the solvers.
class Project {
 public:
  /// Creates the report file. The settings must outlive the project.
  Project(Network model, ProjectFiles paths, const SolverSettings& settings);
  Project(const Project&) = delete;
  Project& operator=(const Project&) = delete;

  /// The position of the node with a toolkit index; see NodeOrder.
  Index node_at(int index) const {
    require(index >= 1 && index <= network.node_count(), errc::undefined_node);
    return editor.order().position(index - 1);
  }
  /// The reverse; 0 for `no_index`.
  int index_of_node(Index node) const { return node == no_index ? 0 : editor.order().rank(node) + 1; }
  Index link_at(int index) const {
    require(index >= 1 && index <= network.link_count(), errc::undefined_link);
    return index - 1;
  }

  const HydraulicState& state() { return shown_.get(); }

  /// The network with its junctions first, as everything outside the toolkit expects it.
  Network& sorted_network();
  void require_closed_solvers() const { require(!hydraulics.is_open() && !quality.is_open(), errc::solver_active); }
  /// After the editor has changed something.
  void structure_changed();
  /// Goes back to an earlier copy of `sorted_network()`, and tells the solvers no more than they need.
  void restore(const Network& earlier);

  /// Takes the hydraulics from a file from now on.
  void use_hydraulics_file(const std::string& path);
  /// Writes the tables of the saved periods.
  void write_results();
  /// Throws error 301 if writing to `path` would destroy the input, the report or the binary file.
  void require_unused_file(const std::string& path) const;

  /// Those of the reading, and of the last runs of hydraulics and quality.
  std::int64_t departure_count() const;

  const ProjectFiles files;
  Network network;
  Units units;  ///< renewed by whoever changes an option
  NetworkEditor editor;
  Departures reading_departures;
  /// Kept for a project in memory.
  std::vector<Diagnostic> reading_diagnostics;
  SourceLines lines;  ///< emptied by whoever renumbers elements
  std::vector<InitialFlow> initial_flows;

 private:
  std::optional<File> report_file_;
  ShownState shown_;

 public:
  Report report;
  Hydraulics hydraulics;
  Quality quality;
};

}  // namespace loopflow::toolkit
