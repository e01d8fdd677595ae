#pragma once

namespace loopflow {

/// A head loss and its derivative with respect to flow.
struct Loss {
  double head = 0;      ///< ft
  double gradient = 0;  ///< ft per ft3/s
};

/// A closed link is one with this gradient: it passes a trickle, which keeps the heads behind it defined.
constexpr double closed_gradient = 1e8;
/// The gradient of an open valve without a minor loss.
constexpr double open_gradient = 1e-6;
/// Ft3/s; a smaller flow counts as none.
constexpr double negligible_flow = 1e-6;

}  // namespace loopflow
