#include <doctest/doctest.h>

#include <cmath>
#include <map>

#include "engine/solver/linear/backend.hpp"
#include "engine/solver/linear/sparse_ldl.hpp"
#include "engine/solver/linear/sparse_lu.hpp"
#include "tests/support/random_network.hpp"

namespace loopflow::testing {
namespace {

/// By column and row.
using Entries = std::map<std::pair<Index, Index>, double>;

/// The upper triangle of a dominant matrix whose unknowns from `first_constraint` on are multipliers.
Entries random_upper(Dice& dice, Index size, Index first_constraint, int per_column) {
  Entries entries;
  for (Index column = 0; column < size; ++column) {
    for (int i = 0; i < per_column && column > 0; ++i) {
      const Index row = dice.below(std::min(column, first_constraint));
      const double value = dice.between(-1, 1);
      entries[{column, row}] = column < first_constraint ? value : std::copysign(1, value);
      entries[{row, row}] += 1;
    }
    entries[{column, column}] = column < first_constraint ? per_column + 1 : -dice.between(1e-8, 1);
  }
  return entries;
}

std::vector<double> random_vector(Dice& dice, Index size) {
  std::vector<double> values(size);
  for (double& value : values) value = dice.between(-1, 1);
  return values;
}

SparsePattern pattern_of(const Entries& entries) {
  SparsePattern pattern;
  for (const auto& [place, value] : entries) {
    place.first == place.second ? pattern.end_column() : pattern.rows.push_back(place.second);
  }
  return pattern;
}

/// Returns the right-hand side whose solution is `expected`.
std::vector<double> set_system(const Entries& entries, const std::vector<double>& expected, SparseLdl& matrix) {
  std::vector<double> x(expected.size());
  std::fill(matrix.values().begin(), matrix.values().end(), 0.0);
  for (const auto& [place, value] : entries) {
    const auto [column, row] = place;
    matrix.values()[matrix.entry(row, column)] = value;
    x[matrix.position(row)] += value * expected[column];
    if (row != column) x[matrix.position(column)] += value * expected[row];
  }
  return x;
}

TEST_CASE("each factorisation is right for thin columns, a dense core and multipliers") {
  Dice dice(1);
  for (const Index size : {1, 3, 10, 60, 400}) {
    for (const int per_column : {0, 1, 2, 6}) {
      const Index first_constraint = size - (per_column > 0 ? size / 10 : 0);
      const Entries entries = random_upper(dice, size, first_constraint, per_column);
      const std::vector<double> expected = random_vector(dice, size);
      for (const FactorKind kind : {FactorKind::automatic, FactorKind::cholmod, FactorKind::builtin}) {
        SparseLdl matrix(pattern_of(entries), {first_constraint}, kind);
        std::vector<double> in_one_pass = set_system(entries, expected, matrix);
        REQUIRE(matrix.factorize_and_start(in_one_pass));
        matrix.finish_solve(in_one_pass);
        std::vector<double> x = set_system(entries, expected, matrix);
        REQUIRE(matrix.factorize());
        CHECK(matrix.is_positive_definite() == (first_constraint == size));
        matrix.solve(x);
        for (Index i = 0; i < size; ++i) {
          CHECK(x[matrix.position(i)] == doctest::Approx(expected[i]).epsilon(1e-9));
          CHECK(in_one_pass[matrix.position(i)] == doctest::Approx(expected[i]).epsilon(1e-9));
        }
      }
    }
  }
}

TEST_CASE("CHOLMOD does at least half of the multiply-adds, all of them, or none") {
  Dice dice(3);
  for (const Index size : {10, 200, 3000}) {
    for (const int per_column : {1, 2}) {
      const SparsePattern pattern = pattern_of(random_upper(dice, size, size, per_column));
      CHECK((SparseLdl(pattern, {size}, FactorKind::automatic).cholmod_share() >= 0.5) == has_cholmod());
      CHECK(SparseLdl(pattern, {size}, FactorKind::cholmod).cholmod_share() == (has_cholmod() ? 1 : 0));
      CHECK(SparseLdl(pattern, {size}, FactorKind::builtin).cholmod_share() == 0);
    }
  }
}

TEST_CASE("two multipliers on the same unknowns lose no digits, though their diagonals are tiny") {
  const Entries entries{{{0, 0}, 3},     {{1, 0}, -1}, {{1, 1}, 2}, {{2, 0}, 1},    {{2, 1}, -1},
                        {{2, 2}, -1e-8}, {{3, 0}, 1},  {{3, 1}, 1}, {{3, 3}, -1e-8}};
  const std::vector<double> expected{0.3, -0.7, 20, 5};
  SparseLdl matrix(pattern_of(entries), {2}, FactorKind::automatic);
  std::vector<double> x = set_system(entries, expected, matrix);
  REQUIRE(matrix.factorize());
  matrix.solve(x);
  for (Index i = 0; i < 4; ++i) CHECK(x[matrix.position(i)] == doctest::Approx(expected[i]).epsilon(1e-12));
}

TEST_CASE("the unsymmetric solver sums repeated entries, and reports a singular matrix") {
  Dice dice(2);
  constexpr Index size = 80;
  const std::vector<double> expected = random_vector(dice, size);
  std::vector<double> x(size);
  SparseLu matrix(size);
  for (const auto& [place, value] : random_upper(dice, size, size, 3)) {
    const auto [column, row] = place;
    matrix.add(row, column, value);
    matrix.add(column, row, value / 2);
    x[row] += value * expected[column];
    x[column] += value / 2 * expected[row];
  }
  REQUIRE(matrix.factorize());
  matrix.solve(x);
  for (Index i = 0; i < size; ++i) CHECK(x[i] == doctest::Approx(expected[i]).epsilon(1e-9));

  SparseLu singular(2);
  for (Index i = 0; i < 4; ++i) singular.add(i / 2, i % 2, 1);
  CHECK(!singular.factorize());
}

}  // namespace
}  // namespace loopflow::testing
