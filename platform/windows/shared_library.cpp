#include "platform/shared_library.hpp"

#include <stdexcept>

#include "platform/native_path.hpp"
#include "platform/system.hpp"
#include "platform/windows/win32.hpp"

namespace loopflow {

bool is_library_name(const std::string& path) { return _wcsicmp(native_path(path).extension().c_str(), L".dll") == 0; }

SharedLibrary::SharedLibrary(std::string path) : path_(std::move(path)) {
  const std::filesystem::path given = native_path(path_);
  // With a full path, the libraries that it needs are looked for beside it.
  handle_ = given.has_parent_path()
                ? LoadLibraryExW(win32::full_path(given.native()).c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH)
                : LoadLibraryW(given.c_str());
  if (handle_ != nullptr) return;
  const std::string cause = GetLastError() == ERROR_BAD_EXE_FORMAT
                                ? "it is not a 64-bit library; for a 32-bit EPANET, give its runepanet.exe"
                                : os::last_error().message();
  throw std::runtime_error("cannot load " + path_ + ": " + cause);
}

SharedLibrary::~SharedLibrary() { FreeLibrary(static_cast<HMODULE>(handle_)); }

void* SharedLibrary::find(const char* name) const {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), name));
}

}  // namespace loopflow
