#include "engine/study/cases/case_queue.hpp"

#include <algorithm>
#include <system_error>
#include <utility>
#include <vector>

#include "engine/model/error_codes.hpp"

namespace loopflow {
namespace {

constexpr std::size_t pending_per_thread = 4096;
constexpr std::chrono::milliseconds report_interval{20};

}  // namespace

template <class Condition>
void CaseQueue::wait_until(Condition condition) {
  for (bool holds = false; !holds;) {
    poll();
    std::unique_lock lock(mutex_);
    holds = changed_.wait_for(lock, report_interval, condition);
  }
}

int CaseQueue::run(const std::function<void()>& work) {
  const std::size_t wanted = options_->threads > 0 ? options_->threads : std::thread::hardware_concurrency();
  const std::size_t threads = std::max<std::size_t>(std::min(wanted, count_), 1);
  most_pending_ = threads * pending_per_thread;
  std::vector<std::thread> helpers;
  helpers.reserve(threads - 1);
  try {
    while (helpers.size() + 1 < threads) helpers.emplace_back([&] { attempt(work); });
  } catch (const std::system_error&) {
    // The system allows no more, and those that there are will do.
  }
  attempt(work);
  attempt([this] { wait_until([this] { return delivered_ == count_; }); });
  for (std::thread& helper : helpers) helper.join();

  if (was_stopped_) {
    for (const Delivery& delivery : pending_) {
      if (delivery) delivery();
    }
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

void CaseQueue::poll() {
  if (!stopping_ && options_->progress && std::this_thread::get_id() == owner_ && Clock::now() >= next_report_) {
    was_stopped_ = !options_->progress(finished_, count_);
    if (was_stopped_) stopping_ = true;
    next_report_ = Clock::now() + report_interval;
  }
  require(!stopping_, errc::stopped);
}

bool CaseQueue::has_room() const { return pending_.size() < most_pending_; }

bool CaseQueue::wait_for_case() {
  bool is_left = false;
  wait_until([&] {
    is_left = delivered_ + pending_.size() < count_;
    return !is_left || has_room();
  });
  return is_left;
}

std::optional<std::size_t> CaseQueue::take() {
  const std::lock_guard lock(mutex_);
  const std::size_t next = delivered_ + pending_.size();
  if (next == count_ || !has_room()) return {};
  pending_.emplace_back();
  return next;
}

void CaseQueue::finish(std::size_t index, Delivery delivery) {
  ++finished_;
  const std::lock_guard lock(mutex_);
  const bool was_full = !has_room();
  pending_[index - delivered_] = std::move(delivery);
  while (!pending_.empty() && pending_.front()) {
    // One that throws stays behind, empty, so that nothing after it is delivered.
    std::exchange(pending_.front(), nullptr)();
    pending_.pop_front();
    ++delivered_;
  }
  if (was_full || delivered_ == count_) changed_.notify_all();
}

}  // namespace loopflow
