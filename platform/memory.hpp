#pragma once

#include <cstddef>
#include <vector>

namespace loopflow {

/// Asks the system for the pages of a new allocation all at once. Taking them one fault at a time is a third of the
/// cost of reading a model.
void prepare_pages(void* start, std::size_t bytes);

/// For an empty list that is about to be filled to nearly `count`.
template <class Element>
void reserve_for_filling(std::vector<Element>& list, std::size_t count) {
  list.reserve(count);
  prepare_pages(list.data(), count * sizeof(Element));
}

}  // namespace loopflow
