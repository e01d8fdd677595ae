#pragma once

// The loops over all pipes, in SIMD. Pipes are stored in slices: a slice holds `slice_width` chains side by side, one
// row for each position along them, so that sums along a chain are plain vector additions.

#include <cstddef>
#include <new>
#include <span>
#include <string_view>
#include <vector>

#include "engine/model/options.hpp"
#include "engine/solver/linear/branch_term.hpp"

namespace loopflow {

constexpr Index slice_width = 8;

/// The rows that hold so many slots.
constexpr Index whole_rows(std::size_t slots) { return static_cast<Index>((slots + slice_width - 1) / slice_width); }

template <class T>
struct CacheAlignedAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  CacheAlignedAllocator() = default;
  template <class Other>
  explicit CacheAlignedAllocator(const CacheAlignedAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), alignment)); }
  void deallocate(T* block, std::size_t /*count*/) { ::operator delete(block, alignment); }
  bool operator==(const CacheAlignedAllocator&) const = default;
};

using AlignedVector = std::vector<double, CacheAlignedAllocator<double>>;

/// One element for each slot of the slices. A slot that only fills out its slice has zero resistance.
struct PipeArrays {
  // The members of Conduit. The second is empty while all are zero, the last two unless the formula is Darcy-Weisbach.
  AlignedVector resistance;
  AlignedVector minor_resistance;
  AlignedVector roughness_term;
  AlignedVector viscous_flow;

  /// The demand drawn off the chain before this pipe: it should carry the chain's flow less this.
  AlignedVector drawn;
  AlignedVector flow;
  AlignedVector gradient;
  /// At `flow` after `linearise`; the difference of the end heads after `step`.
  AlignedVector loss;
  /// What the last step added to `flow`.
  AlignedVector change;
};

/// The sums that the relative flow change is made of.
struct FlowSums {
  double flow = 0;
  double change = 0;
  /// The largest resistance of a pipe times the square of its change.
  double curvature = 0;
};

/// Pressure-driven demands, one element for each, padded to whole slices. One without a positive full demand is idle.
struct DemandArrays {
  AlignedVector full;
  /// Finite also for an idle one.
  AlignedVector inverse_full;
  /// The head at which delivery starts.
  AlignedVector base_head;
  AlignedVector delivered;
  AlignedVector change;
};

/// The linearised laws of `count` branches. The arrays go on to the end of a row.
struct BranchLaws {
  const double* flow;
  const double* loss;
  const double* gradient;
  Index count;

  BranchLaws part(Index first, Index end) const { return {flow + first, loss + first, gradient + first, end - first}; }
};

/// Where a kernel writes such laws, for whole rows of branches.
struct LawOutput {
  double* flow;
  double* loss;
  double* gradient;
};

struct Largest {
  double value = 0;
  Index slot = no_index;
};

/// `rows` gives the number of rows in each slice, and `count` is a multiple of the slice width.
struct Kernels {
  std::string_view name;
  /// The loss and gradient of the slots from `first` to `end`.
  void (*linearise)(const HydraulicOptions& options, const PipeArrays& pipes, Index first, Index end, double* loss,
                    double* gradient);
  /// Each chain from slot `first` on as one branch: the flow in its first pipe, its linearised loss at that flow, and
  /// its gradient. The pipes from `stale` to `end` are linearised on the way.
  void (*sum_chains)(const HydraulicOptions& options, std::span<const Index> rows, Index first, Index stale, Index end,
                     PipeArrays& pipes, LawOutput chains);
  /// Moves the pipes from slot `first` on towards their chains' new flows.
  void (*step)(std::span<const Index> rows, Index first, const double* chain_flow, double relaxation, PipeArrays& pipes,
               FlowSums& sums);
  /// Each demand as a branch that carries the delivered less the full demand. The law of an idle one means nothing.
  void (*linearise_demands)(const HydraulicOptions& options, const DemandArrays& demands, LawOutput branches);
  /// Moves the demands towards the new flows of their branches.
  void (*step_demands)(const double* branch_flow, double relaxation, DemandArrays& demands, FlowSums& sums);
  /// For each arc, the gradient and the loss at another flow.
  void (*weigh_for_loops)(BranchLaws laws, const double* flow, BranchTerm* terms);
  /// For each arc, the conductance and the flow at a difference of heads.
  void (*weigh_for_nodes)(BranchLaws laws, const double* across, BranchTerm* terms);
  /// The largest magnitude of `values` less `other`, which may be null.
  Largest (*largest_difference)(const double* values, const double* other, Index count);
  /// Whether any of `count` values is below its bound. The count may be any.
  bool (*any_below)(const double* values, const double* bounds, Index count);
};

/// The fastest that this processor runs. The environment variable LOOPFLOW_SIMD=avx2 or =scalar caps the choice.
const Kernels& best_kernels();

/// All that this processor runs, fastest first.
std::vector<const Kernels*> available_kernels();

}  // namespace loopflow
