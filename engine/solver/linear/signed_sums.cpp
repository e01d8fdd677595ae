#include "engine/solver/linear/signed_sums.hpp"

namespace loopflow {
namespace {

template <int Length>
void sum_short_rows(const std::vector<Index>& targets, const Arc* terms, const SignedVector& source, double* result) {
  for (const Index target : targets) {
    double sum = source[terms[0]];
#pragma GCC unroll 8
    for (int i = 1; i < Length; ++i) sum += source[terms[i]];
    result[target] = sum;
    terms += Length;
  }
}

void sum_long_rows(std::size_t length, const std::vector<Index>& targets, const Arc* terms, const SignedVector& source,
                   double* result) {
  for (const Index target : targets) {
    double sum = 0;
    double other = 0;
    std::size_t i = 0;
    for (; i + 4 <= length; i += 4) {
      sum += source[terms[i]] + source[terms[i + 1]];
      other += source[terms[i + 2]] + source[terms[i + 3]];
    }
    for (; i < length; ++i) sum += source[terms[i]];
    result[target] = sum + other;
    terms += length;
  }
}

}  // namespace

void SignedSums::add(Index target, std::span<const Arc> terms) {
  if (groups_.size() <= terms.size()) groups_.resize(terms.size() + 1);
  Group& group = groups_[terms.size()];
  group.targets.push_back(target);
  for (const Arc term : terms) group.terms.push_back(term);
}

void SignedSums::apply(const SignedVector& source, double* result) const {
  for (std::size_t length = 0; length < groups_.size(); ++length) {
    const Group& group = groups_[length];
    if (group.targets.empty()) continue;
    switch (length) {
      case 1: sum_short_rows<1>(group.targets, group.terms.data(), source, result); break;
      case 2: sum_short_rows<2>(group.targets, group.terms.data(), source, result); break;
      case 3: sum_short_rows<3>(group.targets, group.terms.data(), source, result); break;
      case 4: sum_short_rows<4>(group.targets, group.terms.data(), source, result); break;
      case 5: sum_short_rows<5>(group.targets, group.terms.data(), source, result); break;
      case 6: sum_short_rows<6>(group.targets, group.terms.data(), source, result); break;
      default: sum_long_rows(length, group.targets, group.terms.data(), source, result);
    }
  }
}

}  // namespace loopflow
