#pragma once

// Runs work in a process of its own. That gives each run its own peak memory and working folder, and keeps another
// engine's symbols, scratch files and crashes away from ours.

#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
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
/// Whether a file is named as this system names its programs.
bool is_program_name(const std::string& path);

/// Runs a program in `folder`, discarding what it prints. Throws if it cannot start or crashes.
ProgramRun run_program(const std::vector<std::string>& command, const std::string& folder);

/// Work that a child can be asked for. Windows cannot copy a process, so there the child is this program started anew,
/// and knows nothing but the request.
struct ChildTask {
  std::string_view name;
  std::string (*work)(std::string_view request);
};

struct ChildReply {
  std::string bytes;
  ProcessCost cost;
};

/// The task's exception or crash is thrown here, naming `who`. No other thread of the caller may be at work.
ChildReply call_in_child(const std::string& who, const std::string& folder, const ChildTask& task,
                         std::string_view request);

/// For the start of `main`, with its arguments. If this process is such a child, it does its task and ends.
void serve_if_child(const std::vector<std::string>& arguments, std::span<const ChildTask> tasks);

/// Plain data and some text, as a request or a reply.
template <class Value>
struct Message {
  static_assert(std::is_trivially_copyable_v<Value>);

  static Message from(std::string_view bytes) {
    if (bytes.size() < sizeof(Value)) throw std::runtime_error("a message between processes is cut short");
    Message message{.text = std::string(bytes.substr(sizeof(Value)))};
    std::memcpy(&message.value, bytes.data(), sizeof(Value));
    return message;
  }
  std::string bytes() const { return std::string(reinterpret_cast<const char*>(&value), sizeof value) + text; }

  Value value{};
  std::string text;
};

}  // namespace loopflow
