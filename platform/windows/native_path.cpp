#include "platform/native_path.hpp"

#include <algorithm>

#include "platform/windows/win32.hpp"

namespace loopflow {
namespace win32 {

std::optional<std::wstring> decode(std::string_view text, UINT code_page) {
  std::wstring wide(text.size(), L'\0');
  const auto size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(code_page, MB_ERR_INVALID_CHARS, text.data(), size, wide.data(), size));
  return wide.empty() && !text.empty() ? std::nullopt : std::optional(wide);
}

std::string utf8(std::wstring_view text) {
  constexpr std::size_t bytes_per_unit = 3;
  std::string narrow(bytes_per_unit * text.size(), '\0');
  narrow.resize(WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), narrow.data(),
                                    static_cast<int>(narrow.size()), nullptr, nullptr));
  return narrow;
}

std::wstring full_path(const std::wstring& path) {
  return filled_text([&](wchar_t* text, DWORD size) { return GetFullPathNameW(path.c_str(), size, text, nullptr); });
}

std::wstring api_path(const std::string& path) {
  constexpr std::size_t longest_plain = 240;
  if (path == "/dev/null") return L"NUL";
  std::wstring plain = native_path(path).native();
  const std::wstring full = full_path(plain);
  if (full.size() <= longest_plain || full.starts_with(LR"(\\?\)")) return plain;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

Handle look_at(const std::wstring& path) {
  return owned(CreateFileW(path.c_str(), 0, share_all, nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr));
}

HANDLE named_stream(const std::string& path) {
  if (path == "/dev/stdin") return GetStdHandle(STD_INPUT_HANDLE);
  if (path == "/dev/stdout") return GetStdHandle(STD_OUTPUT_HANDLE);
  return path == "/dev/stderr" ? GetStdHandle(STD_ERROR_HANDLE) : nullptr;
}

}  // namespace win32

namespace {

/// 2 if there is such a file, 1 if there is only its folder, and otherwise 0.
int presence(const std::filesystem::path& path) {
  if (GetFileAttributesW(path.c_str()) != INVALID_FILE_ATTRIBUTES) return 2;
  return GetLastError() == ERROR_FILE_NOT_FOUND ? 1 : 0;
}

}  // namespace

// EPANET's toolkit takes the ANSI code page, and newer programs give UTF-8. Where the bytes fit both, the disk decides.
std::filesystem::path native_path(const std::string& text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; }))
    return std::wstring(text.begin(), text.end());
  const std::optional<std::wstring> as_utf8 = win32::decode(text, CP_UTF8);
  const std::optional<std::wstring> as_ansi = win32::decode(text, CP_ACP);
  if (as_utf8 && as_ansi) return presence(*as_ansi) > presence(*as_utf8) ? *as_ansi : *as_utf8;
  // No file has this name, so the caller gets an ordinary error.
  return as_utf8.value_or(as_ansi.value_or(L"?"));
}

std::string path_text(const std::filesystem::path& path) { return win32::utf8(path.native()); }

}  // namespace loopflow
