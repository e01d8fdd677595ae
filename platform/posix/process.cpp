#include "platform/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <functional>
#include <stdexcept>
#include <system_error>

#include "platform/clock.hpp"
#include "platform/interrupt.hpp"
#include "platform/paths.hpp"

namespace loopflow {
namespace {

// The first byte that a child sends says what the rest is.
constexpr char reply_mark = 'R';
constexpr char failure_mark = 'F';

struct ChildOutcome {
  ProgramRun run;
  std::string message;
};

[[noreturn]] void throw_last_error(const std::string& what) {
  throw std::system_error(errno, std::generic_category(), what);
}

void silence_streams() {
  const int null = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(null, stream);
}

[[noreturn]] void serve_parent(int channel, const std::string& folder, const std::function<std::string()>& work) {
  // A run may take hours, and must not outlive the command that asked for it.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (const int request : {SIGINT, SIGTERM}) std::signal(request, SIG_DFL);
  std::string message;
  try {
    if (chdir(folder.c_str()) != 0) throw_last_error("cannot enter " + folder);
    silence_streams();
    message = reply_mark + work();
  } catch (const std::exception& error) {
    message = failure_mark + std::string(error.what());
  }
  std::FILE* stream = fdopen(channel, "w");
  const bool sent = stream != nullptr && std::fwrite(message.data(), 1, message.size(), stream) == message.size() &&
                    std::fclose(stream) == 0;
  // Not exit(): the objects that this process inherited are the parent's to destroy.
  _exit(sent ? 0 : 1);
}

std::string read_until_closed(int channel) {
  std::string message;
  std::array<char, 4096> block{};
  for (ssize_t count = 0; (count = read(channel, block.data(), block.size())) != 0;) {
    if (count > 0) message.append(block.data(), count);
    if (count < 0 && errno != EINTR) break;
  }
  close(channel);
  return message;
}

ChildOutcome run_child(const std::string& who, const std::string& folder, const std::function<std::string()>& work) {
  std::array<int, 2> channel{};
  if (pipe2(channel.data(), O_CLOEXEC) != 0) throw_last_error("cannot start " + who);
  std::fflush(nullptr);
  LapTimer watch;
  const pid_t child = fork();
  if (child == 0) serve_parent(channel[1], folder, work);
  close(channel[1]);
  // Before its folder is removed, in which it may be making files.
  const InterruptCleanUp stop_child([child] {
    if (child > 0 && kill(child, SIGKILL) == 0) waitpid(child, nullptr, 0);
  });
  ChildOutcome outcome{.message = read_until_closed(channel[0])};
  if (child < 0) throw_last_error("cannot start " + who);

  int status = 0;
  rusage usage{};
  while (wait4(child, &status, 0, &usage) < 0) {
    if (errno != EINTR) throw_last_error("cannot wait for " + who);
  }
  constexpr std::int64_t bytes_per_kilobyte = 1024;
  outcome.run = {{watch.lap(), usage.ru_maxrss * bytes_per_kilobyte}, WEXITSTATUS(status)};
  if (WIFSIGNALED(status)) {
    throw std::runtime_error(
        fmt::format("{} was ended by signal {} ({})", who, WTERMSIG(status), strsignal(WTERMSIG(status))));
  }
  if (outcome.message.starts_with(failure_mark)) throw std::runtime_error(outcome.message.substr(1));
  return outcome;
}

}  // namespace

bool starts_as_program(std::string_view bytes) { return bytes.starts_with("\177ELF") || bytes.starts_with("#!"); }

bool is_program_name(const std::string& path) { return extension_of(path).empty(); }

ProgramRun run_program(const std::vector<std::string>& command, const std::string& folder) {
  const auto become_program = [&command]() -> std::string {
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
    words.push_back(nullptr);
    execvp(words.front(), words.data());
    throw_last_error("cannot run " + command.front());
  };
  return run_child(command.front(), folder, become_program).run;
}

ChildReply call_in_child(const std::string& who, const std::string& folder, const ChildTask& task,
                         std::string_view request) {
  const ChildOutcome outcome = run_child(who, folder, [&] { return task.work(request); });
  if (outcome.run.exit_status != 0 || !outcome.message.starts_with(reply_mark)) {
    throw std::runtime_error(fmt::format("{} exited early, with status {}", who, outcome.run.exit_status));
  }
  return {outcome.message.substr(1), outcome.run.cost};
}

void serve_if_child(const std::vector<std::string>& /*arguments*/, std::span<const ChildTask> /*tasks*/) {}

}  // namespace loopflow
