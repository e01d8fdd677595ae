#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace loopflow {

/// The infinity norm. It is not a number if any value is not.
inline double largest_magnitude(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) {
    if (std::isnan(value)) return value;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

}  // namespace loopflow
