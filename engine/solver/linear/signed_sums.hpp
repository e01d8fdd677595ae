#pragma once

#include <span>
#include <vector>

#include "engine/topology/graph.hpp"

namespace loopflow {

/// A vector stored with the negative of each element, so that an arc picks out its signed value by one load.
class SignedVector {
 public:
  explicit SignedVector(std::size_t size = 0) : values_(2 * size) {}

  void set(Index index, double value) {
    values_[2 * index] = value;
    values_[2 * index + 1] = -value;
  }
  double operator[](Index index) const { return values_[2 * index]; }
  double operator[](Arc arc) const { return values_[arc.code()]; }

 private:
  std::vector<double> values_;
};

/// The product of a vector with a fixed sparse matrix whose entries are 1 or -1. Rows are grouped by length, which
/// makes the branches predictable and lets several sums overlap in time.
class SignedSums {
 public:
  /// Makes `result[target]` the sum of these terms.
  void add(Index target, std::span<const Arc> terms);
  void apply(const SignedVector& source, double* result) const;

 private:
  struct Group {
    std::vector<Index> targets;
    std::vector<Arc> terms;
  };

  /// Indexed by the length of their rows.
  std::vector<Group> groups_;
};

}  // namespace loopflow
