#include "platform/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <memory>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace loopflow {

void prepare_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
  constexpr std::size_t least_pages = 8;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (std::align(page, least_pages * page, start, bytes) == nullptr) return;
  // Both are only advice, so a kernel that refuses them changes nothing but the time.
  madvise(start, bytes / page * page, MADV_HUGEPAGE);
  madvise(start, bytes / page * page, MADV_POPULATE_WRITE);
#endif
}

void prepare_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  // The largest block that glibc can be told to take from the heap.
  constexpr int largest_block = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, largest_block);
  mallopt(M_TRIM_THRESHOLD, 2 * largest_block);
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t bytes = largest_block - 2 * page;
  void* const block = std::aligned_alloc(page, bytes);
  if (block != nullptr) madvise(block, bytes, MADV_HUGEPAGE);
  std::free(block);
#endif
}

}  // namespace loopflow
