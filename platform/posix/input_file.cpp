#include "platform/input_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace loopflow {
namespace {

[[noreturn]] void fail_to_read() { throw std::system_error(errno, std::generic_category()); }

}  // namespace

InputFile::InputFile(const std::string& path) : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) fail_to_read();
  opened_ = version();
}

InputFile::~InputFile() { ::close(descriptor_); }

InputFile::Version InputFile::version() const {
  constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return {};
  return {static_cast<std::uint64_t>(status.st_size),
          status.st_mtim.tv_sec * nanoseconds_per_second + status.st_mtim.tv_nsec};
}

std::size_t InputFile::read(std::span<char> bytes) {
  for (;;) {
    const ssize_t count = ::read(descriptor_, bytes.data(), bytes.size());
    if (count >= 0) return count;
    if (errno != EINTR) fail_to_read();
  }
}

std::size_t InputFile::read_at(std::uint64_t offset, std::span<char> bytes) const {
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = ::pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail_to_read();
    if (count > 0) done += count;
  }
  return done;
}

}  // namespace loopflow
