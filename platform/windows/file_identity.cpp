#include "platform/file_identity.hpp"

#include <tuple>

#include "platform/native_path.hpp"
#include "platform/windows/win32.hpp"

namespace loopflow {
namespace {

bool is_same_name(std::wstring_view first, std::wstring_view second) {
  return CompareStringOrdinal(first.data(), static_cast<int>(first.size()), second.data(),
                              static_cast<int>(second.size()), TRUE) == CSTR_EQUAL;
}

bool is_device(const std::string& path) {
  return win32::named_stream(path) != nullptr || win32::full_path(win32::api_path(path)).starts_with(LR"(\\.\)");
}

/// Through links, short names and substituted drives, as far as the path exists.
std::filesystem::path final_path(const std::filesystem::path& path) {
  const win32::Handle handle = win32::look_at(path.native());
  std::wstring found;
  if (handle) {
    found = win32::filled_text(
        [&](wchar_t* text, DWORD size) { return GetFinalPathNameByHandleW(handle.get(), text, size, 0); });
  }
  constexpr std::wstring_view share_prefix = LR"(\\?\UNC\)";
  constexpr std::wstring_view drive_prefix = LR"(\\?\)";
  if (found.starts_with(share_prefix)) return LR"(\\)" + found.substr(share_prefix.size());
  if (found.starts_with(drive_prefix)) return found.substr(drive_prefix.size());
  return path.has_relative_path() ? final_path(path.parent_path()) / path.filename() : path;
}

std::filesystem::path resolved(const std::string& path) {
  return final_path(win32::full_path(native_path(path).native()));
}

}  // namespace

std::string resolve_path(const std::string& path) { return path_text(resolved(path)); }

bool same_file(const std::string& first, const std::string& second) {
  if (first.empty() || second.empty() || is_device(first) || is_device(second)) return false;
  BY_HANDLE_FILE_INFORMATION one{};
  BY_HANDLE_FILE_INFORMATION other{};
  const auto identity = [](const BY_HANDLE_FILE_INFORMATION& file) {
    return std::tuple(file.dwVolumeSerialNumber, file.nFileIndexHigh, file.nFileIndexLow);
  };
  // Some network drives give every file the index 0, so that only tells hard links.
  if (GetFileInformationByHandle(win32::look_at(win32::api_path(first)).get(), &one) != 0 && one.nNumberOfLinks > 1 &&
      GetFileInformationByHandle(win32::look_at(win32::api_path(second)).get(), &other) != 0) {
    return identity(one) == identity(other);
  }
  return is_same_name(resolved(first).native(), resolved(second).native());
}

bool lies_beside(const std::string& path, const std::string& neighbour) {
  if (neighbour.empty() || is_device(neighbour) || is_device(path)) return false;
  const std::filesystem::path folder =
      std::filesystem::path(win32::full_path(native_path(neighbour).native())).parent_path();
  const std::wstring start = (final_path(folder) / L"").native();
  return is_same_name(start, resolved(path).native().substr(0, start.size()));
}

bool names_open_descriptor(const std::string& path) {
  return !path.empty() && is_device(path) && !is_null_device(path);
}

std::optional<int> own_descriptor(const std::string& /*path*/) { return {}; }

bool is_null_device(const std::string& path) {
  return !path.empty() && is_same_name(win32::full_path(win32::api_path(path)), LR"(\\.\NUL)");
}

}  // namespace loopflow
