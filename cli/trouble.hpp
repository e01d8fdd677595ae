#pragma once

// Failures of the commands that go on to the next model after one.

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "engine/model/error.hpp"
#include "io/error_text.hpp"
#include "platform/interrupt.hpp"

namespace loopflow::cli {

/// diff's exit status for a comparison that could not be made.
constexpr int exit_trouble = 2;

/// Does one model's work, and returns why it failed or else nothing. If the user has interrupted it, the process ends
/// here, once the work has removed its temporary files.
inline std::optional<std::string> failure_of(const std::function<void()>& work) {
  std::optional<std::string> failure;
  try {
    work();
  } catch (const Error& error) {
    failure = error_message(error.code(), error.what());
  } catch (const std::runtime_error& error) {
    failure = error.what();
  }
  if (catch_interrupts()) die_of_interrupt();
  return failure;
}

}  // namespace loopflow::cli
