#pragma once

#include "engine/laws/loss.hpp"
#include "engine/model/pump_curve.hpp"

namespace loopflow {

/// The loss, negative while it lifts, of a running pump.
Loss pump_loss(const Network& network, const PumpLaw& law, double speed, double flow);

}  // namespace loopflow
