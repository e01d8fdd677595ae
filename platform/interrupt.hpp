#pragma once

// A program hears of Ctrl-C through a flag, and stops tidily at its next step. If that takes too long, as within a
// large solve, a thread that waits for the purpose cleans up and ends it. In a library none of this is switched on.

#include <atomic>
#include <functional>
#include <string>

namespace loopflow {

/// From now on Ctrl-C, a hang-up or a request to terminate sets the returned flag, and ends the process within a
/// second. A closed pipe or a file size limit becomes a failed write.
const std::atomic<bool>& catch_interrupts();

/// Runs the clean-ups that are left, says what became of the files, and ends the process as a shell expects of an
/// interrupted command.
[[noreturn]] void die_of_interrupt();

/// What `die_of_interrupt` is to say after "interrupted".
void set_last_words(const std::string& words);

/// While it lives, an interrupt does not end the process. It is for short work that must not be left half done.
class InterruptShield {
 public:
  InterruptShield();
  ~InterruptShield();
  InterruptShield(const InterruptShield&) = delete;
  InterruptShield& operator=(const InterruptShield&) = delete;

 private:
  bool is_raised_;
};

/// Work for the case that an interrupt ends the process while this lives. It may run on another thread, and the newest
/// runs first.
class InterruptCleanUp {
 public:
  explicit InterruptCleanUp(std::function<void()> work);
  ~InterruptCleanUp();
  InterruptCleanUp(const InterruptCleanUp&) = delete;
  InterruptCleanUp& operator=(const InterruptCleanUp&) = delete;

 private:
  std::function<void()> work_;
};

}  // namespace loopflow
