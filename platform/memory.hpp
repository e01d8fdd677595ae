#pragma once

#include <cstddef>

namespace loopflow {

/// Asks the system for the pages of a new allocation all at once. Taking them one fault at a time is a third of the
/// cost of reading a model.
void prepare_pages(void* start, std::size_t bytes);

}  // namespace loopflow
