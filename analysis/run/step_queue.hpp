#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "engine/model/team.hpp"
#include "engine/quality/flow_preparer.hpp"
#include "engine/quality/snapshot.hpp"

namespace loopflow {

struct QueuedStep : HydraulicSnapshot {
  FlowPreparation preparation;
};

/// Hands solved steps, in order, to a consumer: at once, or on a second thread through a ring of bounded size. While
/// that thread has no step, it helps the first.
class StepQueue final : public Helper {
 public:
  using Consumer = std::function<void(QueuedStep&)>;

  /// `setup` runs first, on the consumer's thread. If the system refuses a thread, the queue does without.
  StepQueue(const Network& network, std::function<void()> setup, Consumer consumer, bool threaded);
  /// Drops the steps that are still waiting.
  ~StepQueue();
  StepQueue(const StepQueue&) = delete;
  StepQueue& operator=(const StepQueue&) = delete;

  bool is_threaded() const { return worker_.joinable(); }

  /// The snapshot to fill next. It waits for one to be free, and throws what the consumer threw.
  QueuedStep& next();
  /// Whether the consumer was well behind at that call.
  bool lags() const { return lags_; }
  /// Hands that snapshot over.
  void push();
  /// Waits until every step is consumed, and throws what the consumer threw.
  void finish();

  void share(Index parts, const std::function<void(Index)>& work) override;

 private:
  enum class Phase : std::uint8_t { open, finishing, abandoned };

  struct Job {
    const std::function<void(Index)>& work;
    Index parts;
    std::atomic<Index> next_part = 0;

    void take_parts() {
      for (Index part = next_part++; part < parts; part = next_part++) work(part);
    }
  };

  void start_worker(std::size_t elements);
  void wait_for_a_slot();
  void work();
  void consume_all();
  void help(std::unique_lock<std::mutex>& lock);
  void stop(Phase phase);

  const Network* network_;
  std::function<void()> setup_;
  Consumer consumer_;
  std::vector<QueuedStep> ring_;
  /// Waking a thread costs as much as a small model's step, so each side is woken only for so many steps.
  std::size_t batch_ = 1;
  bool lags_ = false;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t pushed_ = 0;
  std::size_t consumed_ = 0;
  Phase phase_ = Phase::open;
  /// Until the second thread joins in, or the first has run out of parts.
  Job* open_job_ = nullptr;
  std::atomic<bool> is_helping_ = false;
  std::exception_ptr failure_;
  std::thread worker_;
};

}  // namespace loopflow
