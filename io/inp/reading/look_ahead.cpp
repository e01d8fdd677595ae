#include "io/inp/reading/look_ahead.hpp"
#include "engine/model/compiler.hpp"

namespace loopflow::inp {
namespace {

/// For the line's next field.
inline void prefetch_place(const IdIndex& ids, HashedLine& line) {
  const std::uint32_t hash = IdIndex::hash_of(line[static_cast<int>(line.hash_count)]);
  line.hashes[line.hash_count++] = hash;
  prefetch(ids.place_of(hash));
}

}  // namespace

void LookAhead::begin(const Block& block) {
  section_ = block.section;
  unread_ = block.body;
  count_ = next_ = 0;
}

void LookAhead::prefetch_nodes(int field) const {
  for (std::size_t i = 0; i < count_; ++i) {
    const Index node = network_.node_ids.guess(lines_[i].hashes[field]);
    if (node == no_index) continue;
    // The ID may straddle two cache lines.
    prefetch(&network_.nodes[node].id);
    prefetch(&network_.nodes[node].type);
  }
}

bool LookAhead::refill() {
  const bool names_ends = section_ == Section::pipes || section_ == Section::valves;
  const bool names_node = section_ == Section::demands || section_ == Section::emitters || section_ == Section::quality;
  next_ = 0;
  for (count_ = 0; count_ < batch_size && !unread_.empty(); ++count_) {
    HashedLine& line = lines_[count_];
    line.take_from(unread_, edges_[count_]);
    line.hash_count = 0;
    if (names_node || section_ == Section::junctions) prefetch_place(network_.node_ids, line);
    if (!names_ends) continue;
    prefetch_place(network_.link_ids, line);
    prefetch_place(network_.node_ids, line);
    prefetch_place(network_.node_ids, line);
  }
  if (names_node) prefetch_nodes(0);
  if (names_ends) prefetch_nodes(1);
  if (names_ends) prefetch_nodes(2);
  return count_ > 0;
}

}  // namespace loopflow::inp
