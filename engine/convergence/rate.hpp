#pragma once

// The factor by which Hardy Cross shrinks a small error in each trial. At 1 or more it does not converge.

#include "engine/convergence/loop_jacobian.hpp"

namespace loopflow {

/// The spectral radius of I - relaxation H^-1 F', for an assembled Jacobian.
double simultaneous_rate(LoopJacobian& jacobian, double relaxation);

/// An estimate of the same for the sequential form, from sweeps over the linearised network.
double estimate_sequential_rate(const LoopJacobian& jacobian, const std::vector<double>& gradient, double relaxation);

}  // namespace loopflow
