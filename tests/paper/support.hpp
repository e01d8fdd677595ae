#pragma once

#include <string>
#include <vector>

#include "engine/convergence/certificate.hpp"
#include "engine/simulation/simulation.hpp"

namespace loopflow::testing {

/// A model in networks/, by its name without the extension.
Network paper_model(const std::string& name);
/// The starting flows that come with it.
std::vector<InitialFlow> paper_start(const Network& network, const std::string& name);

/// A network's first steady state, and the trials that led to it.
struct FirstState : SimulationObserver {
  FirstState(const Network& network, const SolverSettings& settings, const std::vector<InitialFlow>& start = {});

  bool wants_residuals() const override { return true; }
  void on_trial(const TrialEvent& trial) override { trials.push_back(trial); }

  std::vector<TrialEvent> trials;
  SolveOutcome outcome;
  HydraulicState state;
};

double largest_difference(const std::vector<double>& first, const std::vector<double>& second);

/// Fails the test if the iterate has none for this set.
const Assessment& assessment_of(const ExaminedIterate& iterate, ConstantSet set);

inline bool mentions(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace loopflow::testing
