#pragma once

// The format's words for the model's enumerations, shared by the reader and the writer. Each list is in the order of
// its enumeration.

#include <array>
#include <span>
#include <string_view>

namespace loopflow::inp {

/// A word, of which the first letters are enough, and after which anything may follow.
struct Keyword {
  /// Not explicit, so that a list of keywords reads as a list of words. 0 letters stands for all of them.
  constexpr Keyword(const char* spelling, std::size_t letters = 0, std::size_t old_letters = 0)
      : word(spelling),
        stem(letters > 0 ? word.substr(0, letters) : word),
        old_stem(old_letters > 0 ? word.substr(0, old_letters) : stem) {}

  std::string_view word;
  /// What EPANET 2.3 asks for.
  std::string_view stem;
  /// What EPANET 2.0 asked for.
  std::string_view old_stem;
};

using Keywords = std::span<const Keyword>;

template <class Enum>
constexpr std::string_view word_for(Keywords keywords, Enum value) {
  return keywords[static_cast<std::size_t>(value)].word;
}

namespace words {

constexpr Keyword demand{"DEMAND", 0, 4};
constexpr Keyword pressure{"PRESSURE", 0, 4};
constexpr Keyword power{"POWER", 0, 4};
constexpr Keyword pattern{"PATTERN", 4};
constexpr Keyword quality{"QUALITY", 4};

constexpr Keyword no_yes[] = {"NO", "YES"};
constexpr Keyword flow_units[] = {"CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS"};
constexpr Keyword pressure_units[] = {"PSI", "KPA", "METERS", "BAR", "FEET"};
constexpr Keyword formulas[] = {"H-W", "D-W", "C-M"};
constexpr Keyword demand_models[] = {"DDA", "PDA"};
constexpr Keyword quality_kinds[] = {"NONE", {"CHEMICAL", 4}, "AGE", "TRACE"};
/// From LinkType::prv on.
constexpr Keyword valve_types[] = {"PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV"};
constexpr Keyword source_types[] = {"CONCEN", "MASS", "SETPOINT", "FLOWPACED"};
constexpr Keyword mixing_models[] = {"MIXED", "2COMP", "FIFO", "LIFO"};
constexpr Keyword curve_types[] = {"VOLUME", "PUMP", "EFFIC", "HEADLOSS", "GENERIC", "VALVE"};
constexpr Keyword status_levels[] = {"NO", "YES", "FULL"};
constexpr Keyword statistics[] = {{"NONE", 2}, {"AVERAGED", 7}, "MINIMUM", "MAXIMUM", "RANGE"};
constexpr Keyword report_fields[] = {"ELEVATION", "DEMAND",   "HEAD",    "PRESSURE", "QUALITY",
                                     "LENGTH",    "DIAMETER", "FLOW",    "VELOCITY", "HEADLOSS",
                                     "QUALITY",   "STATE",    "SETTING", "REACTION", "F-FACTOR"};
constexpr Keyword rule_variables[] = {demand,
                                      "HEAD",
                                      "GRADE",
                                      "LEVEL",
                                      pressure,
                                      "FLOW",
                                      "STATUS",
                                      {"SETTING", 0, 4},
                                      power,
                                      "TIME",
                                      "CLOCKTIME",
                                      {"FILLTIME", 0, 4},
                                      {"DRAINTIME", 0, 4}};
constexpr Keyword relations[] = {"=", "<>", "<=", ">=", "<", ">"};
/// From RuleStatus::open on.
constexpr Keyword rule_statuses[] = {"OPEN", "CLOSED", "ACTIVE"};

}  // namespace words

}  // namespace loopflow::inp
