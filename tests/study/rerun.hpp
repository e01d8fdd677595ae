#pragma once

// What a user would do without the studies: edit the model, and run it.

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/model/state.hpp"
#include "engine/study/cases/study_options.hpp"

namespace loopflow::testing {

/// The seeds from 1 that a test takes: `usual` of them, or LOOPFLOW_SEEDS.
std::uint64_t seed_count(std::uint64_t usual);

/// A network with pumps and valves. Some have emitters, leaks, and a control on a pressure.
Network studied_network(std::uint64_t seed);

/// The first step of an accurate run, if it ends in a state that keeps the physics, and is the only one that could.
std::optional<HydraulicState> rerun_steady(Network network);

/// Over an accurate run, for the consumers. It is empty if a step had to be forced, or did not balance.
struct RunTotals {
  double unmet_volume = 0;
  double lowest_pressure = 1e30;
  double energy_cost = 0;
  /// At the reporting times.
  std::vector<HydraulicState> states;
};
std::optional<RunTotals> rerun_whole(Network network, const SolverSettings& settings = {});

double unmet_demand(const Network& network, const HydraulicState& state);
double lowest_pressure(const Network& network, const HydraulicState& state);

/// From 0 to 20 psi.
Network with_pressure_driven_demand(Network network);
void shut_for_good(Network& network, Index link);

/// Within 1%, or within `slack`.
bool agrees(double found, double expected, double slack);

/// A study's results, which must come in order.
template <class Result, class Study>
std::vector<Result> results_of(Study study, StudyReport* report = nullptr) {
  std::vector<Result> results;
  const StudyReport made = study([&](std::size_t index, const Result& result) {
    if (index == results.size()) results.push_back(result);
  });
  if (report != nullptr) *report = made;
  return results;
}

}  // namespace loopflow::testing
