#pragma once

namespace loopflow {

/// A branch's part in a matrix and in its right-hand side. They lie together so that one instruction adds both.
struct alignas(16) BranchTerm {
  double weight = 0;
  double value = 0;
};

}  // namespace loopflow
