#pragma once

#include <memory>

#include "engine/solver/methods/correction.hpp"

namespace loopflow {

/// NR-flow: Newton's method with every link's flow as an unknown.
std::unique_ptr<Corrector> make_newton_flow(const FlowGraph& graph, CycleBasis basis, double relaxation);

}  // namespace loopflow
