#include "platform/system.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "platform/file_identity.hpp"

namespace loopflow::os {
namespace {

int open_with(const std::string& path, int flags) { return ::open(path.c_str(), flags | O_CLOEXEC, DEFFILEMODE); }

int open_stream(const std::string& path) {
  // Opening /dev/stdout anew would give it an offset of its own, and the shell's next line would overwrite this output.
  const std::optional<int> own = names_open_descriptor(path) ? own_descriptor(path) : std::nullopt;
  return own ? ::fcntl(*own, F_DUPFD_CLOEXEC, 0) : open_with(path, O_WRONLY | O_APPEND);
}

template <class Call>
std::int64_t despite_signals(Call call) {
  for (;;) {
    if (const ssize_t count = call(); count >= 0 || errno != EINTR) return count;
  }
}

}  // namespace

std::error_code last_error() { return {errno, std::generic_category()}; }

int open(const std::string& path, Opening opening) {
  switch (opening) {
    case Opening::read: return open_with(path, O_RDONLY);
    case Opening::read_at_once: return open_with(path, O_RDONLY | O_NONBLOCK);
    case Opening::create: return open_with(path, O_RDWR | O_CREAT | O_TRUNC);
    case Opening::create_new: return open_with(path, O_RDWR | O_CREAT | O_EXCL);
    case Opening::stream: return open_stream(path);
    case Opening::overwrite: break;
  }
  // Another user's file in a sticky folder may be written to, but not opened with a view to creating it.
  const int file = open_with(path, O_WRONLY);
  return file < 0 && errno == ENOENT ? open_with(path, O_WRONLY | O_CREAT) : file;
}

int open_standard_output() { return ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0); }

int open_scratch(const std::string& folder) {
  std::string path = folder + "/loopflow-XXXXXX";
  const int file = ::mkostemp(path.data(), O_CLOEXEC);
  if (file >= 0) ::unlink(path.c_str());
  return file;
}

int open_nameless([[maybe_unused]] const std::string& folder) {
#ifdef O_TMPFILE
  if (::access("/proc/self/fd", X_OK) == 0) return open_with(folder, O_TMPFILE | O_RDWR);
#endif
  return -1;
}

bool give_name(int file, const std::string& path) {
  const std::string source = "/proc/self/fd/" + std::to_string(file);
  return ::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

void close(int file) { ::close(file); }

std::int64_t read(int file, std::span<char> bytes, std::optional<std::uint64_t> offset) {
  return despite_signals([&] {
    return offset ? ::pread(file, bytes.data(), bytes.size(), static_cast<off_t>(*offset))
                  : ::read(file, bytes.data(), bytes.size());
  });
}

std::int64_t write(int file, std::string_view bytes, std::optional<std::uint64_t> offset) {
  return despite_signals([&] {
    return offset ? ::pwrite(file, bytes.data(), bytes.size(), static_cast<off_t>(*offset))
                  : ::write(file, bytes.data(), bytes.size());
  });
}

std::optional<FileStatus> status(int file) {
  constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;
  struct stat found {};
  if (::fstat(file, &found) != 0) return {};
  return FileStatus{S_ISREG(found.st_mode), static_cast<std::uint64_t>(found.st_size),
                    found.st_mtim.tv_sec * nanoseconds_per_second + found.st_mtim.tv_nsec};
}

bool reserve([[maybe_unused]] int file, [[maybe_unused]] std::uint64_t bytes) {
#ifdef FALLOC_FL_KEEP_SIZE
  return ::fallocate(file, FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) == 0;
#else
  errno = ENOTSUP;
  return false;
#endif
}

bool truncate(int file, std::uint64_t size) {
  const auto end = static_cast<off_t>(size);
  return ::ftruncate(file, end) == 0 && ::lseek(file, end, SEEK_SET) >= 0;
}

// A network file system tells of a full disk only when a descriptor is closed.
bool is_written_out(int file) { return ::close(::dup(file)) == 0; }

PathKind kind_of(const std::string& path) {
  struct stat found {};
  if (::stat(path.c_str(), &found) != 0)
    return errno == ENOENT && !path.empty() ? PathKind::missing : PathKind::unusable;
  if (!S_ISREG(found.st_mode) || names_open_descriptor(path)) return PathKind::stream;
  return ::access(path.c_str(), W_OK) == 0 ? PathKind::writable_file : PathKind::unusable;
}

bool take_over_attributes(int file, const std::string& path) {
  struct stat earlier {};
  struct stat own {};
  if (::stat(path.c_str(), &earlier) != 0 || earlier.st_nlink > 1 || ::fstat(file, &own) != 0) return false;
  ::fchmod(file, earlier.st_mode & ACCESSPERMS);
  return (own.st_uid == earlier.st_uid && own.st_gid == earlier.st_gid) ||
         ::fchown(file, earlier.st_uid, earlier.st_gid) == 0;
}

bool rename_over(const std::string& from, const std::string& to) { return std::rename(from.c_str(), to.c_str()) == 0; }

void remove_file(const std::string& path) { ::unlink(path.c_str()); }

int process_number() { return ::getpid(); }

}  // namespace loopflow::os
