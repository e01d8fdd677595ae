#include "io/inp/file_bytes.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "engine/model/error.hpp"
#include "io/inp/limits.hpp"

namespace loopflow::inp {
namespace {

#ifdef MAP_POPULATE
constexpr int map_flags = MAP_PRIVATE | MAP_POPULATE;
#else
constexpr int map_flags = MAP_PRIVATE;
#endif

[[noreturn]] void fail_with_errno() {
  throw Error(302, "cannot read the file: " + std::generic_category().message(errno));
}

void check_file_size(std::uint64_t size) {
  if (size <= max_file_bytes) return;
  throw Error(302, fmt::format("the file is larger than the limit of {} GiB", max_file_bytes >> 30));
}

class InputDescriptor {
 public:
  explicit InputDescriptor(const std::string& path) : number_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (number_ < 0) fail_with_errno();
  }
  ~InputDescriptor() { close(number_); }
  InputDescriptor(const InputDescriptor&) = delete;
  InputDescriptor& operator=(const InputDescriptor&) = delete;

  int number() const { return number_; }

 private:
  int number_;
};

/// Stops early at a line beyond the limit, which the reader will refuse, so that an endless device is no trap.
std::string read_to_end(int descriptor) {
  constexpr std::size_t chunk_bytes = 1 << 16;
  std::string bytes;
  for (std::size_t unbroken = 0; unbroken <= max_line_bytes;) {
    const std::size_t size = bytes.size();
    bytes.resize(size + chunk_bytes);
    const ssize_t count = read(descriptor, bytes.data() + size, chunk_bytes);
    if (count < 0 && errno != EINTR) fail_with_errno();
    bytes.resize(count > 0 ? size + count : size);
    if (count == 0) break;
    check_file_size(bytes.size());
    unbroken = bytes.find_first_of("\r\n", size) == std::string::npos ? unbroken + bytes.size() - size : 0;
  }
  return bytes;
}

}  // namespace

FileBytes::FileBytes(const std::string& path) {
  // Copying a small file costs less than mapping it.
  constexpr off_t least_mapped_bytes = 1 << 18;
  const InputDescriptor file(path);
  struct stat status {};
  if (fstat(file.number(), &status) != 0) fail_with_errno();
  check_file_size(status.st_size);
  if (S_ISREG(status.st_mode) && status.st_size >= least_mapped_bytes) {
    void* const mapping = mmap(nullptr, status.st_size, PROT_READ, map_flags, file.number(), 0);
    if (mapping != MAP_FAILED) {
      mapping_ = static_cast<char*>(mapping);
      mapped_size_ = status.st_size;
      return;
    }
  }
  copy_ = read_to_end(file.number());
}

FileBytes::~FileBytes() {
  if (mapping_ != nullptr) munmap(mapping_, mapped_size_);
}

}  // namespace loopflow::inp
