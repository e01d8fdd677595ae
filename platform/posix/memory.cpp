#include "platform/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <memory>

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

}  // namespace loopflow
