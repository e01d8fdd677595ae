#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>

#include "engine/study/cases/study_options.hpp"

namespace loopflow {

/// Hands out the numbers of a study's cases to its threads, and passes on their results in order. No thread may get far
/// ahead of the slowest, so memory does not grow with the cases.
class CaseQueue {
 public:
  /// Passes on one result. No two run at once.
  using Delivery = std::function<void()>;

  CaseQueue(std::size_t count, const StudyOptions& options) : count_(count), options_(&options) {}

  /// Runs `work` on each thread, this one among them, and returns their number. The first exception stops them all, and
  /// is thrown again here.
  int run(const std::function<void()>& work);

  /// Returns false if no case is left. A thread must not call it while it holds an unfinished one.
  bool wait_for_case();
  /// The next case, if one can be had without waiting.
  std::optional<std::size_t> take();
  void finish(std::size_t index, Delivery delivery);
  /// Throws errc::stopped if the study is to end. Long work calls it often.
  void poll();

 private:
  using Clock = std::chrono::steady_clock;

  void attempt(const std::function<void()>& work);
  /// Polls until the condition, which is read under the lock, holds.
  template <class Condition>
  void wait_until(Condition condition);
  bool has_room() const;

  const std::size_t count_;
  const StudyOptions* options_;
  const std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point next_report_;
  std::atomic<bool> stopping_ = false;
  std::atomic<std::size_t> finished_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  /// For each case that has been taken and not yet delivered; empty until it is finished.
  std::deque<Delivery> pending_;
  std::size_t delivered_ = 0;
  std::size_t most_pending_ = 0;
  std::exception_ptr failure_;
  bool was_stopped_ = false;
};

}  // namespace loopflow
