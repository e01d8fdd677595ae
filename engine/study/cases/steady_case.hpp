#pragma once

#include <vector>

#include "engine/study/cases/outcome.hpp"
#include "engine/study/cases/reach.hpp"

namespace loopflow {

/// One steady state by the ordinary solver, from scratch, so that it owes nothing to another case.
///
/// EPANET forces the demand of junctions that are cut off through the closed links around them, which loads the rest of
/// the network with water that cannot flow. Here they draw nothing. Likewise a part whose negative demands bring more
/// than it can use or pass on is taken to serve itself. Both kinds have no demand in the state.
struct SteadyCase {
  SteadyCase(const Network& network, Seconds time);

  /// The ordinary solver refuses a network with an island that has demands, whatever its state says.
  void drop_cut_off_demands(Network& network) const;

  HydraulicState state;
  Reach reach;
  /// What the junctions that are cut off would draw, in ft3/s.
  double cut_off_demand = 0;
  bool has_surplus = false;
  Outcome outcome = Outcome::solved;
};

}  // namespace loopflow
