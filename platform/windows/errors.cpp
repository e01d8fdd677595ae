#include <utility>

#include "platform/system.hpp"
#include "platform/windows/win32.hpp"

namespace loopflow::os {
namespace {

/// The causes that all systems share are given in the same words.
constexpr std::pair<DWORD, std::errc> common_errors[] = {{ERROR_FILE_NOT_FOUND, std::errc::no_such_file_or_directory},
                                                         {ERROR_PATH_NOT_FOUND, std::errc::no_such_file_or_directory},
                                                         {ERROR_ACCESS_DENIED, std::errc::permission_denied},
                                                         {ERROR_WRITE_PROTECT, std::errc::read_only_file_system},
                                                         {ERROR_FILE_EXISTS, std::errc::file_exists},
                                                         {ERROR_ALREADY_EXISTS, std::errc::file_exists},
                                                         {ERROR_DISK_FULL, std::errc::no_space_on_device},
                                                         {ERROR_HANDLE_DISK_FULL, std::errc::no_space_on_device},
                                                         {win32::is_a_folder, std::errc::is_a_directory}};

/// The standard library's category gives its messages in the ANSI code page.
class WindowsErrors final : public std::error_category {
 public:
  const char* name() const noexcept override { return "windows"; }

  std::string message(int code) const override {
    if (code == ERROR_SHARING_VIOLATION || code == ERROR_LOCK_VIOLATION || code == ERROR_USER_MAPPED_FILE)
      return "it is open in another program, such as Excel";
    std::wstring text(1024, L'\0');
    text.resize(FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, code, 0,
                               text.data(), static_cast<DWORD>(text.size()), nullptr));
    text.erase(text.find_last_not_of(L". \r\n") + 1);
    return text.empty() ? "Windows error " + std::to_string(code) : win32::utf8(text);
  }
};

}  // namespace

std::error_code last_error() {
  const DWORD code = GetLastError();
  for (const auto& [own, common] : common_errors) {
    if (own == code) return std::make_error_code(common);
  }
  static const WindowsErrors category;
  return {static_cast<int>(code), category};
}

}  // namespace loopflow::os
