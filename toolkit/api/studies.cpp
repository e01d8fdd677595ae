// Fire flow and criticality, on arrays.

#include "engine/study/criticality.hpp"
#include "engine/study/fire_flow.hpp"
#include "loopflow.h"
#include "toolkit/api/study_call.hpp"

namespace loopflow::toolkit {
namespace {

static_assert(LF_FAILED == static_cast<int>(Outcome::failed));
static_assert(LF_LIMIT_CUT_OFF == static_cast<int>(FireLimit::cut_off));
static_assert(LF_STOPPED == errc::stopped);

FireFlowOptions fire_options_of(const Project& project, const double* limits) {
  FireFlowOptions options(project.network);
  const auto take = [&](LF_FireLimit which, double& target, double unit) {
    if (limits != nullptr && !std::isnan(limits[which])) target = limits[which] / unit;
  };
  take(LF_LIMIT_MAX_FLOW, options.cap, project.units.flow);
  take(LF_LIMIT_HYDRANT_PRESSURE, options.limits.hydrant_pressure, project.units.pressure);
  take(LF_LIMIT_SYSTEM_PRESSURE, options.limits.system_pressure, project.units.pressure);
  take(LF_LIMIT_MAX_VELOCITY, options.limits.velocity, project.units.length);
  require_finite(errc::bad_option_value, options.cap, options.limits.hydrant_pressure);
  require(options.cap > 0 && options.limits.velocity > 0, errc::bad_option_value);
  return options;
}

Segments segments_of(const Project& project, int count, const int* links, const int* nodes) {
  std::vector<IsolationValve> valves;
  for_each_entry(array_of(links, count).size(), [&](std::size_t i) {
    const IsolationValve valve{project.link_at(links[i]), project.node_at(array_of(nodes, count)[i])};
    const Link& ends = project.network.links[valve.link];
    require(valve.node == ends.from || valve.node == ends.to, errc::undefined_node);
    valves.push_back(valve);
  });
  return {project.network, valves};
}

}  // namespace

extern "C" {

int LF_fireflow(EN_Project handle, long time, const double* limits, int count, const int* junctions,
                const double* needed, int columns, double* out_results) {
  return with_study(handle, time, 0, [&](const Project& project, const StudyOptions& study) {
    const ResultRows rows(out_results, count, columns);
    const Units& units = project.units;
    std::vector<Hydrant> hydrants;
    for (const int index : array_of(junctions, count)) {
      const double flow = needed != nullptr ? needed[hydrants.size()] / units.flow : NAN;
      require(project.network.is_junction(project.node_at(index)), errc::undefined_node);
      require(!(flow < 0) && !std::isinf(flow), errc::bad_number);
      hydrants.push_back({project.node_at(index), std::isnan(flow) ? std::nullopt : std::optional(flow)});
    }
    const auto take = [&](std::size_t row, const FireFlow& result) {
      const AvailableFlow& available = result.available;
      const int place =
          available.limit == FireLimit::velocity ? available.place + 1 : project.index_of_node(available.place);
      const std::optional<double> wanted = hydrants[row].needed;
      const bool is_judged = wanted && result.outcome != Outcome::failed;
      rows.set(row, std::array{number_of(result.outcome), result.static_pressure * units.pressure,
                               available.flow * units.flow, number_of(available.limit), static_cast<double>(place),
                               available.hydrant_pressure * units.pressure, result.needed_pressure * units.pressure,
                               is_judged ? number_of(available.flow >= *wanted) : NAN});
    };
    give_account(handle, project,
                 study_fire_flow(project.network, study, fire_options_of(project, limits), hydrants, take));
  });
}

int LF_criticality(EN_Project handle, long time, long duration, double required_pressure, int valve_count,
                   const int* valve_links, const int* valve_nodes, int count, const int* links, int columns,
                   double* out_results) {
  return with_study(handle, time, duration, [&](const Project& project, const StudyOptions& study) {
    const ResultRows rows(out_results, count, columns);
    CriticalityOptions options{.duration = duration};
    require_finite(errc::bad_pressure_limits, required_pressure);
    if (required_pressure != 0) options.required_pressure = required_pressure / project.units.pressure;
    std::optional<Segments> segments;
    if (valve_count != 0)
      options.segments = &segments.emplace(segments_of(project, valve_count, valve_links, valve_nodes));
    std::vector<Index> shut;
    for (const int index : array_of(links, count)) shut.push_back(project.link_at(index));
    const double unit = duration > 0 ? project.units.volume : project.units.flow;
    const StudyReport report =
        study_criticality(project.network, study, options, shut, [&](std::size_t row, const OutageLoss& loss) {
          const auto [pressure, node, when] = lowest_values(project, loss.lowest, loss.lowest_at);
          rows.set(row, std::array{number_of(loss.outcome), loss.unmet_demand * unit, 100 * loss.unmet_share,
                                   number_of(loss.cut_off), number_of(loss.short_of_pressure), pressure, node, when});
        });
    give_account(handle, project, report);
  });
}

int LF_getsegments(EN_Project handle, int valve_count, const int* valve_links, const int* valve_nodes,
                   int* out_link_segments, int* out_node_segments) {
  return with_account(handle, [&](Project& project) {
    const Network& network = project.sorted_network();
    const Segments segments = segments_of(project, valve_count, valve_links, valve_nodes);
    const std::span of_links = array_of(out_link_segments, network.link_count());
    const std::span of_nodes = array_of(out_node_segments, network.node_count());
    for (Index link = 0; link < network.link_count(); ++link) of_links[link] = segments.of_link(link) + 1;
    for (Index node = 0; node < network.node_count(); ++node)
      of_nodes[project.index_of_node(node) - 1] = segments.of_node(node) + 1;
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
