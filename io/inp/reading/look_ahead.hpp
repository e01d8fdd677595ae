#pragma once

#include <array>

#include "engine/model/network.hpp"
#include "io/inp/text/line.hpp"
#include "io/inp/text/sections.hpp"

namespace loopflow::inp {

/// A line with the hashes of those of its first fields that the section makes worth having early.
struct HashedLine : Line {
  std::uint32_t hash_of(int field) const {
    return static_cast<unsigned>(field) < hash_count ? hashes[field] : IdIndex::hash_of((*this)[field]);
  }

  std::array<std::uint32_t, 3> hashes{};
  unsigned hash_count = 0;
};

/// Splits a section's lines a batch at a time, and has the processor fetch the elements that they name meanwhile.
/// Finding an ID misses the cache twice, which otherwise takes longer than all else in a line.
class LookAhead {
 public:
  explicit LookAhead(const Network& network) : network_(network) {}

  void begin(const Block& block);

  /// Makes `line` the next line. Returns false at the end of the block.
  bool take(HashedLine& line) {
    if (next_ == count_ && !refill()) return false;
    line = lines_[next_++];
    return true;
  }

 private:
  static constexpr std::size_t batch_size = 16;

  bool refill();
  void prefetch_nodes(int field) const;

  const Network& network_;
  Section section_ = Section::unknown;
  std::string_view unread_;
  std::array<HashedLine, batch_size> lines_;
  std::array<FieldEdges, batch_size> edges_;
  std::size_t count_ = 0;
  std::size_t next_ = 0;
};

}  // namespace loopflow::inp
