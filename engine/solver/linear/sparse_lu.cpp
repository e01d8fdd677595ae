#include "engine/solver/linear/sparse_lu.hpp"

#include <cs.h>

#include <new>

namespace loopflow {

struct SparseLu::Factors {
  std::unique_ptr<cs_dis, decltype(&cs_di_sfree)> symbolic{nullptr, cs_di_sfree};
  std::unique_ptr<cs_din, decltype(&cs_di_nfree)> numeric{nullptr, cs_di_nfree};
};

SparseLu::SparseLu(Index size) : permuted_(size), factors_(std::make_unique<Factors>()) {}

SparseLu::~SparseLu() = default;

bool SparseLu::factorize() {
  constexpr int symmetric_order = 1;
  constexpr double diagonal_preference = 1e-3;
  const auto size = static_cast<int>(permuted_.size());
  if (size == 0) return true;
  const auto count = static_cast<int>(values_.size());
  const cs_di entries{count, size, size, columns_.data(), rows_.data(), values_.data(), count};
  const std::unique_ptr<cs_di, decltype(&cs_di_spfree)> matrix(cs_di_compress(&entries), cs_di_spfree);
  rows_.clear();
  columns_.clear();
  values_.clear();
  if (!matrix || cs_di_dupl(matrix.get()) == 0) throw std::bad_alloc();
  if (!factors_->symbolic) factors_->symbolic.reset(cs_di_sqr(symmetric_order, matrix.get(), 0));
  if (!factors_->symbolic) throw std::bad_alloc();
  factors_->numeric.reset(cs_di_lu(matrix.get(), factors_->symbolic.get(), diagonal_preference));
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
