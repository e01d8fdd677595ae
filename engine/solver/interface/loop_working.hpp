#pragma once

// One trial of Hardy Cross, as it is worked by hand. Flows and losses count as positive in their loop's direction.

#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

struct LoopWorking {
  struct Term {
    Index link = no_index;
    /// In place of a link, a junction whose outflow closes the loop.
    Index junction = no_index;
    /// The loop runs against the link's direction.
    bool reversed = false;
    double flow = 0;       ///< ft3/s
    double head_loss = 0;  ///< ft; a pump's lift is a negative loss
    double gradient = 0;   ///< ft per ft3/s
    /// After the trial, and so with the corrections of all the link's loops.
    double next_flow = 0;
  };

  struct Loop {
    /// In their order round the loop.
    std::vector<Term> terms;
    /// Ft: for a path between two fixed heads, that at its end less that at its start.
    double fixed_rise = 0;
    /// The losses and the fixed rise.
    double imbalance = 0;
    double gradient = 0;
    double correction = 0;  ///< ft3/s
  };

  double relaxation = 1;
  std::vector<Loop> loops;
};

}  // namespace loopflow
