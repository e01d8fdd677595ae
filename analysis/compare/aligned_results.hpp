#pragma once

#include <array>
#include <vector>

#include "io/results/result_set.hpp"

namespace loopflow {

/// A set of results in the order and the units of a reference network, matched by ID. Statuses are reduced to closed,
/// open and active, which is all that a report tells.
class AlignedResults {
 public:
  /// Both must outlive this. Throws if the results are of another model.
  AlignedResults(const Network& reference, const ResultSet& results);

  const ResultContents& contents() const { return results_->contents(); }
  /// Where the reference's element is in the results' own lists, or `no_index`.
  Index own_node(Index node) const { return own_nodes_[node]; }
  Index own_link(Index link) const { return own_links_[link]; }

  /// Makes one of `contents().times` the current period.
  void load(Seconds time);
  const Period& period() const { return aligned_; }

  /// How far a value may be from what the engine computed, given how the file stores it.
  double rounding(Field field, double value) const;

 private:
  void choose_factors();
  void require_same_model() const;

  const Network* reference_;
  const ResultSet* results_;
  std::vector<Index> own_nodes_;
  std::vector<Index> own_links_;
  std::array<double, field_count> factors_{};
  std::array<double, field_count> half_digits_{};
  Period stored_;
  Period aligned_;
};

/// How far a value differs between two current periods, beyond the rounding of their files. 0 if either lacks it.
double gap_beyond_rounding(const std::array<AlignedResults, 2>& runs, Field field, Index element);

/// The times that both have.
std::vector<Seconds> common_times(const AlignedResults& first, const AlignedResults& second);

}  // namespace loopflow
