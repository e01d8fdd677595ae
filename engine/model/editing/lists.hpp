#pragma once

// Edits of the lists whose elements have IDs. A refused edit throws Error and changes nothing.

#include <string_view>
#include <utility>
#include <vector>

#include "engine/model/error_codes.hpp"
#include "engine/model/network.hpp"

namespace loopflow {

/// Refuses an ID that EPANET could not read back from an .inp file.
void require_valid_id(std::string_view id);

template <class Element>
void require_new_id(const std::vector<Element>& elements, const IdIndex& ids, std::string_view id) {
  require_valid_id(id);
  require(ids.find(elements, id) == no_index, errc::duplicate_id);
}

template <class Element>
Index append_element(std::vector<Element>& elements, IdIndex& ids, Element element) {
  const auto position = static_cast<Index>(elements.size());
  ids.reserve(elements.size() + 1);
  elements.push_back(std::move(element));
  ids.insert(elements.back().id, position);
  return position;
}

template <class Element>
void erase_element(std::vector<Element>& elements, IdIndex& ids, Index position) {
  elements.erase(elements.begin() + position);
  ids.rebuild(elements);
}

template <class Element>
void rename_element(std::vector<Element>& elements, IdIndex& ids, Index position, std::string_view id) {
  require_new_id(elements, ids, id);
  ids.erase(std::exchange(elements[position].id, std::string(id)), position);
  ids.insert(id, position);
}

/// Keeps a reference right when the element at `erased` has left its list.
inline void follow_erasure(Index& reference, Index erased) {
  if (reference >= erased) reference = reference == erased ? no_index : reference - 1;
}

/// A pattern with the one factor 1.
Index add_pattern(Network& network, std::string_view id);
void remove_pattern(Network& network, Index pattern);

/// A curve with the one point (1, 1).
Index add_curve(Network& network, std::string_view id);
void remove_curve(Network& network, Index curve);

}  // namespace loopflow
