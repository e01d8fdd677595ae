#include "engine/convergence/theorems.hpp"

#include <algorithm>
#include <cmath>

namespace loopflow {

// With K = delta0 = delta1 = 0, Rheinboldt's h and radius are Kantorovich's.
TheoremVerdict apply_theorem(Theorem theorem, const TheoremConstants& constants) {
  const double contraction = 1 - constants.beta * constants.delta0;
  const double lipschitz = std::max(constants.jacobian_lipschitz, constants.diagonal_lipschitz + constants.delta1);
  const double h = constants.beta * constants.eta * lipschitz / (contraction * contraction);
  if (!(contraction > 0) || !std::isfinite(h)) return {};

  const bool holds = theorem == Theorem::kantorovich ? h < 0.5 : h <= 0.5;
  if (!holds) return {.h = h};
  // (1 - sqrt(1 - 2h)) / h, written so that it does not cancel for small h.
  return {.h = h, .holds = true, .radius = largest_radius(constants) / (1 + std::sqrt(1 - 2 * h))};
}

double largest_radius(const TheoremConstants& constants) {
  const double contraction = 1 - constants.beta * constants.delta0;
  return contraction > 0 ? 2 * constants.eta / contraction : std::numeric_limits<double>::infinity();
}

}  // namespace loopflow
