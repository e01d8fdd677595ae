#pragma once

#include <memory>

#include "engine/study/cases/case_queue.hpp"
#include "engine/study/cases/steady_case.hpp"
#include "engine/study/lanes/variation.hpp"

namespace loopflow {

/// Fire flows at one hydrant by the ordinary solver, one steady state for each flow that is tried. Unlike the lanes it
/// copes with a response that jumps, as where a control acts.
class FireProbe {
 public:
  struct Reading : AvailableFlow {
    /// The largest share of a limit's margin that the flow uses up.
    double use = 0;
    Outcome outcome = Outcome::solved;
  };

  /// The arguments must outlive it.
  FireProbe(const Network& network, const SteadyCase& base, const FireLimits& limits, Index hydrant);

  Reading at(double flow);
  /// The hydrant's pressure must be above its limit.
  Reading available(double cap, CaseQueue& queue);

 private:
  void find_binding_limit(Reading& reading) const;

  const Network* network_;
  const HydraulicState* base_;
  const FireLimits* limits_;
  Index hydrant_;
  std::unique_ptr<SteadySolver> solver_;
  HydraulicState state_;
};

}  // namespace loopflow
