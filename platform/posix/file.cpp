#include "platform/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>
#include <vector>

#include "engine/model/error.hpp"
#include "platform/file_system.hpp"

namespace loopflow {

File::File(int descriptor, std::string name, FileRole role)
    : descriptor_(descriptor), name_(std::move(name)), role_(role) {
  if (descriptor < 0) fail(role.open_error);
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)), role_(other.role_) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  std::swap(role_, other.role_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::open(const std::string& path, FileRole role) {
  return {::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC), path, role};
}

File File::create(const std::string& path, FileRole role) {
  return {::open(path.c_str(), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, DEFFILEMODE), path, role};
}

File File::scratch(FileRole role) {
  const std::string folder = temporary_files_folder();
  const std::string name = "a temporary file in " + folder;
  std::string path = folder + "/loopflow-XXXXXX";
  File file(::mkostemp(path.data(), O_CLOEXEC), name, role);
  ::unlink(path.c_str());
  return file;
}

File File::standard_output(FileRole role) {
  return {::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), "standard output", role};
}

void File::fail(int code) const {
  const std::string cause = std::generic_category().message(errno);
  throw Error(code, name_ + ": " + cause);
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail(role_.write_error);
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t written = ::pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (written < 0 && errno != EINTR) fail(role_.write_error);
    done += std::max<ssize_t>(written, 0);
  }
}

void File::read_at(std::uint64_t offset, std::span<char> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = ::pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count == 0) throw Error(role_.read_error, name_ + ": the file ends too soon");
    if (count < 0 && errno != EINTR) fail(role_.read_error);
    done += std::max<ssize_t>(count, 0);
  }
}

std::uint64_t File::size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail(role_.read_error);
  return status.st_size;
}

bool File::reserve([[maybe_unused]] std::uint64_t bytes) const {
#ifdef FALLOC_FL_KEEP_SIZE
  return ::fallocate(descriptor_, FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) == 0;
#else
  errno = ENOTSUP;
  return false;
#endif
}

void File::truncate(std::uint64_t size) {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return;
  const auto end = static_cast<off_t>(size);
  if (::ftruncate(descriptor_, end) != 0 || ::lseek(descriptor_, end, SEEK_SET) < 0) fail(role_.write_error);
}

void File::copy_to(File& target) const {
  constexpr std::uint64_t chunk_bytes = 1 << 18;
  const std::uint64_t total = size();
  std::vector<char> chunk;
  for (std::uint64_t offset = 0; offset < total; offset += chunk.size()) {
    chunk.resize(std::min(chunk_bytes, total - offset));
    read_at(offset, chunk);
    target.write(bytes_of(chunk));
  }
}

}  // namespace loopflow
