#pragma once

#include <vector>

#include "platform/memory.hpp"

namespace loopflow::inp {

/// For an empty list that is about to be filled to nearly `count`.
template <class Element>
void reserve_for_filling(std::vector<Element>& list, std::size_t count) {
  list.reserve(count);
  prepare_pages(list.data(), count * sizeof(Element));
}

}  // namespace loopflow::inp
