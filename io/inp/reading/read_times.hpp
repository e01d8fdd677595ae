#pragma once

// [TIMES].

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

class TimesReader {
 public:
  explicit TimesReader(Network& network);

  void read(const Record& record);
  /// After the patterns: gives each step its default, fits the steps to each other and checks their number.
  void finish(DiagnosticLog& log);

 private:
  void refuse_zero_steps(DiagnosticLog& log) const;
  void refuse_endless_run(DiagnosticLog& log) const;

  Network& network_;
  int duration_line_ = 0;
  int hydraulic_step_line_ = 0;
  int pattern_step_line_ = 0;
};

}  // namespace loopflow::inp
