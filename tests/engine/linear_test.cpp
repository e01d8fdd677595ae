#include <doctest/doctest.h>

#include <map>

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
      entries[{column, row}] = dice.between(-1, 1);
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

TEST_CASE("the symmetric solver is right for thin columns, a dense core and multipliers") {
  Dice dice(1);
  for (const Index size : {1, 3, 10, 60, 400}) {
    for (const int per_column : {0, 1, 2, 6}) {
      const Index first_constraint = size - (per_column > 0 ? size / 10 : 0);
      const Entries entries = random_upper(dice, size, first_constraint, per_column);
      SparsePattern pattern;
      for (const auto& [place, value] : entries) {
        place.first == place.second ? pattern.end_column() : pattern.rows.push_back(place.second);
      }
      SparseLdl matrix(pattern, first_constraint);
      const std::vector<double> expected = random_vector(dice, size);
      std::vector<double> x(size);
      for (const auto& [place, value] : entries) {
        const auto [column, row] = place;
        matrix.values()[matrix.entry(row, column)] = value;
        x[matrix.position(row)] += value * expected[column];
        if (row != column) x[matrix.position(column)] += value * expected[row];
      }
      REQUIRE(matrix.factorize());
      CHECK(matrix.is_positive_definite() == (first_constraint == size));
      matrix.solve(x);
      for (Index i = 0; i < size; ++i) CHECK(x[matrix.position(i)] == doctest::Approx(expected[i]).epsilon(1e-9));
    }
  }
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
