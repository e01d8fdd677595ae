#pragma once

// Changes to the options on which a model's own units depend. Most of a network is in the engine's units and stays as
// it is; curves and rules are not, and are converted.

#include "engine/model/network.hpp"

namespace loopflow {

void change_flow_unit(Network& network, FlowUnit unit);
void change_pressure_unit(Network& network, PressureUnit unit);

/// Emitters keep the coefficients that they have in the model's units.
void change_emitter_exponent(Network& network, double exponent);

/// Nodes' initial qualities and the tolerance keep the numbers that they have in the model's units.
void change_quality_kind(Network& network, QualityKind kind);

}  // namespace loopflow
