#include "cli/progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "io/labels/labels.hpp"

namespace loopflow::cli {

void ProgressBar::prepare(const Network& network, Report& /*report*/) { duration_ = network.times.duration; }

void ProgressBar::on_solve_begin(Seconds time) {
  constexpr Seconds width = 40;
  const Clock::time_point now = Clock::now();
  if (duration_ == 0 || now < next_draw_) return;
  next_draw_ = now + redraw_delay;
  visible_ = true;
  const Seconds done = std::min(time, duration_);
  const std::string line = fmt::format("\r[{:<{}}] {:3}%  {} of {}", std::string(width * done / duration_, '#'), width,
                                       100 * done / duration_, clock_label(done), clock_label(duration_));
  std::fputs(line.c_str(), stderr);
}

void ProgressBar::erase() {
  if (visible_) std::fputs("\r\033[K", stderr);
  visible_ = false;
}

}  // namespace loopflow::cli
