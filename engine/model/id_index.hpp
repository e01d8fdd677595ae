#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// Finds an element's position by its ID. It stores no IDs, so each call is given the list that it indexes.
class IdIndex {
 public:
  template <class Element>
  Index find(const std::vector<Element>& elements, std::string_view id) const {
    if (slots_.empty()) return no_index;
    const std::uint32_t hash = hash_of(id);
    for (std::size_t at = hash & mask();; at = (at + 1) & mask()) {
      const Slot& slot = slots_[at];
      if (slot.position == no_index) return no_index;
      if (slot.hash == hash && elements[slot.position].id == id) return slot.position;
    }
  }

  template <class Element>
  void rebuild(const std::vector<Element>& elements) {
    *this = {};
    reserve(elements.size());
    for (std::size_t i = 0; i < elements.size(); ++i) insert(elements[i].id, static_cast<Index>(i));
  }

  /// Records an ID that is not yet present.
  void insert(std::string_view id, Index position);
  /// Records that the element with this ID has moved in its list.
  void move(std::string_view id, Index from, Index to);
  void erase(std::string_view id, Index position);
  void reserve(std::size_t count);

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Index position = no_index;
  };

  static std::uint32_t hash_of(std::string_view id) {
    std::uint64_t hash = 0;
    for (const char byte : id) hash = hash * 131 + static_cast<unsigned char>(byte);
    return static_cast<std::uint32_t>((hash * 0x9E3779B97F4A7C15ULL) >> 32);
  }
  std::size_t mask() const { return slots_.size() - 1; }
  std::size_t slot_of(std::string_view id, Index position) const;
  void place(Slot slot);

  std::vector<Slot> slots_;
  std::size_t count_ = 0;
};

}  // namespace loopflow
