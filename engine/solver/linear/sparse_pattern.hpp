#pragma once

#include <span>
#include <vector>

#include "engine/model/types.hpp"

namespace loopflow {

/// One triangle of a symmetric matrix's pattern, by columns.
struct SparsePattern {
  std::vector<Index> first{0};
  std::vector<Index> rows;

  Index size() const { return static_cast<Index>(first.size()) - 1; }
  std::span<const Index> column(Index index) const {
    return {rows.data() + first[index], rows.data() + first[index + 1]};
  }
  void end_column() { first.push_back(static_cast<Index>(rows.size())); }
};

}  // namespace loopflow
