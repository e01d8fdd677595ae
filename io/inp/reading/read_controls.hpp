#pragma once

// [CONTROLS] and [RULES].

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

Control read_control(const Record& record, const Network& network);

/// Takes the lines of rules one by one. A rule with an error is dropped, and reading goes on at the next.
class RuleReader {
 public:
  RuleReader(const Network& network, std::vector<Rule>& rules) : network_(network), rules_(rules) {}

  void read(const Record& record);

 private:
  /// The first words of a rule's lines; also how far a rule has got.
  enum class Clause : std::uint8_t {
    rule,
    condition,
    also,
    alternative,
    then,
    otherwise,
    priority,
    disabled,
    none,
    failed
  };

  void read_clause(const Record& record);
  void start_rule(const Record& record);

  const Network& network_;
  std::vector<Rule>& rules_;
  Clause stage_ = Clause::none;
};

}  // namespace loopflow::inp
