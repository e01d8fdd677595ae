#include "io/inp/text/spelling.hpp"

#include "io/inp/text/values.hpp"

namespace loopflow::inp {
namespace {

bool same_letter(char first, char second) { return upper_case(first) == upper_case(second); }

/// An edit adds, drops or changes a letter, or swaps two neighbours.
bool within_edits(std::string_view first, std::string_view second, std::size_t edits) {
  if (first.size() > second.size() + edits || second.size() > first.size() + edits) return false;
  while (!first.empty() && !second.empty() && same_letter(first.front(), second.front())) {
    first.remove_prefix(1);
    second.remove_prefix(1);
  }
  if (first.empty() || second.empty()) return true;
  if (edits == 0) return false;
  const auto after = [&](std::size_t from_first, std::size_t from_second) {
    return within_edits(first.substr(from_first), second.substr(from_second), edits - 1);
  };
  const bool swapped =
      first.size() > 1 && second.size() > 1 && same_letter(first[0], second[1]) && same_letter(first[1], second[0]);
  return after(1, 1) || after(1, 0) || after(0, 1) || (swapped && after(2, 2));
}

}  // namespace

NearMiss::NearMiss(std::string_view typed)
    : typed_(typed),
      edits_to_beat_(typed.size() < 2   ? 1
                     : typed.size() < 6 ? 2
                                        : 3) {}

void NearMiss::offer(std::string_view candidate) {
  while (edits_to_beat_ > 0 && within_edits(typed_, candidate, edits_to_beat_ - 1)) {
    best_ = candidate;
    --edits_to_beat_;
  }
}

}  // namespace loopflow::inp
