#include "engine/model/id_index.hpp"

#include <bit>
#include <utility>

namespace loopflow {

void IdIndex::insert(std::string_view id, Index position) {
  reserve(++count_);
  place({hash_of(id), position});
}

void IdIndex::move(std::string_view id, Index from, Index to) { slots_[slot_of(id, from)].position = to; }

void IdIndex::erase(std::string_view id, Index position) {
  std::size_t at = slot_of(id, position);
  slots_[at] = {};
  --count_;
  // A search stops at the first empty slot, so the entries behind the gap are placed again.
  for (at = (at + 1) & mask(); slots_[at].position != no_index; at = (at + 1) & mask()) {
    place(std::exchange(slots_[at], {}));
  }
}

void IdIndex::reserve(std::size_t count, void (*prepare)(void*, std::size_t)) {
  if (2 * count <= slots_.size()) return;
  const std::size_t size = std::bit_ceil(2 * count);
  std::vector<Slot> grown;
  grown.reserve(size);
  if (prepare != nullptr) prepare(grown.data(), size * sizeof(Slot));
  grown.resize(size);
  for (const Slot& slot : std::exchange(slots_, std::move(grown))) {
    if (slot.position != no_index) place(slot);
  }
}

std::size_t IdIndex::slot_of(std::string_view id, Index position) const {
  const std::uint32_t hash = hash_of(id);
  std::size_t at = hash & mask();
  while (slots_[at].position != position || slots_[at].hash != hash) at = (at + 1) & mask();
  return at;
}

void IdIndex::place(Slot slot) {
  std::size_t at = slot.hash & mask();
  while (slots_[at].position != no_index) at = (at + 1) & mask();
  slots_[at] = slot;
}

}  // namespace loopflow
