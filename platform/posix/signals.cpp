#include "platform/signals.hpp"

#include <semaphore.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>

namespace loopflow::signals {
namespace {

// A signal handler can reach only globals.
std::atomic<std::atomic<bool>*> interrupt_flag = nullptr;
std::atomic<int> caught_signal = 0;
sem_t interrupt_count;

void note_interrupt(int signal) {
  caught_signal = signal;
  *interrupt_flag.load() = true;
  sem_post(&interrupt_count);
}

}  // namespace

void start_catching(std::atomic<bool>& flag) {
  interrupt_flag = &flag;
  sem_init(&interrupt_count, 0, 0);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // as under nohup
    action.sa_handler = note_interrupt;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void wait_for_interrupt() {
  while (sem_wait(&interrupt_count) != 0 && errno == EINTR) {
  }
}

void end_process(std::string_view message) {
  constexpr int shell_signal_base = 128;
  const int signal = caught_signal;
  std::signal(signal, SIG_DFL);
  [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, message.data(), message.size());
  std::raise(signal);
  std::_Exit(shell_signal_base + signal);
}

}  // namespace loopflow::signals
