#include "engine/convergence/loop_jacobian.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/solver/linear/normal_matrix.hpp"

namespace loopflow {

LoopJacobian::LoopJacobian(CycleBasis basis, Index branch_count, FactorKind factor)
    : basis_(std::move(basis)),
      loops_on_(basis_.transposed(branch_count)),
      pattern_(normal_pattern(basis_, loops_on_)),
      factor_(pattern_, {size()}, factor),
      diagonal_(size()),
      off_diagonal_(pattern_.rows.size()) {}

void LoopJacobian::assemble(const std::vector<double>& gradient) {
  std::vector<double> column(size());
  for (Index loop = 0; loop < size(); ++loop) {
    for (const Arc arc : basis_.loop(loop)) {
      for (const Arc other : loops_on_.loop(arc.edge())) {
        if (other.edge() > loop) break;
        column[other.edge()] += arc.sign() * other.sign() * gradient[arc.edge()];
      }
    }
    diagonal_[loop] = std::exchange(column[loop], 0);
    for (Index at = pattern_.first[loop]; at < pattern_.first[loop + 1]; ++at) {
      off_diagonal_[at] = std::exchange(column[pattern_.rows[at]], 0);
    }
  }
}

std::vector<double> LoopJacobian::coupling(const std::vector<double>& weight) const {
  std::vector<double> product(size());
  for (Index loop = 0; loop < size(); ++loop) {
    for (Index at = pattern_.first[loop]; at < pattern_.first[loop + 1]; ++at) {
      const Index other = pattern_.rows[at];
      product[loop] += std::abs(off_diagonal_[at]) * weight[other];
      product[other] += std::abs(off_diagonal_[at]) * weight[loop];
    }
  }
  return product;
}

template <class OffDiagonal>
bool LoopJacobian::factorize_with(double diagonal_factor, OffDiagonal off_diagonal) {
  std::vector<double>& values = factor_.values();
  std::fill(values.begin(), values.end(), 0.0);
  for (Index loop = 0; loop < size(); ++loop) {
    values[factor_.entry(loop, loop)] = diagonal_factor * diagonal_[loop];
    for (Index at = pattern_.first[loop]; at < pattern_.first[loop + 1]; ++at) {
      values[factor_.entry(pattern_.rows[at], loop)] = off_diagonal(off_diagonal_[at]);
    }
  }
  return factor_.factorize() && factor_.is_positive_definite();
}

bool LoopJacobian::factorize_mix(double a, double b) {
  return factorize_with(a, [b](double entry) { return b * entry; });
}

bool LoopJacobian::factorize_comparison() {
  return factorize_with(1, [](double entry) { return -std::abs(entry); });
}

std::vector<double> LoopJacobian::solve(const std::vector<double>& right_side) const {
  std::vector<double> permuted(size());
  for (Index loop = 0; loop < size(); ++loop) permuted[factor_.position(loop)] = right_side[loop];
  factor_.solve(permuted);
  std::vector<double> solution(size());
  for (Index loop = 0; loop < size(); ++loop) solution[loop] = permuted[factor_.position(loop)];
  return solution;
}

// The inverse is symmetric, so each solve gives one of its rows.
LoopJacobian::InverseNorm LoopJacobian::inverse_norm(const std::vector<double>& weight) const {
  constexpr std::int64_t exact_work_limit = 200'000'000;
  if (size() * factor_nonzeros() > exact_work_limit) return {estimate_inverse_norm(weight), true};

  double norm = 0;
  std::vector<double> row(size());
  for (Index position = 0; position < size(); ++position) {
    std::fill(row.begin(), row.end(), 0.0);
    row[position] = 1;
    factor_.solve(row);
    double sum = 0;
    for (Index loop = 0; loop < size(); ++loop) sum += std::abs(row[factor_.position(loop)]) * weight[loop];
    norm = std::max(norm, sum);
  }
  return {norm, false};
}

// Hager's ascent: the signs of one row point to a row with a larger sum, if there is one nearby.
double LoopJacobian::estimate_inverse_norm(const std::vector<double>& weight) const {
  constexpr int ascents = 5;
  double norm = 0;
  std::vector<double> signed_weight = weight;
  for (int ascent = 0; ascent < ascents; ++ascent) {
    const std::vector<double> sums = solve(signed_weight);
    const auto by_size = [](double first, double second) { return std::abs(first) < std::abs(second); };
    std::vector<double> unit(size());
    unit[std::max_element(sums.begin(), sums.end(), by_size) - sums.begin()] = 1;
    const std::vector<double> row = solve(unit);
    for (Index loop = 0; loop < size(); ++loop) signed_weight[loop] = std::copysign(weight[loop], row[loop]);
    norm = std::max(norm, std::inner_product(row.begin(), row.end(), signed_weight.begin(), 0.0));
  }
  return norm;
}

}  // namespace loopflow
