#include "toolkit/project/project.hpp"

#include <algorithm>
#include <utility>

#include "engine/model/editing/difference.hpp"
#include "io/report/tables.hpp"
#include "platform/file_identity.hpp"

namespace loopflow::toolkit {
namespace {

std::optional<File> open_report_file(const ProjectFiles& files) {
  if (files.is_in_memory) return std::nullopt;
  return files.report.empty() ? File::standard_output(report_role) : File::create(files.report, report_role);
}

}  // namespace

Project::Project(Network model, ProjectFiles paths, const SolverSettings& settings)
    : files(std::move(paths)),
      network(std::move(model)),
      units(network),
      editor(network),
      report_file_(open_report_file(files)),
      shown_(editor),
      report(network, report_file_ ? &*report_file_ : nullptr),
      hydraulics(network, settings, report, shown_, files.is_in_memory),
      quality(network, files, report, hydraulics, shown_) {}

Network& Project::sorted_network() {
  if (!editor.order().is_sorted()) {
    editor.sort_nodes();
    shown_.structure_changed();
  }
  return network;
}

void Project::structure_changed() {
  hydraulics.structure_changed();
  quality.discard_results();
  lines = {};
  initial_flows.clear();
}

void Project::restore(const Network& earlier) {
  const NetworkDifference difference = compare_networks(sorted_network(), earlier);
  if (difference.extent == NetworkDifference::Extent::structure) {
    require_closed_solvers();
    structure_changed();
    network = earlier;
    editor = NetworkEditor(network);
    shown_ = ShownState(editor);
  } else {
    // In a run that is under way, the water goes back with its tank or reservoir.
    std::vector<std::pair<Index, double>> heads;
    for (const Index node : difference.nodes) {
      if (!hydraulics.is_open() || network.is_junction(node)) continue;
      heads.emplace_back(node, state().head[node] + earlier.nodes[node].elevation - network.nodes[node].elevation);
    }
    copy_differences(earlier, difference, network);
    for (const auto& [node, head] : heads) hydraulics.set_fixed_head(node, head);
    if (difference.extent == NetworkDifference::Extent::other_data) hydraulics.validity_changed();
    for (const Index link : difference.links) hydraulics.link_changed(link);
    for (const Index node : difference.nodes) {
      if (network.is_junction(node)) hydraulics.demand_changed(node);
    }
    quality.network_changed();
  }
  units = Units(network);
}

void Project::use_hydraulics_file(const std::string& path) {
  require(!hydraulics.is_open(), errc::hydraulics_open);
  FileOptions used{HydraulicsFileUse::use, path, network.files.map};
  // If the file is of no use, the project is free to solve for itself.
  sorted_network().files = {.map = used.map};
  hydraulics.steps().load(used.hydraulics);
  network.files = std::move(used);
}

void Project::write_results() {
  const ResultsFile& results = quality.results();
  const std::string& path = network.report.file;
  if (path.empty() || same_file(path, files.report)) {
    write_energy_table(report, results.energy());
    write_result_tables(report, results);
    report.flush();
    return;
  }
  require_unused_file(path);
  OutputFile separate(path, report_role);
  write_separate_report(separate.file(), network, files.input, results);
  separate.commit();
}

std::int64_t Project::departure_count() const {
  const std::vector<Departure>& read = reading_departures.listed;
  std::int64_t count = reading_departures.count + hydraulics.departure_count();
  // LF_CORRECTED and the pumps may have changed since the reading.
  count -= std::count_if(read.begin(), read.end(), [](const Departure& one) { return one.kind == "rated_power"; });
  if (is_metric(network.hydraulics.flow_unit) && !network.hydraulics.inflates_power()) {
    count += std::count_if(network.links.begin(), network.links.end(),
                           [](const Link& link) { return link.pump && link.pump->head_curve == no_index; });
  }
  if (const QualitySimulation* routed = quality.simulation()) count += count_corrected(routed->findings());
  return count;
}

void Project::require_unused_file(const std::string& path) const {
  for (const std::string* used : {&files.input, &files.report, &files.output}) {
    require(!same_file(path, *used), errc::same_files);
  }
}

}  // namespace loopflow::toolkit
