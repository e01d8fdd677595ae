#pragma once

// A simultaneous step of Hardy Cross multiplies a small error by I - relaxation H^-1 F'. It is stable while the
// relaxation is below 2 / lambda, where lambda is the greatest eigenvalue of H^-1 F'.
//
// With B = H^-1 |A|' G |A|, which is that matrix without its signs, and any positive weights w of the loops,
//
//     lambda <= max over the loops of (B w) / w
//
// Equal weights give at most the number of loops on one link. The power method, w <- B w, makes the bound sharper, and
// since it holds for any weights they can be carried from one trial to the next.

#include <vector>

#include "engine/laws/loss.hpp"
#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

class EigenvalueBound {
 public:
  /// Takes so many steps of the power method, and returns the least bound that they gave. `losses` is by branch.
  double sharpen(const CycleBasis& basis, const std::vector<Loss>& losses, int steps);

 private:
  std::vector<double> weight_;
  /// By branch, the sum of the weights of its loops.
  std::vector<double> spread_;
};

}  // namespace loopflow
