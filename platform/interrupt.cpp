#include "platform/interrupt.hpp"

#include <chrono>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "platform/console.hpp"
#include "platform/signals.hpp"

namespace loopflow {
namespace {

constexpr std::chrono::milliseconds time_to_stop_tidily{300};

struct Interrupts {
  std::atomic<bool> are_caught = false;
  std::atomic<bool> has_come = false;
  /// Whoever ends the process takes it for good.
  std::recursive_mutex shield;
  std::vector<const std::function<void()>*> clean_ups;
  std::string last_words;
};

/// Never destroyed, since the waiting thread outlives `main`.
Interrupts& interrupts() {
  static auto& state = *new Interrupts;
  return state;
}

void end_slow_process() {
  signals::wait_for_interrupt();
  std::this_thread::sleep_for(time_to_stop_tidily);
  die_of_interrupt();
}

}  // namespace

const std::atomic<bool>& catch_interrupts() {
  Interrupts& state = interrupts();
  if (state.are_caught.exchange(true)) return state.has_come;
  signals::start_catching(state.has_come);
  try {
    std::thread(end_slow_process).detach();
  } catch (const std::system_error&) {
    // The system allows no more threads. The flag is still heard between steps.
  }
  return state.has_come;
}

void die_of_interrupt() {
  Interrupts& state = interrupts();
  const InterruptShield shield;
  while (!state.clean_ups.empty()) {
    const std::function<void()>* work = state.clean_ups.back();
    state.clean_ups.pop_back();
    try {
      (*work)();
    } catch (const std::exception&) {
      // The others are still worth doing.
    }
  }
  // A progress bar may stand on the line.
  signals::end_process((is_terminal(stderr) ? line_wiper() : "") + ("loopflow: interrupted" + state.last_words) + "\n");
}

void set_last_words(const std::string& words) {
  const InterruptShield shield;
  if (interrupts().are_caught) interrupts().last_words = words;
}

InterruptShield::InterruptShield() : is_raised_(interrupts().are_caught) {
  if (is_raised_) interrupts().shield.lock();
}

InterruptShield::~InterruptShield() {
  if (is_raised_) interrupts().shield.unlock();
}

InterruptCleanUp::InterruptCleanUp(std::function<void()> work) : work_(std::move(work)) {
  const InterruptShield shield;
  if (interrupts().are_caught) interrupts().clean_ups.push_back(&work_);
}

InterruptCleanUp::~InterruptCleanUp() {
  const InterruptShield shield;
  if (interrupts().are_caught) std::erase(interrupts().clean_ups, &work_);
}

}  // namespace loopflow
