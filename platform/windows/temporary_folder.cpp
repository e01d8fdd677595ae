#include "platform/file_system.hpp"
#include "platform/paths.hpp"
#include "platform/system.hpp"
#include "platform/windows/win32.hpp"

namespace loopflow {

std::string temporary_files_folder() {
  return win32::utf8(win32::filled_text([](wchar_t* text, DWORD size) { return GetTempPathW(size, text); }));
}

TemporaryFolder::TemporaryFolder() {
  const InterruptShield shield;
  for (int attempt = 0;; ++attempt) {
    std::string path = path_in(temporary_files_folder(),
                               "loopflow-" + std::to_string(os::process_number()) + "-" + std::to_string(attempt));
    if (CreateDirectoryW(win32::api_path(path).c_str(), nullptr) != 0) {
      path_ = std::move(path);
      return;
    }
    // A folder that is being removed can be neither made nor seen.
    constexpr int most_refusals = 100;
    const std::error_code error = os::last_error();
    if (error != std::errc::file_exists && (error != std::errc::permission_denied || attempt >= most_refusals))
      throw std::system_error(error, "cannot make the temporary folder " + path);
  }
}

}  // namespace loopflow
