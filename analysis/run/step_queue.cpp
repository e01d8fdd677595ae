#include "analysis/run/step_queue.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

namespace loopflow {

StepQueue::StepQueue(const Network& network, std::function<void()> setup, Consumer consumer, bool threaded)
    : network_(&network), setup_(std::move(setup)), consumer_(std::move(consumer)), ring_(1) {
  if (threaded) start_worker(network.nodes.size() + network.links.size());
  if (!is_threaded()) setup_();
}

void StepQueue::start_worker(std::size_t elements) {
  // In nodes and links, of about 9 bytes each.
  constexpr std::size_t most_elements = 1 << 18;
  // A step that is prepared for water quality takes several times as much.
  const bool has_quality = network_->quality.kind != QualityKind::none;
  const std::size_t ring_elements =
      has_quality ? std::clamp(4 * elements, most_elements / 2, most_elements) : most_elements;
  constexpr std::size_t batch_elements = 1 << 15;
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

QueuedStep& StepQueue::next() {
  if (is_threaded()) wait_for_a_slot();
  QueuedStep& slot = ring_[pushed_ % ring_.size()];
  slot.preparation.is_made = false;
  // Slots are made as they are first needed, when the solver's set-up has given its memory back.
  HydraulicSnapshot& hydraulics = slot;
  const HydraulicSnapshot& first = ring_.front();
  if (slot.head.empty()) hydraulics = &hydraulics == &first ? HydraulicSnapshot(*network_) : first;
  return slot;
}

void StepQueue::wait_for_a_slot() {
  std::unique_lock lock(mutex_);
  if (pushed_ - consumed_ == ring_.size()) {
    changed_.wait(lock, [this] { return failure_ || pushed_ - consumed_ + batch_ <= ring_.size(); });
  }
  if (failure_) std::rethrow_exception(failure_);
  lags_ = pushed_ - consumed_ >= 2 * batch_;
}

void StepQueue::share(Index parts, const std::function<void(Index)>& work) {
  Job job{work, parts};
  const auto offer = [this](Job* offered) {
    const std::lock_guard lock(mutex_);
    open_job_ = offered;
  };
  offer(&job);
  changed_.notify_all();
  job.take_parts();
  offer(nullptr);
  // It has one part left at most, which takes no longer than going to sleep would.
  while (is_helping_) std::this_thread::yield();
}

void StepQueue::help(std::unique_lock<std::mutex>& lock) {
  Job* const job = std::exchange(open_job_, nullptr);
  is_helping_ = true;
  lock.unlock();
  job->take_parts();
  is_helping_ = false;
  lock.lock();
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
      changed_.wait(lock,
                    [this] { return phase_ != Phase::open || pushed_ - consumed_ >= batch_ || open_job_ != nullptr; });
    if (pushed_ == consumed_ && open_job_ != nullptr) {
      help(lock);
      continue;
    }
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
