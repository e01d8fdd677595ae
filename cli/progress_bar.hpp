#pragma once

#include <chrono>

#include "analysis/run/run.hpp"

namespace loopflow::cli {

/// Shows on standard error how far a run has come, once it has lasted long enough for anyone to wonder.
class ProgressBar : public RunExtension {
 public:
  ProgressBar() = default;
  ~ProgressBar() override { erase(); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void prepare(const Network& network, Report& report) override;
  void on_solve_begin(Seconds time) override;
  void erase();

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds first_delay{500};
  static constexpr std::chrono::milliseconds redraw_delay{100};

  Seconds duration_ = 0;
  Clock::time_point next_draw_ = Clock::now() + first_delay;
  bool visible_ = false;
};

}  // namespace loopflow::cli
