#pragma once

// The Windows API, and what all users of it need.

#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace loopflow::win32 {

/// ERROR_DIRECTORY_NOT_SUPPORTED, which MinGW's headers lack.
constexpr DWORD is_a_folder = 336;
constexpr DWORD share_all = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

struct CloseHandleCall {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, CloseHandleCall>;

/// Null for either of the values by which Windows tells a failure.
inline Handle owned(HANDLE handle) { return Handle(handle == INVALID_HANDLE_VALUE ? nullptr : handle); }

/// Nothing if the text is not valid in the code page.
std::optional<std::wstring> decode(std::string_view text, UINT code_page);
std::string utf8(std::wstring_view text);

/// A path as the API takes it, also one beyond the 260 characters of the older calls.
std::wstring api_path(const std::string& path);

/// A file or a folder, opened only to ask about it. That works even if another program has it locked.
Handle look_at(const std::wstring& path);

/// The standard stream that a path such as /dev/stdout names, as on other systems; null for any other path.
HANDLE named_stream(const std::string& path);

/// Calls a function that fills a buffer and returns the length, or else the size that it needs. Empty on failure.
template <class Fill>
std::wstring filled_text(Fill fill) {
  std::wstring text(MAX_PATH, L'\0');
  DWORD size = fill(text.data(), static_cast<DWORD>(text.size()));
  while (size >= text.size()) {
    text.resize(size + text.size());
    size = fill(text.data(), static_cast<DWORD>(text.size()));
  }
  text.resize(size);
  return text;
}

/// Gives the console back the code page that it had before `start_program`.
void restore_console();

std::wstring full_path(const std::wstring& path);

}  // namespace loopflow::win32
