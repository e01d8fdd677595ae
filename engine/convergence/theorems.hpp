#pragma once

// The two theorems that the paper applies. Each promises that an iteration stays within a radius of its start, and
// converges to the solution, if its constants hold on the ball of that radius.

#include <limits>

namespace loopflow {

enum class Theorem { kantorovich, rheinboldt };

/// M is the matrix that the iteration inverts: the Jacobian F' for Newton, and H for Hardy Cross.
struct TheoremConstants {
  double beta = 0;  ///< bounds |M(x0)^-1|
  double eta = 0;   ///< bounds the first step, |M(x0)^-1 F(x0)|
  /// L: |F'(x) - F'(y)| <= L |x - y|. Infinite where the laws give no bound.
  double jacobian_lipschitz = 0;
  // The rest is zero for Newton.
  double diagonal_lipschitz = 0;  ///< K: |H(x) - H(x0)| <= K |x - x0|
  double delta0 = 0;              ///< |F'(x) - H(x)| <= delta0 + delta1 |x - x0|
  double delta1 = 0;
};

struct TheoremVerdict {
  /// Infinite if beta delta0 >= 1.
  double h = std::numeric_limits<double>::infinity();
  bool holds = false;
  /// Meaningful if the conditions hold.
  double radius = 0;
};

TheoremVerdict apply_theorem(Theorem theorem, const TheoremConstants& constants);

/// The radius at h = 1/2, which is the largest that a verdict can give: the ball on which to bound L, K and delta1.
/// Infinite if beta delta0 >= 1.
double largest_radius(const TheoremConstants& constants);

}  // namespace loopflow
