#include "engine/solver/linear/cholmod_factor.hpp"

#include <cholmod.h>

#include <algorithm>
#include <array>
#include <new>

// CHOLMOD reports through this hook. Its own version prints to stdout, which a library must not do and which keeps the
// static archive from linking into a shared library.
extern "C" int cholmod_error(int status, const char* /*file*/, int /*line*/, const char* /*message*/,
                             cholmod_common* common) {
  common->status = status;
  return 1;
}

namespace loopflow {

struct CholmodFactor::Handles {
  Handles() { cholmod_start(&common); }
  ~Handles() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
  Handles(const Handles&) = delete;
  Handles& operator=(const Handles&) = delete;

  cholmod_common common{};
  cholmod_sparse matrix{};
  cholmod_factor* factor = nullptr;
};

CholmodFactor::CholmodFactor(SparsePattern upper, const std::vector<Index>& column_counts)
    : upper_(std::move(upper)), handles_(std::make_unique<Handles>()) {
  const auto size = static_cast<std::size_t>(upper_.size());
  cholmod_sparse& matrix = handles_->matrix;
  matrix.nrow = matrix.ncol = size;
  matrix.nzmax = upper_.rows.size();
  matrix.p = upper_.first.data();
  matrix.i = upper_.rows.data();
  matrix.stype = 1;
  matrix.itype = CHOLMOD_INT;
  matrix.xtype = CHOLMOD_REAL;
  matrix.dtype = CHOLMOD_DOUBLE;
  matrix.sorted = matrix.packed = 1;

  cholmod_common& common = handles_->common;
  common.grow2 = 0;  // the column counts are exact, so the factor needs no slack
  handles_->factor = cholmod_allocate_factor(size, &common);
  if (handles_->factor == nullptr) throw std::bad_alloc();
  std::copy(column_counts.begin(), column_counts.end(), static_cast<int*>(handles_->factor->ColCount));
  if (cholmod_change_factor(CHOLMOD_REAL, 0, 0, 0, 1, handles_->factor, &common) == 0 ||
      cholmod_allocate_work(size, size, size, &common) == 0) {
    throw std::bad_alloc();
  }
}

CholmodFactor::~CholmodFactor() = default;

bool CholmodFactor::factorize(const double* values) {
  if (upper_.size() == 0) return true;
  cholmod_factor* factor = handles_->factor;
  handles_->matrix.x = const_cast<double*>(values);
  std::array<double, 2> shift{};
  cholmod_rowfac(&handles_->matrix, nullptr, shift.data(), 0, factor->n, factor, &handles_->common);
  return handles_->common.status == CHOLMOD_OK && factor->minor == factor->n;
}

CoreFactor::Columns CholmodFactor::columns() const {
  const cholmod_factor& factor = *handles_->factor;
  return {upper_.size(), static_cast<const int*>(factor.p), static_cast<const int*>(factor.i),
          static_cast<const double*>(factor.x)};
}

}  // namespace loopflow
