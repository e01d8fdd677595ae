#include <amd.h>
#include <cs.h>

#include <new>
#include <numeric>

#include "engine/solver/linear/cholmod_factor.hpp"
#include "engine/solver/linear/sparse_lu.hpp"

namespace loopflow {

bool has_cholmod() { return true; }

std::string linear_algebra_name() {
  return "SuiteSparse " + std::to_string(SUITESPARSE_MAIN_VERSION) + "." + std::to_string(SUITESPARSE_SUB_VERSION) +
         ", with CHOLMOD";
}

std::vector<Index> minimum_degree_order(const SparsePattern& pattern, Index count) {
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  if (pattern.first[count] == 0) return order;
  if (amd_order(count, pattern.first.data(), pattern.rows.data(), order.data(), nullptr, nullptr) < AMD_OK) {
    throw std::bad_alloc();
  }
  return order;
}

std::unique_ptr<CoreFactor> make_cholmod_factor(const SparsePattern& upper, const std::vector<Index>& column_counts) {
  return std::make_unique<CholmodFactor>(upper, column_counts);
}

struct SparseLu::Factors {
  std::unique_ptr<cs_dis, decltype(&cs_di_sfree)> symbolic{nullptr, cs_di_sfree};
  std::unique_ptr<cs_din, decltype(&cs_di_nfree)> numeric{nullptr, cs_di_nfree};
};

SparseLu::SparseLu(Index size, Shape shape) : shape_(shape), permuted_(size), factors_(std::make_unique<Factors>()) {}

SparseLu::~SparseLu() = default;

bool SparseLu::factorize() {
  constexpr int symmetric_order = 1;
  constexpr int column_order = 2;
  const int order = shape_ == Shape::nearly_symmetric ? symmetric_order : column_order;
  const auto size = static_cast<int>(permuted_.size());
  if (size == 0) return true;
  const auto count = static_cast<int>(values_.size());
  const cs_di entries{count, size, size, columns_.data(), rows_.data(), values_.data(), count};
  const std::unique_ptr<cs_di, decltype(&cs_di_spfree)> matrix(cs_di_compress(&entries), cs_di_spfree);
  rows_.clear();
  columns_.clear();
  values_.clear();
  if (!matrix || cs_di_dupl(matrix.get()) == 0) throw std::bad_alloc();
  if (!factors_->symbolic) factors_->symbolic.reset(cs_di_sqr(order, matrix.get(), 0));
  if (!factors_->symbolic) throw std::bad_alloc();
  factors_->numeric.reset(cs_di_lu(matrix.get(), factors_->symbolic.get(), least_pivot_share()));
  return factors_->numeric != nullptr;
}

void SparseLu::solve(std::vector<double>& x) {
  const auto size = static_cast<int>(permuted_.size());
  if (size == 0) return;
  cs_di_ipvec(factors_->numeric->pinv, x.data(), permuted_.data(), size);
  cs_di_lsolve(factors_->numeric->L, permuted_.data());
  cs_di_usolve(factors_->numeric->U, permuted_.data());
  cs_di_ipvec(factors_->symbolic->q, permuted_.data(), x.data(), size);
}

}  // namespace loopflow
