#include "engine/study/cases/case_queue.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "engine/model/error_codes.hpp"

namespace loopflow {
namespace {

constexpr std::size_t slots_per_thread = 4096;
constexpr std::chrono::milliseconds report_interval{20};

}  // namespace

int CaseQueue::run(const std::function<void()>& work) {
  const std::size_t wanted = options_->threads > 0 ? options_->threads : std::thread::hardware_concurrency();
  const std::size_t threads = std::max<std::size_t>(std::min(wanted, count_), 1);
  slots_ = std::vector<Slot>(std::min(threads * slots_per_thread, count_ + 1));
  const auto help = [&] {
    attempt(work);
    const std::lock_guard lock(mutex_);
    ++ended_helpers_;
    helper_ended_.notify_one();
  };
  std::vector<std::thread> helpers;
  helpers.reserve(threads - 1);
  try {
    while (helpers.size() + 1 < threads) helpers.emplace_back(help);
  } catch (const std::system_error&) {
    // The system allows no more, and those that there are will do.
  }
  attempt(work);
  attempt([&] { await_helpers(helpers.size()); });
  for (std::thread& helper : helpers) helper.join();

  for (std::size_t index = delivered_; index < taken_ && (!failure_ || was_stopped_); ++index) {
    const Slot& slot = slots_[index % slots_.size()];
    if (slot.delivery) slot.delivery();
  }
  if (failure_) std::rethrow_exception(failure_);
  return static_cast<int>(helpers.size()) + 1;
}

void CaseQueue::attempt(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
    stopping_ = true;
  }
}

void CaseQueue::await_helpers(std::size_t count) {
  for (;; poll()) {
    std::unique_lock lock(mutex_);
    if (helper_ended_.wait_for(lock, report_interval, [&] { return ended_helpers_ == count; })) return;
  }
}

void CaseQueue::poll() {
  if (!stopping_ && options_->progress && std::this_thread::get_id() == owner_ && Clock::now() >= next_report_) {
    was_stopped_ = !options_->progress(finished_, count_);
    require(!was_stopped_, errc::stopped);
    next_report_ = Clock::now() + report_interval;
  }
  require(!stopping_, errc::stopped);
}

bool CaseQueue::wait_for_case() {
  constexpr std::chrono::milliseconds pause{1};
  for (; taken_ < count_; std::this_thread::sleep_for(pause)) {
    poll();
    deliver();
    if (taken_ < delivered_ + slots_.size()) return true;
  }
  return false;
}

std::optional<std::size_t> CaseQueue::take() {
  std::size_t next = taken_;
  do {
    if (next >= std::min(count_, delivered_ + slots_.size())) return {};
  } while (!taken_.compare_exchange_weak(next, next + 1));
  return next;
}

void CaseQueue::finish(std::size_t index, Delivery delivery) {
  Slot& slot = slots_[index % slots_.size()];
  slot.delivery = std::move(delivery);
  slot.is_ready = true;
  ++finished_;
  deliver();
}

// If a delivery throws, the flag stays set, so that none follows it.
void CaseQueue::deliver() {
  if (!slots_[delivered_ % slots_.size()].is_ready || is_delivering_.test_and_set()) return;
  // Other threads could keep this one here for good, and it may be the one that reports progress and hears a stop.
  const std::size_t end = taken_;
  for (; delivered_ < end && slots_[delivered_ % slots_.size()].is_ready.exchange(false); ++delivered_) {
    std::exchange(slots_[delivered_ % slots_.size()].delivery, nullptr)();
  }
  is_delivering_.clear();
}

}  // namespace loopflow
