#pragma once

// Each system's part of interrupt.hpp.

#include <atomic>
#include <string_view>

namespace loopflow::signals {

/// From now on an interrupt sets the flag.
void start_catching(std::atomic<bool>& flag);

/// Returns once there has been one.
void wait_for_interrupt();

/// Prints on standard error, past any lock that another thread holds, and ends the process as interrupted.
[[noreturn]] void end_process(std::string_view message);

}  // namespace loopflow::signals
