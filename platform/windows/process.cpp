#include "platform/process.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "platform/clock.hpp"
#include "platform/file.hpp"
#include "platform/file_system.hpp"
#include "platform/native_path.hpp"
#include "platform/paths.hpp"
#include "platform/system.hpp"
#include "platform/windows/win32.hpp"
// It needs windows.h.
#include <psapi.h>

namespace loopflow {
namespace {

/// With a task's name and a file after it. The file holds the request, and then the outcome.
constexpr std::string_view child_flag = "--serve-parent";

struct TaskOutcome {
  bool succeeded = false;
  std::int64_t peak_bytes = 0;
};

std::int64_t peak_bytes_of(HANDLE process) {
  PROCESS_MEMORY_COUNTERS counters{};
  K32GetProcessMemoryInfo(process, &counters, sizeof counters);
  return static_cast<std::int64_t>(counters.PeakWorkingSetSize);
}

/// A program splits its own command line. In that, backslashes count double only before a quotation mark.
std::wstring command_line(const std::vector<std::string>& command) {
  std::wstring line;
  for (const std::string& word : command) {
    const bool is_plain = !word.empty() && word.find_first_of(" \t\"") == std::string::npos;
    line += line.empty() ? L"" : L" ";
    line += is_plain ? L"" : L"\"";
    std::size_t backslashes = 0;
    for (const wchar_t letter : native_path(word).wstring()) {
      if (letter == L'"') line.append(backslashes + 1, L'\\');
      backslashes = letter == L'\\' ? backslashes + 1 : 0;
      line += letter;
    }
    if (!is_plain) line.append(backslashes, L'\\') += L'"';
  }
  return line;
}

/// A run may take hours, and must not outlive the command that asked for it.
win32::Handle job_that_ends_with_us() {
  win32::Handle job = win32::owned(CreateJobObjectW(nullptr, nullptr));
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
  return job;
}

ProgramRun run_as(const std::string& who, const std::vector<std::string>& command, const std::string& folder) {
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  const win32::Handle null = win32::owned(
      CreateFileW(L"NUL", GENERIC_READ | GENERIC_WRITE, win32::share_all, &inherited, OPEN_EXISTING, 0, nullptr));
  STARTUPINFOW start{.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES};
  start.hStdInput = start.hStdOutput = start.hStdError = null.get();
  std::wstring line = command_line(command);
  const std::wstring place = win32::full_path(native_path(folder).native());
  const win32::Handle job = job_that_ends_with_us();
  // A crash would otherwise wait for someone to close its dialogue.
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);

  LapTimer watch;
  PROCESS_INFORMATION child{};
  if (CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, 0, nullptr, place.c_str(), &start, &child) == 0) {
    const std::error_code error = os::last_error();
    throw std::system_error(error, "cannot run " + who);
  }
  CloseHandle(child.hThread);
  const win32::Handle process = win32::owned(child.hProcess);
  AssignProcessToJobObject(job.get(), process.get());
  // Before its folder is removed, in which it may be making files.
  const InterruptCleanUp stop_child([&] {
    TerminateProcess(process.get(), CONTROL_C_EXIT);
    WaitForSingleObject(process.get(), INFINITE);
  });
  WaitForSingleObject(process.get(), INFINITE);
  const ProcessCost cost{watch.lap(), peak_bytes_of(process.get())};
  DWORD status = 0;
  GetExitCodeProcess(process.get(), &status);
  constexpr DWORD crash_mask = 0xF000'0000;
  constexpr DWORD crash_class = 0xC000'0000;
  if ((status & crash_mask) == crash_class)
    throw std::runtime_error(fmt::format("{} crashed, with status {:#x}", who, status));
  return {cost, static_cast<int>(status)};
}

std::string content_of(const std::string& path) {
  const File file = File::open(path, results_role);
  std::string bytes(file.size(), '\0');
  file.read_at(0, bytes);
  return bytes;
}

}  // namespace

bool starts_as_program(std::string_view bytes) { return bytes.starts_with("MZ"); }

bool is_program_name(const std::string& path) {
  return extension_of(path).empty() || _stricmp(extension_of(path).c_str(), ".exe") == 0;
}

ProgramRun run_program(const std::vector<std::string>& command, const std::string& folder) {
  return run_as(command.front(), command, folder);
}

ChildReply call_in_child(const std::string& who, const std::string& folder, const ChildTask& task,
                         std::string_view request) {
  const TemporaryFolder exchange;
  const std::string path = path_in(exchange.path(), "request");
  File::create(path, results_role).write(request);
  const std::string self = win32::utf8(
      win32::filled_text([](wchar_t* text, DWORD size) { return GetModuleFileNameW(nullptr, text, size); }));
  ProgramRun run = run_as(who, {self, std::string(child_flag), std::string(task.name), path}, folder);
  if (run.exit_status != 0 || !path_exists(path + ".reply"))
    throw std::runtime_error(fmt::format("{} exited early, with status {}", who, run.exit_status));
  auto [outcome, reply] = Message<TaskOutcome>::from(content_of(path + ".reply"));
  if (!outcome.succeeded) throw std::runtime_error(reply);
  run.cost.peak_bytes = std::max(run.cost.peak_bytes, outcome.peak_bytes);
  return {std::move(reply), run.cost};
}

void serve_if_child(const std::vector<std::string>& arguments, std::span<const ChildTask> tasks) {
  if (arguments.size() != 4 || arguments[1] != child_flag) return;
  const auto task = std::ranges::find(tasks, arguments[2], &ChildTask::name);
  if (task == tasks.end()) return;
  Message<TaskOutcome> outcome;
  try {
    outcome.text = task->work(content_of(arguments[3]));
    outcome.value = {true, peak_bytes_of(GetCurrentProcess())};
  } catch (const std::exception& error) {
    outcome.text = error.what();
  }
  File::create(arguments[3] + ".reply", results_role).write(outcome.bytes());
  std::exit(0);
}

}  // namespace loopflow
