#include "io/inp/reading/read_sections.hpp"

#include "io/inp/reading/read_controls.hpp"
#include "io/inp/reading/read_energy.hpp"
#include "io/inp/reading/read_links.hpp"
#include "io/inp/reading/read_nodes.hpp"
#include "io/inp/reading/read_notes.hpp"
#include "io/inp/reading/read_quality.hpp"
#include "io/inp/reading/read_report.hpp"
#include "io/inp/reading/read_series.hpp"
#include "io/inp/reading/read_times.hpp"
#include "io/inp/reading/section_walker.hpp"
#include "io/inp/reading/unused.hpp"

namespace loopflow::inp {
namespace {

bool is_within_limit(std::size_t count, std::size_t limit, std::string_view elements, DiagnosticLog& log) {
  if (count <= limit) return true;
  log.add_error(general_error(101, fmt::format("the model has {} {}, and the limit is {}", count, elements, limit)));
  return false;
}

void walk_nodes(SectionWalker& file, NodeReader& nodes) {
  file.walk({Section::junctions}, [&](const Record& line) { nodes.read_junction(line); });
  file.walk({Section::reservoirs, Section::tanks}, [&](const Record& line) { nodes.read_reservoir_or_tank(line); });
  file.walk({Section::demands}, [&](const Record& line) { nodes.read_demand(line); });
  file.walk({Section::emitters}, [&](const Record& line) { nodes.read_emitter(line); });
}

void walk_links(SectionWalker& file, LinkReader& links) {
  file.walk({Section::pipes, Section::pumps, Section::valves}, [&](const Record& line) {
    if (line.section() == Section::pipes) return links.read_pipe(line);
    if (line.section() == Section::pumps) return links.read_pump(line);
    links.read_valve(line);
  });
  file.walk({Section::status}, [&](const Record& line) { links.read_status(line); });
  file.walk({Section::leakage}, [&](const Record& line) { links.read_leakage(line); });
  file.skim({Section::roughness}, [](const Record& line) {
    line.skip(whole_line, "as in EPANET, [ROUGHNESS] is skipped; a pipe's roughness stands in [PIPES]");
  });
}

void walk_operation(SectionWalker& file, Network& network) {
  RuleReader rules(network, network.rules);
  file.walk({Section::controls}, [&](const Record& line) { network.controls.push_back(read_control(line, network)); });
  file.walk({Section::rules}, [&](const Record& line) { rules.read(line); });
  file.walk({Section::energy}, [&](const Record& line) { read_energy_option(line, network); });
  file.walk({Section::report}, [&](const Record& line) { read_report_option(line, network); });
}

void walk_times(SectionWalker& file, Network& network, DiagnosticLog& log) {
  TimesReader times(network);
  file.walk({Section::times}, [&](const Record& line) { times.read(line); });
  times.finish(log);
}

void walk_quality(SectionWalker& file, Network& network) {
  QualityReader quality(network);
  file.walk({Section::quality}, [&](const Record& line) { quality.read_initial_quality(line); });
  file.walk({Section::sources}, [&](const Record& line) { quality.read_source(line); });
  file.walk({Section::mixing}, [&](const Record& line) { quality.read_mixing(line); });
  file.walk({Section::reactions}, [&](const Record& line) { quality.read_reaction(line); });
  quality.finish();
}

void walk_notes(SectionWalker& file, Network& network) {
  NotesReader notes(network);
  file.skim({Section::title}, [&](const Record& line) { notes.read_title(line); });
  file.walk({Section::tags}, [&](const Record& line) { notes.read_tag(line); });
  file.walk({Section::coordinates}, [&](const Record& line) { notes.read_coordinates(line); });
  file.walk({Section::vertices}, [&](const Record& line) { notes.read_vertex(line); });
  notes.finish();
  file.skim({Section::labels}, [&](const Record& line) { network.labels.emplace_back(line.text()); });
  file.skim({Section::backdrop}, [&](const Record& line) { network.backdrop.emplace_back(line.text()); });
}

}  // namespace

void read_sections(std::span<const Block> blocks, const ReadOptions& options, Network& network, SourceLines& lines,
                   DiagnosticLog& log) {
  SectionWalker file(blocks, network, lines, log, options.strict);
  const std::size_t node_count = file.count({Section::junctions, Section::reservoirs, Section::tanks}, max_nodes);
  const std::size_t link_count = file.count({Section::pipes, Section::pumps, Section::valves}, max_links);
  if (!is_within_limit(node_count, max_nodes, "nodes", log) || !is_within_limit(link_count, max_links, "links", log))
    return;

  OptionsReader settings(network);
  network.hydraulics.inflate_metric_power = !options.rated_power;
  network.hydraulics.corrected = options.corrected;
  file.walk({Section::options}, [&](const Record& line) { settings.read(line); });
  settings.finish();
  lines.flow_unit = settings.flow_unit_line();

  SeriesReader series(network, lines);
  file.walk_with_comments({Section::patterns}, [&](const Record& line) { series.read_pattern(line); });
  file.walk_with_comments({Section::curves}, [&](const Record& line) { series.read_curve(line); });

  NodeReader nodes(network, lines, settings);
  nodes.reserve(node_count);
  walk_nodes(file, nodes);
  LinkReader links(network, lines, settings);
  links.reserve(link_count);
  walk_links(file, links);
  links.warn_of_inflated_power(log);

  network.hydraulics.default_pattern = network.find_pattern("1");
  file.skim({Section::options}, [&](const Record& line) { settings.read_references(line); });
  walk_times(file, network, log);
  walk_operation(file, network);
  walk_quality(file, network);
  walk_notes(file, network);
  if (options.strict || options.keep_unused || log.error_count() > 0) return;
  order_unused_curves(network, lines, log);
  drop_unused_junctions(network, lines, log);
}

}  // namespace loopflow::inp
