#pragma once

#include <cstddef>
#include <string_view>

namespace loopflow::inp {

/// Finds, among the words offered, the one that a mistyped word was most likely meant to be.
class NearMiss {
 public:
  explicit NearMiss(std::string_view typed);

  void offer(std::string_view candidate);
  /// Empty if none came close: within one edit, or two for a word of six letters or more. Letter case is free.
  std::string_view best() const { return best_; }

 private:
  std::string_view typed_;
  std::string_view best_;
  /// A candidate must need fewer edits than this.
  std::size_t edits_to_beat_;
};

}  // namespace loopflow::inp
