#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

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

  struct Slot {
    Delivery delivery;
    std::atomic<bool> is_ready = false;
  };

  void attempt(const std::function<void()>& work);
  void await_helpers(std::size_t count);
  /// Passes on the results that are next in order, unless another thread is doing so.
  void deliver();

  const std::size_t count_;
  const StudyOptions* options_;
  const std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point next_report_;
  std::atomic<bool> stopping_ = false;
  bool was_stopped_ = false;

  // A thread that sleeps on a lock loses the time of several cases, so taking and finishing one never wait.
  std::atomic<std::size_t> taken_ = 0;
  std::atomic<std::size_t> finished_ = 0;
  std::atomic<std::size_t> delivered_ = 0;
  std::atomic_flag is_delivering_;
  /// A ring, for the cases that have been taken and not yet delivered.
  std::vector<Slot> slots_;

  std::mutex mutex_;
  std::condition_variable helper_ended_;
  std::size_t ended_helpers_ = 0;
  std::exception_ptr failure_;
};

}  // namespace loopflow
