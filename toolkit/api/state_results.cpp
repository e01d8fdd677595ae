// One state, whose results go straight into the caller's arrays.

#include <array>

#include "engine/model/geometry.hpp"
#include "loopflow.h"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/choices.hpp"
#include "toolkit/api/element_values.hpp"

namespace loopflow::toolkit {
namespace {

/// The caller's row for each LF_Result, or null.
using ResultArrays = std::array<double*, LF_LINK_SETTING + 1>;

ResultArrays rows_for(int results, const Choices& choices, double* of_nodes, double* of_links) {
  ResultArrays rows{};
  require(results >= 0 && results < 1 << rows.size(), errc::bad_parameter);
  for (std::size_t result = 0; result < rows.size(); ++result) {
    const bool is_of_nodes = result < LF_LINK_FLOW;
    const std::size_t size = (is_of_nodes ? choices.nodes : choices.links).size();
    if ((results >> result & 1) == 0 || size == 0) continue;
    double*& next = is_of_nodes ? of_nodes : of_links;
    rows[result] = &output(next);
    next += size;
  }
  return rows;
}

// Each makes one pass, since fetching the elements takes longer than the arithmetic.

void fill_node_results(Project& project, const Choice& nodes, const ResultArrays& rows) {
  const HydraulicState& state = project.state();
  const Units units = project.units;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Index node = nodes[i];
    if (double* row = rows[LF_NODE_DEMAND]) row[i] = state.outflow[node] * units.flow;
    if (double* row = rows[LF_NODE_HEAD]) row[i] = state.head[node] * units.length;
    if (double* row = rows[LF_NODE_PRESSURE])
      row[i] = (state.head[node] - project.network.nodes[node].elevation) * units.pressure;
    if (double* row = rows[LF_NODE_QUALITY]) row[i] = node_value(project, node, EN_QUALITY);
  }
}

double shown_head_loss(const Link& link, double drop, const Units& units) {
  if (is_pipe(link.type)) return 1000 * std::abs(drop) / link.length;
  return (link.type == LinkType::pump ? drop : std::abs(drop)) * units.length;
}

double shown_setting(const Link& link, double setting, const Units& units) {
  if (is_pipe(link.type)) return link.roughness * units.roughness;
  return setting == no_setting ? 0 : setting * units.setting(link.type);
}

void fill_link_results(Project& project, const Choice& links, const ResultArrays& rows) {
  const HydraulicState& state = project.state();
  const Units units = project.units;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const Index index = links[i];
    const Link& link = project.network.links[index];
    const double flow = state.reported_flow(index);
    if (double* row = rows[LF_LINK_FLOW]) row[i] = flow * units.flow;
    if (double* row = rows[LF_LINK_VELOCITY])
      row[i] = link.type == LinkType::pump ? 0 : std::abs(flow) / circle_area(link.diameter) * units.length;
    if (double* row = rows[LF_LINK_HEAD_LOSS])
      row[i] = is_closed(state.status[index])
                   ? 0
                   : shown_head_loss(link, state.head[link.from] - state.head[link.to], units);
    if (double* row = rows[LF_LINK_QUALITY]) row[i] = link_value(project, index, EN_LINKQUAL);
    if (double* row = rows[LF_LINK_STATUS]) row[i] = plain_status(state.status[index]);
    if (double* row = rows[LF_LINK_SETTING]) row[i] = shown_setting(link, state.setting[index], units);
  }
}

}  // namespace

extern "C" {

int LF_solve(EN_Project handle, int warm) {
  return with_account(handle, [&](Project& project) {
    project.require_closed_solvers();
    project.sorted_network();
    return project.hydraulics.solve_start(!flag_of(warm, errc::bad_parameter));
  });
}

int LF_getresults(EN_Project handle, int results, int node_count, const int* nodes, int link_count, const int* links,
                  double* out_nodes, double* out_links) {
  return with_account(handle, [&](Project& project) {
    const Choices choices(project.sorted_network(), node_count, nodes, link_count, links);
    const ResultArrays rows = rows_for(results, choices, out_nodes, out_links);
    fill_node_results(project, choices.nodes, rows);
    fill_link_results(project, choices.links, rows);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
