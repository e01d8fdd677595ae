// Only the low 32 bits of a handle count, so it serves as a file's number.

#include "platform/system.hpp"

#include <algorithm>
#include <atomic>

#include "platform/paths.hpp"
#include "platform/windows/win32.hpp"

namespace loopflow::os {
namespace {

HANDLE handle_of(int file) { return LongToHandle(file); }

bool is_folder_path(const std::wstring& path) {
  const DWORD attributes = GetFileAttributesW(path.c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
}

int duplicate(HANDLE handle) {
  HANDLE copy = INVALID_HANDLE_VALUE;
  const HANDLE process = GetCurrentProcess();
  return DuplicateHandle(process, handle, process, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS) != 0 ? HandleToLong(copy)
                                                                                                : -1;
}

int open_with(const std::string& path, DWORD access, DWORD disposition, DWORD flags = FILE_ATTRIBUTE_NORMAL) {
  if (const HANDLE stream = win32::named_stream(path)) return duplicate(stream);
  DWORD error = 0;
  {
    const std::wstring wide = win32::api_path(path);
    const HANDLE handle = CreateFileW(wide.c_str(), access, win32::share_all, nullptr, disposition, flags, nullptr);
    if (handle != INVALID_HANDLE_VALUE) return HandleToLong(handle);
    error = GetLastError();
    if (error == ERROR_ACCESS_DENIED && is_folder_path(wide)) error = win32::is_a_folder;
  }
  SetLastError(error);
  return -1;
}

/// `call` takes a size, a place for the count, and an offset. Windows moves the file's position even with one.
template <class Call>
std::int64_t transfer(int file, std::size_t size, std::optional<std::uint64_t> offset, Call call) {
  constexpr std::size_t most_at_once = 1 << 26;
  OVERLAPPED place{};
  LARGE_INTEGER position{};
  if (offset) {
    place.Offset = static_cast<DWORD>(*offset);
    place.OffsetHigh = static_cast<DWORD>(*offset >> 32);
    if (SetFilePointerEx(handle_of(file), {}, &position, FILE_CURRENT) == 0) return -1;
  }
  DWORD count = 0;
  const bool is_done = call(static_cast<DWORD>(std::min(size, most_at_once)), &count, offset ? &place : nullptr) != 0;
  const DWORD error = GetLastError();
  if (offset) SetFilePointerEx(handle_of(file), position, nullptr, FILE_BEGIN);
  SetLastError(error);
  return is_done ? std::int64_t{count} : -1;
}

}  // namespace

int open(const std::string& path, Opening opening) {
  switch (opening) {
    case Opening::read:
    case Opening::read_at_once: return open_with(path, GENERIC_READ, OPEN_EXISTING);
    case Opening::create: return open_with(path, GENERIC_READ | GENERIC_WRITE, CREATE_ALWAYS);
    case Opening::create_new: return open_with(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW);
    case Opening::overwrite: return open_with(path, GENERIC_WRITE, OPEN_ALWAYS);
    case Opening::stream: break;
  }
  return open_with(path, GENERIC_WRITE, OPEN_EXISTING);
}

int open_standard_output() {
  // A program without a console has none, and EPANET's report is then lost too.
  const HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);
  return output == nullptr ? open_with("NUL", GENERIC_WRITE, OPEN_EXISTING) : duplicate(output);
}

int open_scratch(const std::string& folder) {
  static std::atomic<unsigned> count = 0;
  for (;;) {
    const std::string name = "loopflow-" + std::to_string(process_number()) + "-" + std::to_string(++count) + ".tmp";
    const int file = open_with(path_in(folder, name), GENERIC_READ | GENERIC_WRITE, CREATE_NEW,
                               FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE);
    if (file >= 0 || GetLastError() != ERROR_FILE_EXISTS) return file;
  }
}

int open_nameless(const std::string& /*folder*/) { return -1; }

bool give_name(int /*file*/, const std::string& /*path*/) {
  SetLastError(ERROR_NOT_SUPPORTED);
  return false;
}

void close(int file) { CloseHandle(handle_of(file)); }

std::int64_t read(int file, std::span<char> bytes, std::optional<std::uint64_t> offset) {
  const std::int64_t count = transfer(file, bytes.size(), offset, [&](DWORD size, DWORD* done, OVERLAPPED* place) {
    return ReadFile(handle_of(file), bytes.data(), size, done, place);
  });
  return count < 0 && (GetLastError() == ERROR_HANDLE_EOF || GetLastError() == ERROR_BROKEN_PIPE) ? 0 : count;
}

std::int64_t write(int file, std::string_view bytes, std::optional<std::uint64_t> offset) {
  return transfer(file, bytes.size(), offset, [&](DWORD size, DWORD* done, OVERLAPPED* place) {
    return WriteFile(handle_of(file), bytes.data(), size, done, place);
  });
}

std::optional<FileStatus> status(int file) {
  if (GetFileType(handle_of(file)) != FILE_TYPE_DISK) return FileStatus();
  BY_HANDLE_FILE_INFORMATION found{};
  if (GetFileInformationByHandle(handle_of(file), &found) == 0) return {};
  const auto joined = [](DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; };
  return FileStatus{
      true, joined(found.nFileSizeHigh, found.nFileSizeLow),
      static_cast<std::int64_t>(joined(found.ftLastWriteTime.dwHighDateTime, found.ftLastWriteTime.dwLowDateTime))};
}

bool reserve(int file, std::uint64_t bytes) {
  // Less room than it has would cut the file.
  if (bytes <= status(file).value_or(FileStatus()).size) return true;
  FILE_ALLOCATION_INFO room{};
  room.AllocationSize.QuadPart = static_cast<LONGLONG>(bytes);
  return SetFileInformationByHandle(handle_of(file), FileAllocationInfo, &room, sizeof room) != 0;
}

bool truncate(int file, std::uint64_t size) {
  LARGE_INTEGER end{};
  end.QuadPart = static_cast<LONGLONG>(size);
  return SetFilePointerEx(handle_of(file), end, nullptr, FILE_BEGIN) != 0 && SetEndOfFile(handle_of(file)) != 0;
}

bool is_written_out(int /*file*/) { return true; }

PathKind kind_of(const std::string& path) {
  const std::wstring wide = win32::api_path(path);
  if (win32::named_stream(path) != nullptr || win32::full_path(wide).starts_with(LR"(\\.\)")) return PathKind::stream;
  const DWORD attributes = GetFileAttributesW(wide.c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES)
    return GetLastError() == ERROR_FILE_NOT_FOUND && !path.empty() ? PathKind::missing : PathKind::unusable;
  if ((attributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY)) == 0) return PathKind::writable_file;
  SetLastError((attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? win32::is_a_folder : ERROR_ACCESS_DENIED);
  return PathKind::unusable;
}

// A new file has the permissions of its folder, as nearly all files on Windows have.
bool take_over_attributes(int /*file*/, const std::string& path) {
  BY_HANDLE_FILE_INFORMATION earlier{};
  return GetFileInformationByHandle(win32::look_at(win32::api_path(path)).get(), &earlier) == 0 ||
         earlier.nNumberOfLinks <= 1;
}

bool rename_over(const std::string& from, const std::string& to) {
  return MoveFileExW(win32::api_path(from).c_str(), win32::api_path(to).c_str(), MOVEFILE_REPLACE_EXISTING) != 0;
}

void remove_file(const std::string& path) { DeleteFileW(win32::api_path(path).c_str()); }

int process_number() { return static_cast<int>(GetCurrentProcessId()); }

}  // namespace loopflow::os
