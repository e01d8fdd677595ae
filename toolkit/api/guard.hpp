#pragma once

// The way into the library: every exported function runs its body through one of these, so that no exception reaches
// the caller. A body fails by throwing Error, and may return a code of its own.

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "epanet2_2.h"
#include "io/inp/reader.hpp"
#include "toolkit/project/project.hpp"

namespace loopflow::toolkit {

/// What the LF_ functions choose. It lasts as long as the handle.
struct Preferences {
  SolverSettings solver;
  ReadOptions reading;
  int threads = 1;
  int (*progress)(void*, int, int) = nullptr;
  void* progress_data = nullptr;
};

struct Checkpoint {
  Network network;
  SourceLines lines;
  Preferences preferences;
};

/// What another thread may see of a long call, and ask of it.
struct Oversight {
  std::atomic<bool> stop = false;
  std::atomic<std::int64_t> done = 0;
  std::atomic<std::int64_t> total = 0;
};

/// The texts that LF_gettext cannot work out afresh, and the one that it gave out last.
struct KeptTexts {
  std::string account = "{}";
  std::string trials;
  std::string page;
  std::string given_out;
};

struct Handle {
  Preferences preferences;
  void (*report_callback)(void*, void*, const char*) = nullptr;
  void* user_data = nullptr;
  /// After an opening that failed this holds only the report, which tells why.
  std::unique_ptr<Project> project;
  bool is_open = false;
  /// Of the last EN_runproject, until the next project is opened.
  std::optional<std::int64_t> departures_of_whole_run;
  /// The first `checkpoint_count` are in use. The others lend their memory to the next.
  std::vector<Checkpoint> checkpoints;
  std::size_t checkpoint_count = 0;
  Oversight oversight;
  KeptTexts texts;
};

}  // namespace loopflow::toolkit

/// What an EN_Project points to.
struct Project : loopflow::toolkit::Handle {};

namespace loopflow::toolkit {

/// The code for the exception being handled.
int current_error_code() noexcept;

/// Writes the exception being handled to the report, unless it only tells of a call out of order.
void report_current_error(Report& report) noexcept;

/// Lets the handle's report callback, if it has one, take the lines of its project's report.
void connect_report_callback(EN_Project handle);

template <class Body, class... Arguments>
int guard(Body body, Arguments&... arguments) noexcept {
  try {
    if constexpr (std::is_void_v<decltype(body(arguments...))>) {
      body(arguments...);
      return 0;
    } else {
      return body(arguments...);
    }
  } catch (...) {
    return current_error_code();
  }
}

template <class Body>
int with_handle(EN_Project handle, Body body) noexcept {
  return handle == nullptr ? errc::no_network : guard(body, *handle);
}

template <class Body>
int with_project(EN_Project handle, Body body) noexcept {
  return handle == nullptr || !handle->is_open ? errc::no_network : guard(body, *handle->project);
}

/// Stores what the body returns. After an error the output is `fallback`.
template <class Value, class Body>
int answer(EN_Project handle, Value* output, Body body, std::type_identity_t<Value> fallback = {}) noexcept {
  if (output != nullptr) *output = fallback;
  return with_project(handle, [&](Project& project) {
    require(output != nullptr, errc::bad_parameter);
    *output = static_cast<Value>(body(project));
  });
}

/// Stores the text that the body returns, with its terminator and no padding. After an error it is empty.
template <class Body>
int answer_text(EN_Project handle, char* output, Body body) noexcept {
  if (output != nullptr) *output = '\0';
  return with_project(handle, [&](Project& project) {
    require(output != nullptr, errc::bad_parameter);
    const auto text = body(project);
    output[text.copy(output, text.size())] = '\0';
  });
}

/// For a body that works a solver: its failures also go to the report. A closed project gives `unready`.
template <class Body>
int simulate(EN_Project handle, Body body, int unready = errc::no_network) noexcept {
  if (handle != nullptr && !handle->is_open) return unready;
  return with_project(handle, [&](Project& project) {
    try {
      return body(project);
    } catch (...) {
      report_current_error(project.report);
      throw;
    }
  });
}

/// For a body that uses the project's editor.
template <class Body>
int restructure(EN_Project handle, Body body) noexcept {
  return with_project(handle, [&](Project& project) {
    project.require_closed_solvers();
    const std::int64_t revision = project.editor.revision();
    body(project);
    if (project.editor.revision() != revision) project.structure_changed();
  });
}

}  // namespace loopflow::toolkit
