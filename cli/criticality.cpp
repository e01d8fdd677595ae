#include <memory>
#include <stdexcept>

#include "analysis/studies/studies.hpp"
#include "cli/commands.hpp"
#include "cli/option_values.hpp"
#include "cli/study_arguments.hpp"
#include "engine/model/units.hpp"

namespace loopflow::cli {
namespace {

struct OutageArguments {
  std::string list;
  std::string tag;
  std::string valves;
  std::string hours;
  std::string required_pressure;
};

StudySummary study_outages(const Network& network, const OutageArguments& given, StudyArguments& shared) {
  if (!given.list.empty() && !given.tag.empty()) throw std::invalid_argument("give --list or --tag, not both");
  CriticalityOptions options{.duration = duration_option("--hours", given.hours).value_or(0)};
  if (const std::optional<double> pressure = positive_option("--required-pressure", given.required_pressure)) {
    options.required_pressure = *pressure / Units(network).pressure;
  }
  const ReadList<Index> links = given.list.empty()
                                    ? ReadList<Index>{chosen_elements(network, ElementKind::link, given.tag)}
                                    : read_link_list(network, shared.list(given.list));
  const ValveList valves = given.valves.empty() ? ValveList() : read_valve_list(network, shared.list(given.valves));
  shared.tell(links.notes);
  shared.tell(valves.notes);
  return write_criticality(network, shared.request, options, links.items, given.valves.empty() ? nullptr : &valves);
}

}  // namespace

Command criticality_command() {
  const auto given = std::make_shared<OutageArguments>();
  return StudyArguments::command(
      {"criticality",
       "Find the demand that goes unmet while each link is shut",
       {{"--list", &given->list, "A CSV file of the links to shut (default: all)"},
        {"--tag", &given->tag, "Shut the links with this tag"},
        {"--valves", &given->valves, "A CSV file of isolation valves (link, node): shuts each link's whole segment"},
        {"--hours", &given->hours, "Let each outage last so long, and give volumes"},
        {"--required-pressure", &given->required_pressure,
         "The pressure for full demand (default: the model's, or 20 psi)"}}},
      [given](const Network& network, StudyArguments& shared) { return study_outages(network, *given, shared); });
}

}  // namespace loopflow::cli
