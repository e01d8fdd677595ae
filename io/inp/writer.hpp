#pragma once

// Writes a network as an .inp file that EPANET 2.3 accepts and that reads back to the same values.

#include <string>

#include "engine/model/network.hpp"

namespace loopflow {

std::string inp_text(const Network& network);

/// The lines of [CONTROLS] and of [RULES], without a heading.
std::string controls_text(const Network& network);
std::string rules_text(const Network& network);

/// Replaces the file only once it is complete. Throws Error 302 if it cannot be written.
void write_inp(const Network& network, const std::string& path);

}  // namespace loopflow
