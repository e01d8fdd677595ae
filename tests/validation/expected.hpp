#pragma once

#include <string>
#include <vector>

namespace loopflow::testing {

/// EPANET's answer for one model, from the text that regenerate.mjs writes. Each comparison gives "" if all agrees.
class Expected {
 public:
  explicit Expected(const std::string& text);

  /// Whether EPANET gave up on a step, where rescue carries on.
  bool runs_out_of_trials() const;

  /// Words and columns must be the same, and each number but for its last digit. loopflow's own notes are left out.
  std::string first_difference_in_report(const std::string& report) const;
  std::string first_difference_in_binary(const std::string& bytes) const;

 private:
  std::vector<std::string> report_;
  std::vector<std::string> binary_;
};

}  // namespace loopflow::testing
