#pragma once

#include <cstddef>

namespace loopflow {

/// Asks the system for the pages of a new allocation all at once. Taking them one fault at a time is a third of the
/// cost of reading a model.
void prepare_pages(void* start, std::size_t bytes);

/// For a program, not a library: lets its next allocations of some megabytes come in huge pages, and keeps what it
/// frees.
void prepare_heap();

}  // namespace loopflow
