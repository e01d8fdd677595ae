#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// Finds an element's position by its ID. It stores no IDs, so each call is given the list that it indexes.
class IdIndex {
 public:
  template <class Element>
  Index find(const std::vector<Element>& elements, std::string_view id) const {
    return find(elements, id, hash_of(id));
  }
  template <class Element>
  Index find(const std::vector<Element>& elements, std::string_view id, std::uint32_t hash) const {
    return slots_.empty() ? no_index : slots_[search(elements, id, hash)].position;
  }

  template <class Element>
  void rebuild(const std::vector<Element>& elements) {
    *this = {};
    reserve(elements.size());
    for (std::size_t i = 0; i < elements.size(); ++i) insert(elements[i].id, static_cast<Index>(i));
  }

  /// Records an ID that is not yet present.
  void insert(std::string_view id, Index position);
  /// Records the ID of the element that is about to be appended, unless it is present. Returns what find() would have.
  template <class Element>
  Index claim(const std::vector<Element>& elements, std::string_view id, std::uint32_t hash) {
    if (2 * count_ >= slots_.size()) reserve(count_ + 1);
    Slot& slot = slots_[search(elements, id, hash)];
    if (slot.position != no_index) return slot.position;
    slot = {hash, static_cast<Index>(elements.size())};
    ++count_;
    return no_index;
  }
  /// Records that the element with this ID has moved in its list.
  void move(std::string_view id, Index from, Index to);
  void erase(std::string_view id, Index position);
  /// `prepare` is shown new memory before its first use.
  void reserve(std::size_t count, void (*prepare)(void* start, std::size_t bytes) = nullptr);

  // These two take whole words: a loop over bytes mispredicts its end, and memcmp reads into the next cache line.
  static bool same(std::string_view first, std::string_view second) {
    if (first.size() != second.size()) return false;
    for (; first.size() > word_size; first.remove_prefix(word_size), second.remove_prefix(word_size)) {
      if (load<std::uint64_t>(first.data()) != load<std::uint64_t>(second.data())) return false;
    }
    return packed(first) == packed(second);
  }
  static std::uint32_t hash_of(std::string_view id) {
    std::uint64_t hash = id.size();
    const auto mix = [&](std::uint64_t word) { hash = (hash ^ hash >> 32 ^ word) * 0x9E3779B97F4A7C15ULL; };
    for (; id.size() > word_size; id.remove_prefix(word_size)) mix(load<std::uint64_t>(id.data()));
    mix(packed(id));
    mix(0);
    return static_cast<std::uint32_t>(hash >> 32);
  }

  /// The memory that a search reads first, for a caller with many IDs to prefetch.
  const void* place_of(std::uint32_t hash) const { return slots_.empty() ? nullptr : &slots_[hash & mask()]; }
  /// Where an ID with this hash probably is, without a look at any element.
  Index guess(std::uint32_t hash) const {
    if (slots_.empty()) return no_index;
    const std::size_t at = hash & mask();
    return slots_[(at + (slots_[at].hash == hash ? 0 : 1)) & mask()].position;
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Index position = no_index;
  };

  static constexpr std::size_t word_size = sizeof(std::uint64_t);

  template <class Word>
  static std::uint64_t load(const char* bytes) {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    return word;
  }

  /// Up to a word's bytes, some perhaps twice.
  static std::uint64_t packed(std::string_view text) {
    const char* const end = text.data() + text.size();
    if (text.size() >= 4) return load<std::uint32_t>(text.data()) << 32 | load<std::uint32_t>(end - 4);
    if (text.empty()) return 0;
    return load<std::uint8_t>(text.data()) << 16 | load<std::uint8_t>(&text[text.size() / 2]) << 8 |
           load<std::uint8_t>(end - 1);
  }

  /// The slot that holds the ID, or else the empty one where it belongs.
  template <class Element>
  std::size_t search(const std::vector<Element>& elements, std::string_view id, std::uint32_t hash) const {
    for (std::size_t at = hash & mask();; at = (at + 1) & mask()) {
      const Slot& slot = slots_[at];
      if (slot.position == no_index || (slot.hash == hash && same(elements[slot.position].id, id))) return at;
    }
  }

  std::size_t mask() const { return slots_.size() - 1; }
  std::size_t slot_of(std::string_view id, Index position) const;
  void place(Slot slot);

  std::vector<Slot> slots_;
  std::size_t count_ = 0;
};

}  // namespace loopflow
