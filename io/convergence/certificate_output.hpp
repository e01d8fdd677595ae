#pragma once

// What `loopflow certify` prints, in the model's own units and in UTF-8.

#include <string>
#include <string_view>
#include <vector>

#include "engine/convergence/certificate.hpp"

namespace loopflow {

std::string certificate_text(const Network& network, const Certificate& certificate);
std::string certificate_json(const Network& network, const Certificate& certificate);

// What the two share.

std::string_view theorem_name(Theorem theorem);
std::string_view constant_set_name(ConstantSet set);
/// A clause, such as "the status of link 9 may switch within the ball".
std::string obstacle_text(const Network& network, const Obstacle& obstacle);
/// One sentence: from which trial convergence is guaranteed, or why from none.
std::string certificate_conclusion(const Network& network, const Certificate& certificate);
/// What the reader needs to know of the assumptions.
std::vector<std::string> certificate_notes(const Certificate& certificate);
/// With its constants and radius converted.
Assessment in_model_units(const Network& network, Assessment assessment);

}  // namespace loopflow
