#pragma once

// Pairs a folder of models with what they are compared against.

#include <string>
#include <vector>

namespace loopflow {

/// The .inp files at any depth, as paths from the folder. Throws if there is none.
std::vector<std::string> models_under(const std::string& folder);

/// `against` itself, unless it is a folder of results. A model's results there have its name and place.
std::string counterpart_of(const std::string& model, const std::string& against);

}  // namespace loopflow
