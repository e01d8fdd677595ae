#include "platform/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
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

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
namespace {

/// A smaller model would not fill a huge page.
constexpr std::uintmax_t least_file_bytes = 100'000;

std::size_t heap_for(std::uintmax_t file_bytes, std::size_t most) {
  constexpr std::uintmax_t heap_per_file_byte = 16;
  constexpr std::uintmax_t least = 12 << 20;
  return static_cast<std::size_t>(std::min<std::uintmax_t>(least + heap_per_file_byte * file_bytes, most));
}

/// The advice outlasts the block, if that stays in the heap.
void advise_block(std::size_t bytes) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  void* const block = std::aligned_alloc(page, bytes / page * page);
  if (block != nullptr) madvise(block, bytes / page * page, MADV_HUGEPAGE);
  std::free(block);
}

}  // namespace

void expect_model(std::uintmax_t file_bytes) {
  // glibc maps a large block by itself. Once such a block of up to 32 MB has been freed, it takes smaller ones from the
  // heap.
  constexpr std::size_t largest_block = 31 << 20;
  constexpr std::size_t margin = 1 << 16;
  if (file_bytes < least_file_bytes) return;
  const std::size_t bytes = heap_for(file_bytes, largest_block);
  advise_block(bytes);
  advise_block(bytes - margin);
}

void prepare_heap(std::uintmax_t file_bytes, bool has_few_threads) {
  constexpr int most_bytes = std::numeric_limits<int>::max();
  if (file_bytes < least_file_bytes) return;
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, most_bytes);
  if (has_few_threads) mallopt(M_ARENA_MAX, 1);
  advise_block(heap_for(file_bytes, most_bytes / 4 * 3));
}
#else
void expect_model(std::uintmax_t /*file_bytes*/) {}
void prepare_heap(std::uintmax_t /*file_bytes*/, bool /*has_few_threads*/) {}
#endif

}  // namespace loopflow
