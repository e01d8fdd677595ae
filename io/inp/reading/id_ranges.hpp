#pragma once

#include <vector>

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

/// Calls `visit` for the elements from the ID in `field` to that in the next. A stray word makes a range of any line,
/// so one gets a warning unless it starts and ends at elements, or is a range of numbers that holds one.
template <class Element, class Visit>
void for_each_in_range(const Record& record, int field, std::vector<Element>& elements, Visit visit) {
  const std::string_view first = record.word(field);
  const std::string_view last = record.word(field + 1);
  const IdRange range(first, last);
  std::size_t count = 0;
  int ends = 0;
  for (Element& element : elements) {
    if (!range.contains(element.id)) continue;
    ++count;
    ends += (element.id == first ? 1 : 0) + (element.id == last ? 1 : 0);
    visit(element);
  }
  const bool is_of_numbers = std::ranges::all_of(first, is_digit) && std::ranges::all_of(last, is_digit);
  if (ends == 2 || (is_of_numbers && count > 0)) return;
  record.warn(field + 1, "as in EPANET, '{}' is read as a range of IDs, which holds {} of the model's",
              record.fields(field, field + 1), count);
}

}  // namespace loopflow::inp
