#include "platform/console.hpp"

#include <io.h>

#include <algorithm>
#include <cstdlib>

#include "platform/windows/win32.hpp"
// It needs windows.h.
#include <shellapi.h>

namespace loopflow {
namespace {

void add_matching_models(const std::wstring& word, std::vector<std::string>& words) {
  const std::size_t count = words.size();
  const std::wstring folder = word.substr(0, word.find_last_of(L"\\/:") + 1);
  const auto is_model = [](std::wstring_view name) { return name.ends_with(L".inp") || name.ends_with(L".INP"); };
  WIN32_FIND_DATAW found{};
  const bool is_pattern = is_model(word) && word.find_first_of(L"*?", folder.size()) != std::wstring::npos;
  if (const HANDLE search = is_pattern ? FindFirstFileW(word.c_str(), &found) : INVALID_HANDLE_VALUE;
      search != INVALID_HANDLE_VALUE) {
    do {
      if (is_model(found.cFileName)) words.push_back(win32::utf8(folder + found.cFileName));
    } while (FindNextFileW(search, &found) != 0);
    FindClose(search);
  }
  if (words.size() == count) words.push_back(win32::utf8(word));
  std::sort(words.begin() + static_cast<std::ptrdiff_t>(count), words.end());
}

}  // namespace

// The C library's _isatty takes NUL for a terminal too.
bool is_terminal(std::FILE* stream) {
  DWORD mode = 0;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the C library keeps a handle as a number.
  return GetConsoleMode(reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream))), &mode) != 0;
}

void win32::restore_console() {
  static const UINT earlier = GetConsoleOutputCP();
  SetConsoleOutputCP(earlier);
}

std::vector<std::string> start_program(int /*count*/, char** /*arguments*/) {
  // The first call notes the code page. It belongs to the console, and outlasts the program.
  win32::restore_console();
  SetConsoleOutputCP(CP_UTF8);
  std::atexit(win32::restore_console);

  int count = 0;
  wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 0; i < count; ++i) add_matching_models(wide[i], words);
  LocalFree(wide);
  return words;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): other systems return the text itself.
std::string with_native_line_ends(std::string text) {
  std::string converted;
  converted.reserve(text.size() + text.size() / 16);
  std::size_t start = 0;
  for (std::size_t end = 0; (end = text.find('\n', start)) != std::string::npos; start = end + 1)
    converted.append(text, start, end - start) += "\r\n";
  converted.append(text, start);
  return converted;
}

}  // namespace loopflow
