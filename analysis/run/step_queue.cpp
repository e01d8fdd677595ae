#include "analysis/run/step_queue.hpp"

#include <algorithm>
#include <system_error>

namespace loopflow {

StepQueue::StepQueue(const Network& network, std::function<void()> setup, Consumer consumer, bool threaded)
    : network_(&network), setup_(std::move(setup)), consumer_(std::move(consumer)), ring_(1) {
  if (threaded) start_worker(network.nodes.size() + network.links.size());
  if (!is_threaded()) setup_();
}

void StepQueue::start_worker(std::size_t elements) {
  // In nodes and links, of about 9 bytes each.
  constexpr std::size_t ring_elements = 1 << 18;
  constexpr std::size_t batch_elements = 1 << 14;
  constexpr std::size_t most_slots = 256;
  // Even with one slot the threads overlap, since it is not needed until the next step is solved.
  const std::size_t slots = std::clamp<std::size_t>(ring_elements / elements, 1, most_slots);
  batch_ = std::clamp<std::size_t>(batch_elements / elements, 1, (slots + 1) / 2);
  ring_.resize(slots);
  try {
    worker_ = std::thread([this] { work(); });
  } catch (const std::system_error&) {
    ring_.resize(1);
  }
}

StepQueue::~StepQueue() { stop(Phase::abandoned); }

HydraulicSnapshot& StepQueue::next() {
  if (is_threaded()) wait_for_a_slot();
  HydraulicSnapshot& slot = ring_[pushed_ % ring_.size()];
  // Slots are made as they are first needed, when the solver's set-up has given its memory back.
  if (slot.head.empty()) slot = &slot == ring_.data() ? HydraulicSnapshot(*network_) : ring_.front();
  return slot;
}

void StepQueue::wait_for_a_slot() {
  std::unique_lock lock(mutex_);
  if (pushed_ - consumed_ == ring_.size()) {
    changed_.wait(lock, [this] { return failure_ || pushed_ - consumed_ + batch_ <= ring_.size(); });
  }
  if (failure_) std::rethrow_exception(failure_);
}

void StepQueue::push() {
  if (!is_threaded()) {
    consumer_(ring_.front());
    return;
  }
  std::unique_lock lock(mutex_);
  const bool wake = ++pushed_ - consumed_ == batch_;
  lock.unlock();
  if (wake) changed_.notify_all();
}

void StepQueue::work() {
  try {
    setup_();
    consume_all();
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
    changed_.notify_all();
  }
}

void StepQueue::consume_all() {
  std::unique_lock lock(mutex_);
  while (true) {
    if (pushed_ == consumed_)
      changed_.wait(lock, [this] { return phase_ != Phase::open || pushed_ - consumed_ >= batch_; });
    if (phase_ == Phase::abandoned || pushed_ == consumed_) return;
    lock.unlock();
    consumer_(ring_[consumed_ % ring_.size()]);
    lock.lock();
    if (pushed_ - ++consumed_ + batch_ == ring_.size()) changed_.notify_all();
  }
}

void StepQueue::stop(Phase phase) {
  if (!is_threaded()) return;
  {
    const std::lock_guard lock(mutex_);
    phase_ = phase;
  }
  changed_.notify_all();
  worker_.join();
}

void StepQueue::finish() {
  stop(Phase::finishing);
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace loopflow
