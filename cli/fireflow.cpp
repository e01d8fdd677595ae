#include <cmath>
#include <memory>
#include <stdexcept>

#include "analysis/studies/studies.hpp"
#include "cli/commands.hpp"
#include "cli/option_values.hpp"
#include "cli/study_arguments.hpp"
#include "engine/model/units.hpp"
#include "io/inp/text/values.hpp"

namespace loopflow::cli {
namespace {

struct FireArguments {
  std::string list;
  std::string tag;
  std::string hydrant_pressure;
  std::string system_pressure;
  std::string max_velocity;
  std::string max_flow;
  std::string needed;
};

FireFlowOptions fire_options(const Network& network, const FireArguments& given) {
  const Units units(network);
  FireFlowOptions options(network);
  const auto set = [](double& target, std::optional<double> value, double unit) {
    target = value ? *value / unit : target;
  };
  set(options.limits.hydrant_pressure, number_option("--hydrant-pressure", given.hydrant_pressure), units.pressure);
  set(options.limits.system_pressure,
      given.system_pressure == "none" ? -HUGE_VAL : number_option("--system-pressure", given.system_pressure),
      units.pressure);
  set(options.limits.velocity,
      given.max_velocity == "none" ? HUGE_VAL : positive_option("--max-velocity", given.max_velocity), units.length);
  set(options.cap, positive_option("--max-flow", given.max_flow), units.flow);
  return options;
}

std::vector<Hydrant> chosen_hydrants(const Network& network, const FireArguments& given, StudyArguments& shared) {
  const bool names_column = !given.needed.empty() && !inp::parse_number(given.needed);
  if (!given.list.empty() && !given.tag.empty()) throw std::invalid_argument("give --list or --tag, not both");
  if (names_column && given.list.empty())
    throw std::invalid_argument("--needed takes a flow, or with --list the heading of a column");
  ReadList<Hydrant> hydrants;
  if (given.list.empty()) {
    for (const Index junction : chosen_elements(network, ElementKind::node, given.tag))
      hydrants.items.push_back({junction});
  } else {
    hydrants = read_hydrant_list(network, shared.list(given.list), names_column ? given.needed : "");
  }
  shared.tell(hydrants.notes);
  if (const std::optional<double> needed = names_column ? std::nullopt : positive_option("--needed", given.needed)) {
    for (Hydrant& hydrant : hydrants.items) hydrant.needed = *needed / Units(network).flow;
  }
  return std::move(hydrants.items);
}

}  // namespace

Command fireflow_command() {
  const auto given = std::make_shared<FireArguments>();
  return StudyArguments::command(
      {"fireflow",
       "Find the largest extra flow at each junction that keeps the pressures up",
       {{"--list", &given->list, "A CSV file of the junctions to test (default: all)"},
        {"--tag", &given->tag, "Test the junctions with this tag"},
        {"--hydrant-pressure", &given->hydrant_pressure, "The least pressure at the hydrant (default: 20 psi)"},
        {"--system-pressure", &given->system_pressure,
         "The least at every junction with demand that had it, or none (default: 20 psi)"},
        {"--max-velocity", &given->max_velocity, "The highest velocity in every pipe that was slower (default: none)"},
        {"--max-flow", &given->max_flow, "The cap on the flow (default: 10,000 gpm)"},
        {"--needed", &given->needed,
         "A flow, or a column of the list: adds the pressure at that flow, and pass or fail"}}},
      [given](const Network& network, StudyArguments& shared) {
        const FireFlowOptions options = fire_options(network, *given);
        const std::vector<Hydrant> hydrants = chosen_hydrants(network, *given, shared);
        return write_fire_flows(network, shared.request, options, hydrants, !given->needed.empty());
      });
}

}  // namespace loopflow::cli
