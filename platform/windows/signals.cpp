#include "platform/signals.hpp"

#include <cstdlib>

#include "platform/windows/win32.hpp"

namespace loopflow::signals {
namespace {

// The handler takes no context.
std::atomic<bool>* interrupt_flag = nullptr;
HANDLE interrupt_event = nullptr;

BOOL WINAPI note_interrupt(DWORD kind) {
  *interrupt_flag = true;
  SetEvent(interrupt_event);
  // When its window is closed, the process ends as soon as this returns.
  if (kind != CTRL_C_EVENT && kind != CTRL_BREAK_EVENT) Sleep(INFINITE);
  return TRUE;
}

}  // namespace

void start_catching(std::atomic<bool>& flag) {
  interrupt_flag = &flag;
  interrupt_event = CreateEventW(nullptr, TRUE, FALSE, nullptr);
  SetConsoleCtrlHandler(note_interrupt, TRUE);
}

void wait_for_interrupt() { WaitForSingleObject(interrupt_event, INFINITE); }

void end_process(std::string_view message) {
  DWORD written = 0;
  WriteFile(GetStdHandle(STD_ERROR_HANDLE), message.data(), static_cast<DWORD>(message.size()), &written, nullptr);
  win32::restore_console();
  TerminateProcess(GetCurrentProcess(), CONTROL_C_EXIT);
  std::abort();
}

}  // namespace loopflow::signals
