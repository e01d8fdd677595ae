#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "engine/quality/snapshot.hpp"

namespace loopflow {

/// Hands solved steps, in order, to a consumer: at once, or on a second thread through a ring of bounded size.
class StepQueue {
 public:
  using Consumer = std::function<void(const HydraulicSnapshot&)>;

  /// `setup` runs first, on the consumer's thread. If the system refuses a thread, the queue does without.
  StepQueue(const Network& network, std::function<void()> setup, Consumer consumer, bool threaded);
  /// Drops the steps that are still waiting.
  ~StepQueue();
  StepQueue(const StepQueue&) = delete;
  StepQueue& operator=(const StepQueue&) = delete;

  bool is_threaded() const { return worker_.joinable(); }

  /// The snapshot to fill next. It waits for one to be free, and throws what the consumer threw.
  HydraulicSnapshot& next();
  /// Hands that snapshot over.
  void push();
  /// Waits until every step is consumed, and throws what the consumer threw.
  void finish();

 private:
  enum class Phase : std::uint8_t { open, finishing, abandoned };

  void start_worker(std::size_t elements);
  void wait_for_a_slot();
  void work();
  void consume_all();
  void stop(Phase phase);

  const Network* network_;
  std::function<void()> setup_;
  Consumer consumer_;
  std::vector<HydraulicSnapshot> ring_;
  /// Waking a thread costs as much as a small model's step, so each side is woken only for so many steps.
  std::size_t batch_ = 1;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t pushed_ = 0;
  std::size_t consumed_ = 0;
  Phase phase_ = Phase::open;
  std::exception_ptr failure_;
  std::thread worker_;
};

}  // namespace loopflow
