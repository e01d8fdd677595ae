#pragma once

#include <cstdint>

#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

enum class Method : std::uint8_t { newton };

/// The unknowns in which Newton's step is solved. Both give the same step.
enum class Space : std::uint8_t { automatic, loops, nodes };

/// How to solve, as opposed to what: none of this comes from the model.
struct SolverSettings {
  Method method = Method::newton;
  BasisKind basis = BasisKind::automatic;
  Space space = Space::automatic;
  /// Carry on to a valid state where EPANET's procedure gives up or stops at a false one.
  bool rescue = true;
};

}  // namespace loopflow
