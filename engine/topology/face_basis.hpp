#pragma once

#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

struct FaceBasis {
  /// The faces, on at most two of which any edge lies; then a short loop for each crossing; then the paths between
  /// sources.
  CycleBasis loops;
  /// The edges left out to make the network planar.
  Index crossings = 0;
};

/// The network is drawn with its sources apart, as it is built, since merging them would make most networks non-planar.
FaceBasis face_basis(const GroundedGraph& grounded);

}  // namespace loopflow
