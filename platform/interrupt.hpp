#pragma once

#include <atomic>

namespace loopflow {

/// From now on Ctrl-C, a hang-up or a request to terminate sets the returned flag, so that a run can stop tidily. A
/// second one ends the process at once. A closed pipe or a file size limit becomes a failed write.
const std::atomic<bool>& catch_interrupts();

/// Ends the process by the signal that was caught, as a shell expects of an interrupted command.
[[noreturn]] void die_of_interrupt();

}  // namespace loopflow
