#include "analysis/compare/differences.hpp"

#include <doctest/doctest.h>

namespace loopflow::testing {
namespace {

TEST_CASE("A tally gives the largest, the mean and the 99th percentile") {
  DifferenceTally tally(Field::head);
  for (int i = 1; i <= 1000; ++i) {
    tally.add({.element = i % 20, .time = i / 20, .difference = 0.001 * i, .beyond_tolerance = i > 985});
  }
  const QuantityDifferences result = tally.result(0);
  CHECK(result.compared == 1000);
  CHECK(result.largest == doctest::Approx(1));
  CHECK(result.mean == doctest::Approx(0.5005));
  CHECK(result.percentile_99 >= 0.99);
  CHECK(result.percentile_99 <= 0.99 * 1.01);
  CHECK(result.beyond_tolerance == 15);
  CHECK(result.first_beyond.value_or(ValuePair{}).difference == doctest::Approx(0.999));
  CHECK_FALSE(result.agrees);
  CHECK_FALSE(tally.result(0.01).agrees);
  CHECK(tally.result(0.02).agrees);
}

TEST_CASE("The worst elements are listed once each, those beyond their tolerance first") {
  DifferenceTally tally(Field::flow);
  tally.add({.element = 1, .time = 0, .difference = 5});
  tally.add({.element = 2, .time = 0, .difference = 1, .beyond_tolerance = true});
  tally.add({.element = 3, .time = 0, .difference = 0});
  tally.add({.element = 1, .time = 60, .difference = 7});
  const std::vector<ValuePair> worst = tally.result(0).worst;
  REQUIRE(worst.size() == 2);
  CHECK(worst[0].element == 2);
  CHECK(worst[1].element == 1);
  CHECK(worst[1].time == 60);
}

}  // namespace
}  // namespace loopflow::testing
