#include "cli/progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "io/labels/labels.hpp"
#include "platform/console.hpp"

namespace loopflow::cli {

void ProgressLine::draw(std::int64_t done, std::int64_t total, const std::string& text) {
  constexpr std::int64_t width = 30;
  next_draw_ = Clock::now() + redraw_delay;
  visible_ = true;
  const std::string line = fmt::format("\r[{:<{}}] {:3}%  {:<40.40}", std::string(width * done / total, '#'), width,
                                       100 * done / total, text);
  std::fputs(line.c_str(), stderr);
}

void ProgressLine::erase() {
  if (visible_) std::fputs(line_wiper().c_str(), stderr);
  visible_ = false;
}

void ProgressBar::prepare(const Network& network, Report& /*report*/) { duration_ = network.times.duration; }

void ProgressBar::on_solve_begin(Seconds time) {
  if (duration_ == 0 || !is_due()) return;
  const Seconds done = std::min(time, duration_);
  draw(done, duration_, fmt::format("{} of {}", clock_label(done), clock_label(duration_)));
}

void CaseProgress::show(std::size_t done, std::size_t total) {
  if (total == 0 || !is_due()) return;
  std::string text = fmt::format("{} of {}", done, total);
  if (done > 0) {
    const double seconds = std::chrono::duration<double>(Clock::now() - started_).count();
    text += fmt::format(
        ", {} left",
        clock_label(std::llround(std::ceil(seconds * static_cast<double>(total - done) / static_cast<double>(done)))));
  }
  draw(done, total, text);
}

}  // namespace loopflow::cli
