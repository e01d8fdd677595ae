#pragma once

#include <chrono>
#include <string>

#include "analysis/run/run.hpp"

namespace loopflow::cli {

/// Shows on standard error how far some work has come, once it has lasted long enough for anyone to wonder.
class ProgressLine {
 public:
  ProgressLine() = default;
  ~ProgressLine() { erase(); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void erase();

 protected:
  using Clock = std::chrono::steady_clock;

  bool is_due() const { return Clock::now() >= next_draw_; }
  void draw(std::int64_t done, std::int64_t total, const std::string& text);

 private:
  static constexpr std::chrono::milliseconds first_delay{500};
  static constexpr std::chrono::milliseconds redraw_delay{100};

  Clock::time_point next_draw_ = Clock::now() + first_delay;
  bool visible_ = false;
};

/// Of a run.
class ProgressBar : public RunExtension, ProgressLine {
 public:
  void prepare(const Network& network, Report& report) override;
  void on_solve_begin(Seconds time) override;

 private:
  Seconds duration_ = 0;
};

/// Of a study, with the time that is left.
class CaseProgress : public ProgressLine {
 public:
  void show(std::size_t done, std::size_t total);

 private:
  Clock::time_point started_ = Clock::now();
};

}  // namespace loopflow::cli
