#define EIGEN_MPL2_ONLY

#include <Eigen/OrderingMethods>
#include <Eigen/SparseLU>

#include "engine/solver/linear/backend.hpp"
#include "engine/solver/linear/sparse_lu.hpp"

namespace loopflow {
namespace {

using EigenMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, Index>;
using EigenPermutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, Index>;
using EigenEntries = std::vector<Eigen::Triplet<double, Index>>;

EigenMatrix matrix_of(Index size, const EigenEntries& entries) {
  EigenMatrix matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// The unknowns in their order of elimination. Eigen takes one without a diagonal entry for dense, so each gets one.
EigenPermutation symmetric_order(Index size, EigenEntries entries) {
  for (Index unknown = 0; unknown < size; ++unknown) entries.emplace_back(unknown, unknown, 1);
  EigenPermutation order;
  Eigen::AMDOrdering<Index>()(matrix_of(size, entries), order);
  return order;
}

}  // namespace

bool has_cholmod() { return false; }

std::string linear_algebra_name() {
  return "Eigen " + std::to_string(EIGEN_WORLD_VERSION) + "." + std::to_string(EIGEN_MAJOR_VERSION) +
         ", with the builtin factor";
}

std::vector<Index> minimum_degree_order(const SparsePattern& pattern, Index count) {
  if (count == 0) return {};
  EigenEntries entries;
  entries.reserve(static_cast<std::size_t>(pattern.first[count]) + count);
  for (Index column = 0; column < count; ++column) {
    for (const Index row : pattern.column(column)) entries.emplace_back(row, column, 1);
  }
  const EigenPermutation order = symmetric_order(count, std::move(entries));
  return {order.indices().begin(), order.indices().end()};
}

std::unique_ptr<CoreFactor> make_cholmod_factor(const SparsePattern& /*upper*/,
                                                const std::vector<Index>& /*column_counts*/) {
  return nullptr;
}

// Eigen's LU would order only the columns, and so lose the diagonal. It is given both in their order instead.
struct SparseLu::Factors {
  /// Where each unknown and its equation stand.
  EigenPermutation places;
  Eigen::SparseLU<EigenMatrix, Eigen::NaturalOrdering<Index>> lu;
};

SparseLu::SparseLu(Index size, Shape shape) : shape_(shape), permuted_(size), factors_(std::make_unique<Factors>()) {}

SparseLu::~SparseLu() = default;

bool SparseLu::factorize() {
  const auto size = static_cast<Index>(permuted_.size());
  if (size == 0) return true;
  EigenEntries entries;
  entries.reserve(values_.size());
  for (std::size_t i = 0; i < values_.size(); ++i) entries.emplace_back(rows_[i], columns_[i], values_[i]);
  rows_.clear();
  columns_.clear();
  values_.clear();
  EigenPermutation& places = factors_->places;
  const bool is_first = places.size() == 0;
  if (is_first && shape_ == Shape::nearly_symmetric) places = symmetric_order(size, entries).inverse();
  if (is_first && shape_ == Shape::general) Eigen::COLAMDOrdering<Index>()(matrix_of(size, entries), places);
  for (auto& entry : entries) entry = {places.indices()[entry.row()], places.indices()[entry.col()], entry.value()};

  const EigenMatrix matrix = matrix_of(size, entries);
  auto& lu = factors_->lu;
  lu.isSymmetric(shape_ == Shape::nearly_symmetric);
  lu.setPivotThreshold(least_pivot_share());
  if (is_first) lu.analyzePattern(matrix);
  lu.factorize(matrix);
  return lu.info() == Eigen::Success;
}

void SparseLu::solve(std::vector<double>& x) {
  const auto size = static_cast<Index>(permuted_.size());
  if (size == 0) return;
  Eigen::Map<Eigen::VectorXd> vector(x.data(), size);
  Eigen::Map<Eigen::VectorXd> permuted(permuted_.data(), size);
  permuted = factors_->places * vector;
  const Eigen::VectorXd solution = factors_->lu.solve(permuted);
  vector = factors_->places.transpose() * solution;
}

}  // namespace loopflow
