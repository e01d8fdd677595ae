#include <memory>
#include <stdexcept>

#include "analysis/studies/studies.hpp"
#include "cli/commands.hpp"
#include "cli/option_values.hpp"
#include "cli/study_arguments.hpp"

namespace loopflow::cli {
namespace {

struct BatchArguments {
  std::string scenarios;
  std::vector<std::string> watches;
  std::string hours;
  bool is_steady = false;
};

StudySummary study_scenarios(const Network& network, const BatchArguments& given, StudyArguments& shared) {
  if (given.is_steady && !given.hours.empty()) throw std::invalid_argument("give --steady or --hours, not both");
  const Seconds rest_of_run = network.times.duration - shared.request.options.time;
  const Seconds duration = given.is_steady ? 0 : duration_option("--hours", given.hours).value_or(rest_of_run);
  std::vector<TypedWatch> watches;
  watches.reserve(given.watches.size());
  for (const std::string& watch : given.watches) watches.push_back(read_watch(network, watch));
  const NamedScenarios scenarios = read_scenario_list(network, shared.list(given.scenarios));
  return write_batch(network, shared.request, duration, watches, scenarios);
}

}  // namespace

Command batch_command() {
  const auto given = std::make_shared<BatchArguments>();
  return StudyArguments::command(
      {"batch",
       "Run many scenarios of one model, and give a row of results for each",
       {{"SCENARIOS.csv", &given->scenarios, "The changes: scenario, property, element, value", true},
        {"--watch", &given->watches, "QUANTITY:ID, perhaps with @TIME, @min, @max or @mean: adds that value or series"},
        {"--steady", &given->is_steady, "Solve one steady state for each (default: run to the model's end)"},
        {"--hours", &given->hours, "Run each for so long"}}},
      [given](const Network& network, StudyArguments& shared) { return study_scenarios(network, *given, shared); });
}

}  // namespace loopflow::cli
