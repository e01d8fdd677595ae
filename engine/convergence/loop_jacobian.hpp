#pragma once

#include <vector>

#include "engine/solver/linear/norm.hpp"
#include "engine/solver/linear/sparse_ldl.hpp"
#include "engine/topology/cycle_basis.hpp"

namespace loopflow {

/// F' = A' G A in a given basis, kept as its diagonal H and the rest N so that their norms can be taken.
class LoopJacobian {
 public:
  struct InverseNorm {
    double value = 0;
    /// The value is a lower bound, usually exact, since finding it for certain would take too long.
    bool estimated = false;
  };

  LoopJacobian(CycleBasis basis, Index branch_count, FactorKind factor = FactorKind::automatic);

  Index size() const { return basis_.size(); }
  const CycleBasis& basis() const { return basis_; }
  /// The rows of A.
  const CycleBasis& loops_on() const { return loops_on_; }
  /// In one triangle, with the diagonal.
  std::int64_t nonzeros() const { return pattern_.first.back() + size(); }
  std::int64_t factor_nonzeros() const { return factor_.factor_nonzeros(); }
  double cholmod_share() const { return factor_.cholmod_share(); }

  void assemble(const std::vector<double>& gradient);
  const std::vector<double>& diagonal() const { return diagonal_; }
  /// |N| times a vector.
  std::vector<double> coupling(const std::vector<double>& weight) const;

  // Each of these replaces the factor, and returns whether its matrix is positive definite.
  bool factorize() { return factorize_mix(1, 1); }
  /// Of a H + b N.
  bool factorize_mix(double a, double b);
  /// Of H - |N|.
  bool factorize_comparison();

  // These use the last factor, of a matrix M.
  std::vector<double> solve(const std::vector<double>& right_side) const;
  /// The largest entry of |M^-1| times `weight`. With weights of 1 it is the infinity norm of M^-1.
  InverseNorm inverse_norm(const std::vector<double>& weight) const;

 private:
  template <class OffDiagonal>
  bool factorize_with(double diagonal_factor, OffDiagonal off_diagonal);
  double estimate_inverse_norm(const std::vector<double>& weight) const;

  CycleBasis basis_;
  CycleBasis loops_on_;
  SparsePattern pattern_;
  SparseLdl factor_;
  std::vector<double> diagonal_;
  /// Follows `pattern_`.
  std::vector<double> off_diagonal_;
};

}  // namespace loopflow
