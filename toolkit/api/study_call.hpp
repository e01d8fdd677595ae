#pragma once

// What the studies' functions share.

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "engine/study/cases/service.hpp"
#include "engine/study/cases/study_options.hpp"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"

namespace loopflow::toolkit {

/// The caller's table of results, all NaN until its rows come.
class ResultRows {
 public:
  ResultRows(double* values, int rows, int columns) : columns_(columns) {
    require(rows >= 0 && columns >= 0, errc::bad_parameter);
    values_ = array_of(values, std::int64_t{rows} * columns);
    std::ranges::fill(values_, NAN);
  }

  void set(std::size_t row, std::span<const double> values) const {
    std::copy_n(values.begin(), std::min(columns_, values.size()), values_.begin() + row * columns_);
  }

 private:
  std::size_t columns_;
  std::span<double> values_;
};

/// Shows a study's progress. Returns false if it is to stop.
inline bool goes_on(Handle& handle, std::size_t done, std::size_t total) {
  handle.oversight.total = static_cast<std::int64_t>(total);
  handle.oversight.done = static_cast<std::int64_t>(done);
  const Preferences& chosen = handle.preferences;
  return !handle.oversight.stop &&
         (chosen.progress == nullptr ||
          chosen.progress(chosen.progress_data, static_cast<int>(done), static_cast<int>(total)) == 0);
}

inline void give_account(EN_Project handle, const Project& project, const StudyReport& report) {
  give_account(handle, {{"outcome", report.base},
                        {"cut_off", report.cut_off},
                        {"cut_off_demand", report.cut_off_demand * project.units.flow}});
}

/// Runs a body on a project that can be simulated, with its junctions first.
template <class Body>
int with_study(EN_Project handle, long time, long duration, Body body) {
  constexpr long longest = 2'000'000'000;
  handle = or_shared(handle);
  return with_account(handle, [&](Project& project) {
    require(time >= 0 && time <= valid_network(project).times.duration && duration >= 0 && duration <= longest,
            errc::bad_option_value);
    const auto progress = [handle](std::size_t done, std::size_t total) { return goes_on(*handle, done, total); };
    body(project, StudyOptions{.time = time, .threads = handle->preferences.threads, .progress = progress});
  });
}

/// The pressure, its junction and its time.
inline std::array<double, 3> lowest_values(const Project& project, const LowestPressure& lowest, Seconds time) {
  if (lowest.node == no_index) return {NAN, 0, NAN};
  return {lowest.value * project.units.pressure, static_cast<double>(project.index_of_node(lowest.node)),
          static_cast<double>(time)};
}

}  // namespace loopflow::toolkit
