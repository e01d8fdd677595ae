// Windows gives large pages only to a user with a special privilege, and its heap takes no advice.

#include "platform/memory.hpp"

namespace loopflow {

void prepare_pages(void* /*start*/, std::size_t /*bytes*/) {}
void expect_model(std::uintmax_t /*file_bytes*/) {}
void prepare_heap(std::uintmax_t /*file_bytes*/, bool /*has_few_threads*/) {}

}  // namespace loopflow
