#pragma once

// Loops over a very large network are cut into parts, some of which an idle thread may take. The cuts do not depend on
// the threads, so neither do the results.

#include <algorithm>
#include <functional>

#include "engine/model/compiler.hpp"
#include "engine/model/types.hpp"

namespace loopflow {

class Helper {
 public:
  /// Calls `work`, which must not throw, once for each part and in any order. Returns when all are done.
  virtual void share(Index parts, const std::function<void(Index)>& work) = 0;

 protected:
  ~Helper() = default;
};

/// The calling thread, and a helper if there is one.
class Team {
 public:
  /// The elements of a part: several times the work that waking a thread takes.
  static constexpr Index part_size = 1 << 15;

  explicit Team(Helper* helper = nullptr) : helper_(helper) {}

  template <class Work>
  void for_parts(Index parts, Work work) const {
    constexpr Index least_shared = 3;
    if (helper_ != nullptr && parts >= least_shared) return helper_->share(parts, std::ref(work));
    for (Index part = 0; part < parts; ++part) work(part);
  }

  /// Calls `work(first, end)` for ranges that together hold `count` elements.
  template <class Work>
  void for_ranges(std::size_t count, Work work) const {
    const auto size = static_cast<Index>(count);
    for_parts((size + part_size - 1) / part_size,
              [&](Index part) { work(part * part_size, std::min((part + 1) * part_size, size)); });
  }

  template <class Work>
  void for_each(std::size_t count, Work work) const {
    for_ranges(count, [&](Index first, Index end) {
      LOOPFLOW_UNROLL(4)
      for (Index at = first; at < end; ++at) work(at);
    });
  }

 private:
  Helper* helper_;
};

}  // namespace loopflow
