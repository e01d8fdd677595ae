#pragma once

#include <cstddef>
#include <cstdint>

namespace loopflow {

/// Asks the system for the pages of a new allocation all at once. Taking them one fault at a time is a third of the
/// cost of reading a model.
void prepare_pages(void* start, std::size_t bytes);

/// For a library: asks that the calling thread's next allocations, for a model whose file has this size, come in huge
/// pages. It changes no setting of the host's allocator.
void expect_model(std::uintmax_t file_bytes);

/// For a program: the same for all of its heap, which also keeps what is freed. With `has_few_threads` they share that
/// heap.
void prepare_heap(std::uintmax_t file_bytes, bool has_few_threads);

}  // namespace loopflow
