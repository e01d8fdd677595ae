#pragma once

// Runs work in a process of its own. That gives each run its own peak memory and working folder, and keeps another
// engine's symbols, scratch files and crashes away from ours.

#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace loopflow {

struct ProcessCost {
  double seconds = 0;           ///< wall time, start-up included
  std::int64_t peak_bytes = 0;  ///< resident; at least what the caller had resident
};

struct ProgramRun {
  ProcessCost cost;
  int exit_status = 0;
};

/// Whether a file that starts with these bytes is one that this system can run.
bool starts_as_program(std::string_view bytes);

/// Runs a program in `folder`, discarding what it prints. Throws if it cannot start or a signal ends it.
ProgramRun run_program(const std::vector<std::string>& command, const std::string& folder);

/// Calls `work` in a copy of this process, in `folder`, and leaves what it returns in `reply`. Its exception or crash
/// is thrown here, naming `who`. The caller must have no other threads.
ProcessCost call_in_child(const std::string& who, const std::string& folder, const std::function<std::string()>& work,
                          std::string& reply);

template <class Value>
struct Isolated {
  Value value;
  ProcessCost cost;
};

/// `call_in_child` for work that returns plain data.
template <class Work, class Value = std::invoke_result_t<Work>>
Isolated<Value> run_isolated(const std::string& who, const std::string& folder, const Work& work) {
  static_assert(std::is_trivially_copyable_v<Value>);
  const auto as_bytes = [&work] {
    const Value value = work();
    return std::string(reinterpret_cast<const char*>(&value), sizeof value);
  };
  std::string reply;
  Isolated<Value> result{.cost = call_in_child(who, folder, as_bytes, reply)};
  std::memcpy(&result.value, reply.data(), sizeof(Value));
  return result;
}

}  // namespace loopflow
