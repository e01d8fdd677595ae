#include "platform/interrupt.hpp"

#include <csignal>
#include <cstdlib>

namespace loopflow {
namespace {

// A signal handler can reach only globals.
std::atomic<bool> interrupted = false;
std::atomic<int> caught_signal = 0;

void note_interrupt(int signal) {
  caught_signal = signal;
  interrupted = true;
}

}  // namespace

const std::atomic<bool>& catch_interrupts() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // as under nohup
    action.sa_handler = note_interrupt;
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return interrupted;
}

void die_of_interrupt() {
  constexpr int shell_signal_base = 128;
  std::raise(caught_signal);
  std::_Exit(shell_signal_base + caught_signal);
}

}  // namespace loopflow
