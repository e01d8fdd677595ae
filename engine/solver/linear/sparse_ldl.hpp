#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/solver/interface/settings.hpp"
#include "engine/solver/linear/core_factor.hpp"
#include "engine/solver/linear/elimination_order.hpp"

namespace loopflow {

/// Solves symmetric systems that share one pattern. It allocates nothing after construction.
///
/// CHOLMOD spends tens of nanoseconds on a column however empty, and most columns of a pipe network's matrix are nearly
/// empty. So those thin columns are eliminated first, from a precomputed list, and a CoreFactor takes the rest.
/// FactorKind::automatic leaves CHOLMOD at least half of the multiply-adds.
class SparseLdl {
 public:
  /// `upper` is the upper triangle without the diagonal.
  SparseLdl(const SparsePattern& upper, const Multipliers& multipliers, FactorKind kind);

  /// Where an unknown is in the vector that `solve` takes.
  Index position(Index unknown) const { return position_[unknown]; }
  /// Where the entry of two unknowns, or of one with itself, is in `values`.
  Index entry(Index first, Index second) const { return entry_at(position_[first], position_[second]); }

  /// The matrix. `factorize` destroys it, so it must be set whole each time, with zeros where it has no entry.
  std::vector<double>& values() { return values_; }
  /// Returns false on a zero pivot.
  bool factorize();
  /// These two do what `factorize` and `solve` do, with one pass less over the factor.
  bool factorize_and_start(std::vector<double>& x);
  void finish_solve(std::vector<double>& x) const;
  /// Whether the last factorisation had positive pivots only.
  bool is_positive_definite() const;
  /// Replaces the right-hand side by the solution.
  void solve(std::vector<double>& x) const;

  std::int64_t factor_nonzeros() const { return factor_nonzeros_; }
  /// Of the multiply-adds.
  double cholmod_share() const { return cholmod_share_; }

 private:
  /// Consecutive thin columns with the same number of entries below the diagonal.
  struct Batch {
    Index below = 0;
    Index columns = 0;
  };

  Index entry_at(Index row, Index column) const;
  void analyse_core(const SparsePattern& lower, const std::vector<Index>& below, FactorKind kind);
  void list_updates();
  template <bool CarriesRightSide>
  bool eliminate(double* x);

  std::vector<Index> position_;
  /// The factor's thin columns, each from its diagonal down. `values_` holds them, then the core's upper triangle.
  SparsePattern thin_;
  SparsePattern core_;
  std::vector<Batch> batches_;
  /// For each thin column, the entry that each pair of its rows updates.
  std::vector<Index> updates_;
  std::vector<double> values_;
  std::unique_ptr<CoreFactor> core_factor_;
  std::int64_t factor_nonzeros_ = 0;
  double cholmod_share_ = 0;
  double least_thin_pivot_ = 0;
};

}  // namespace loopflow
