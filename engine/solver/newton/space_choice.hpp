#pragma once

#include <memory>

#include "engine/solver/newton/layout.hpp"
#include "engine/solver/newton/loop_system.hpp"

namespace loopflow {

/// The tree and the basis for a system in loop space, however much work they mean.
LoopPlan plan_loops(const GroundedGraph& grounded, const std::vector<bool>& hair_thin, BasisKind kind);

/// The system in the space that the settings name, or else in the one that promises less work for each trial. Finding
/// that out takes time in proportion to the network's size.
std::unique_ptr<StepSystem> make_step_system(const Layout& layout, const SolverSettings& settings);

}  // namespace loopflow
