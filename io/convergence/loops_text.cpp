#include <fmt/core.h>

#include "io/convergence/loops_output.hpp"
#include "io/labels/method_names.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

std::string survey_figures(const Network& network, const LoopSurvey& survey) {
  std::string text;
  const auto add = [&](std::string_view name, const auto& value) { text += fmt::format("{:22}{}\n", name, value); };
  add("Basis", basis_name(survey.basis));
  add("Links, junctions", fmt::format("{}, {}", network.link_count(), network.junction_count));
  add("Loops", survey.loops.size());
  add("  between sources", survey.source_paths);
  add("Total length", fmt::format("{} (2 m log2 n = {:.0f})", survey.total_length, survey.length_bound));
  add("Longest loop", survey.longest_loop);
  add("Most loops on a link", fmt::format("{} (paths between sources aside)", survey.max_loops_per_link));
  add("Planar", survey.crossings == 0 ? "yes" : "no");
  add("Crossings", survey.crossings);
  add("Jacobian nonzeros", fmt::format("{} (one triangle)", survey.jacobian_nonzeros));
  add("Factor nonzeros", survey.factor_nonzeros);
  add("CHOLMOD's share", fmt::format("{:.0f}% of the multiply-adds", 100 * survey.cholmod_share));
  return text;
}

}  // namespace

std::string loops_text(const Network& network, const LoopSurvey& survey) {
  std::string text = survey_figures(network, survey);
  if (!survey.loops.empty()) text += "\n  Loop Length  Links (- against their direction)\n";
  int number = 0;
  for (const LoopSurvey::Loop& loop : survey.loops) {
    text += fmt::format("{:6} {:6} ", ++number, loop.links.size());
    for (const Arc arc : loop.links)
      text += (arc.reversed() ? " -" : " +") + to_utf8(network.links[arc.edge()].id, network.encoding);
    if (loop.sources) {
      text += fmt::format("  (from {} to {})", to_utf8(network.nodes[loop.sources->from].id, network.encoding),
                          to_utf8(network.nodes[loop.sources->to].id, network.encoding));
    }
    text += '\n';
  }
  return text;
}

}  // namespace loopflow
