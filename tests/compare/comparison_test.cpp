#include "analysis/compare/comparison.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstring>

#include "analysis/compare/comparison_text.hpp"
#include "tests/compare/village.hpp"

namespace loopflow::testing {
namespace {

/// The village's own run, to which another is compared.
struct VillagePair {
  VillagePair() { folder.run("a", village()); }

  void compare_with(const std::string& file) {
    const auto matchup = folder.match("a.out", file, "a.inp");
    comparison = compare_runs(matchup->input());
    text = comparison_text(matchup->input(), comparison);
  }

  void compare_with_edit(const std::string& from, const std::string& to, const std::string& file = "b.out") {
    folder.run("b", edited(village(), from, to));
    compare_with(file);
  }

  /// Compares with a copy of the binary file in which one value of the last period is shifted.
  void compare_with_shift(Field field, Index element, float shift) {
    constexpr std::size_t trailer_bytes = 28;
    std::string bytes = folder.read("a.out");
    Period last(8, 8);
    char* const place = bytes.data() + bytes.size() - trailer_bytes - last.values().size_bytes();
    std::memcpy(last.values().data(), place, last.values().size_bytes());
    last[field][element] += shift;
    std::memcpy(place, last.values().data(), last.values().size_bytes());
    folder.write("b.out", bytes);
    compare_with("b.out");
  }

  const EquationCheck& check_of(Equation equation) const { return comparison.equations.at(static_cast<int>(equation)); }

  RunFolder folder;
  Comparison comparison;
  std::string text;
};

constexpr Index green = 1;
constexpr Index cross = 3;

TEST_CASE_FIXTURE(VillagePair, "A run is the same as its own files, and satisfies the equations") {
  for (const char* file : {"a.out", "a.rpt"}) {
    compare_with(file);
    INFO(text);
    CHECK(comparison.same());
    CHECK(comparison.periods == 13);
    for (const EquationCheck& check : comparison.equations) {
      for (const int run : {0, 1}) {
        CHECK(check.checked[run] > (check.equation == Equation::tank_volume ? 11 : 60));
        CHECK(check.largest[run].error < 1e-3);
      }
    }
  }
}

TEST_CASE_FIXTURE(VillagePair, "The tolerance follows a report's precision") {
  compare_with_edit("Page 0", "Head Precision 0\nFlow Precision 0", "b.rpt");
  CHECK(comparison.largest_difference(Field::head) > 0.4);
  CHECK(comparison.same());
  compare_with_edit("Spring 12", "Spring 12.05", "b.rpt");
  CHECK_FALSE(comparison.same());
}

TEST_CASE_FIXTURE(VillagePair, "Elements are matched by ID, not by place") {
  compare_with_edit("Green 20 4 Day\nChapel 25 3 Day", "Chapel 25 3 Day\nGreen 20 4 Day");
  INFO(text);
  CHECK(comparison.same());
}

TEST_CASE_FIXTURE(VillagePair, "A changed roughness is named") {
  SUBCASE("from a binary file") {
    compare_with_edit("500 100 100", "500 100 90");
    CHECK(contains(text, "Roughness of pipe South: 100 in a.out, 90 in b.out."));
  }
  SUBCASE("from a report, which lists no roughness") { compare_with_edit("500 100 100", "500 100 90", "b.rpt"); }
  INFO(text);
  CHECK_FALSE(comparison.same());
  CHECK(contains(text, "results break the model's head-loss law"));
  CHECK(check_of(Equation::head_loss).broken[1].value_or(Residual{}).element == 2);
  CHECK_FALSE(check_of(Equation::head_loss).broken[0]);
}

TEST_CASE_FIXTURE(VillagePair, "A changed control is named") {
  compare_with_edit("AT TIME 8", "AT TIME 5:30", "b.rpt");
  INFO(text);
  CHECK(comparison.parting.value_or(Parting{}).values.time == 6 * 3600);
  CHECK(contains(text, "Nearest control or rule: Pump Lift changed by timer control, at 5:30:00 in b.rpt."));
}

TEST_CASE_FIXTURE(VillagePair, "A changed flow unit is named") {
  for (const char* file : {"b.out", "b.rpt"}) {
    compare_with_edit("Units LPS", "Units CMH", file);
    CHECK_FALSE(comparison.same());
    CHECK(comparison.findings.at(0) == "The flow units differ: L/s in the model, m3/h in " + std::string(file) + ".");
  }
}

TEST_CASE_FIXTURE(VillagePair, "Other edits are named") {
  const auto check_named = [this](const char* from, const char* to, const char* sentence) {
    compare_with_edit(from, to);
    INFO(text);
    CHECK_FALSE(comparison.same());
    CHECK(contains(text, sentence));
  };
  check_named("300 80 100", "300 100 100", "Diameter of link Cross: 80 in the model, 100 in b.out.");
  check_named("Mill 2 1.5", "Mill 3 1.5", "Elevation of node Mill: 2 in the model, 3 in b.out.");
  check_named("0 10 12 0", "0 10 13 0", "Diameter of tank Tower: 12 in the model, 13 in b.out.");
  check_named("Cross Chapel Forge 300 80 100\n", "", "Link Cross is missing from b.out.");
  check_named("Cross Chapel Forge", "Cross Forge Chapel", "a pipe from Forge to Chapel in b.out.");
  check_named("Duration 12:00", "Duration 10:00", "The periods differ: 13 from 0:00:00 to 12:00:00 in a.out, 11 from");
  check_named("Quality Age", "Quality None", "Water quality: age in the model, none in b.out.");
  check_named("[TIMES]", "[ENERGY]\nGlobal Efficiency 60\n[TIMES]", "Efficiency (%) of pump Lift: 75 in a.out, 60 in");
  check_named("Mill 2 1.5", "Mill 2 2.5", "break the model's demands by 1 L/s in node Mill");
}

TEST_CASE_FIXTURE(VillagePair, "Flows that break continuity are shown to be the wrong ones") {
  compare_with_shift(Field::flow, cross, 2);
  const EquationCheck& continuity = check_of(Equation::continuity);
  CHECK_FALSE(continuity.broken[0]);
  CHECK(continuity.broken[1].value_or(Residual{}).error == doctest::Approx(2).epsilon(1e-3));
  CHECK(contains(text, "b.out's results break continuity by 2 L/s"));
}

TEST_CASE_FIXTURE(VillagePair, "A report too coarse to show an error is not taken to be without it") {
  folder.run("b", edited(village(), "Page 0", "Head Precision 0\nPressure Precision 0"));
  compare_with_shift(Field::head, green, 0.05F);
  CHECK(check_of(Equation::head_loss).broken[1]);
  folder.write("a.out", folder.read("b.out"));
  compare_with("b.rpt");
  CHECK(check_of(Equation::head_loss).largest[0].error > 0.04);
  CHECK_FALSE(check_of(Equation::head_loss).broken[0]);
}

TEST_CASE_FIXTURE(VillagePair, "Runs that agree on a breach of continuity are the same, and it is told") {
  compare_with_shift(Field::flow, cross, 2);
  folder.write("a.out", folder.read("b.out"));
  compare_with("b.out");
  CHECK(comparison.same());
  CHECK(contains(text, "Both runs break continuity by 2 L/s"));
}

TEST_CASE_FIXTURE(VillagePair, "A pipe that a tank throttles is not held to its head-loss law") {
  compare_with_shift(Field::status, cross, static_cast<int>(LinkStatus::active) - static_cast<int>(LinkStatus::open));
  CHECK(check_of(Equation::head_loss).checked[1] == check_of(Equation::head_loss).checked[0] - 1);
}

TEST_CASE_FIXTURE(VillagePair, "A stopped pump's speed does not count, but a valve's setting does") {
  constexpr Index lift = 6;
  constexpr Index reducer = 7;
  compare_with_shift(Field::setting, lift, 1);
  CHECK(comparison.same());
  compare_with_shift(Field::setting, reducer, 0.01F);
  CHECK_FALSE(comparison.same());
}

TEST_CASE_FIXTURE(VillagePair, "A difference in quality alone is told apart") {
  compare_with_edit("[TIMES]", "[QUALITY]\nTower 5\n[TIMES]");
  CHECK_FALSE(comparison.same());
  CHECK(contains(text, "only water quality differs"));
}

TEST_CASE_FIXTURE(VillagePair, "A value beyond the tolerance, or no number at all, makes the runs differ") {
  compare_with_shift(Field::head, green, 0.008F);
  CHECK(comparison.same());
  compare_with_shift(Field::head, green, 0.013F);
  CHECK(contains(text, "first part in node Green at 12:00:00"));
  compare_with_shift(Field::head, green, std::nanf(""));
  CHECK_FALSE(comparison.same());
}

TEST_CASE_FIXTURE(VillagePair, "Results that cannot be compared are refused") {
  folder.run("other", "[JUNCTIONS]\nJ 0 1\n[RESERVOIRS]\nR 10\n[PIPES]\nP R J 100 6 100\n[REPORT]\nNodes All\n");
  CHECK(contains(refusal_of([this] { compare_with("other.out"); }), "holds the results of another model"));
  CHECK(contains(refusal_of([this] { compare_with("other.rpt"); }), "holds the results of another model"));
  CHECK(contains(refusal_of([this] { compare_with_edit("Duration", "Statistic Average\nDuration"); }),
                 "hold different statistics"));
}

}  // namespace
}  // namespace loopflow::testing
