#include "platform/input_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace loopflow {
namespace {

#ifdef MAP_POPULATE
constexpr int map_flags = MAP_PRIVATE | MAP_POPULATE;
#else
constexpr int map_flags = MAP_PRIVATE;
#endif

[[noreturn]] void fail_to_read() { throw std::system_error(errno, std::generic_category()); }

}  // namespace

InputFile::InputFile(const std::string& path) : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) fail_to_read();
}

InputFile::~InputFile() {
  if (!mapping_.empty()) ::munmap(mapping_.data(), mapping_.size());
  ::close(descriptor_);
}

std::uint64_t InputFile::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail_to_read();
  return S_ISREG(status.st_mode) ? status.st_size : 0;
}

std::optional<std::string_view> InputFile::map() {
  const std::size_t bytes = size();
  void* const start = ::mmap(nullptr, bytes, PROT_READ, map_flags, descriptor_, 0);
  if (start == MAP_FAILED) return {};
  mapping_ = {static_cast<char*>(start), bytes};
  return std::string_view(mapping_.data(), bytes);
}

std::size_t InputFile::read(std::span<char> bytes) {
  for (;;) {
    const ssize_t count = ::read(descriptor_, bytes.data(), bytes.size());
    if (count >= 0) return count;
    if (errno != EINTR) fail_to_read();
  }
}

}  // namespace loopflow
