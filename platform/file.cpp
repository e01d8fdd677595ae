#include "platform/file.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/model/error.hpp"
#include "platform/file_system.hpp"
#include "platform/system.hpp"

namespace loopflow {

void fail_on_file(int code, const std::string& name) {
  const std::string cause = os::last_error().message();
  throw Error(code, name + ": " + cause);
}

File File::opened(const std::string& name, int descriptor, FileRole role) {
  // Before the name is copied, which could change the cause.
  if (descriptor < 0) fail_on_file(role.open_error, name);
  return {descriptor, name, role};
}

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
  if (descriptor_ >= 0) os::close(descriptor_);
}

File File::open(const std::string& path, FileRole role) {
  return opened(path, os::open(path, os::Opening::read_at_once), role);
}

File File::create(const std::string& path, FileRole role) {
  return opened(path, os::open(path, os::Opening::create), role);
}

File File::scratch(FileRole role) {
  const std::string folder = temporary_files_folder();
  const std::string name = "a temporary file in " + folder;
  return opened(name, os::open_scratch(folder), role);
}

File File::standard_output(FileRole role) {
  const std::string name = "standard output";
  return opened(name, os::open_standard_output(), role);
}

void File::fail(int code) const { fail_on_file(code, name_); }

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::int64_t written = os::write(descriptor_, bytes);
    if (written < 0) fail(role_.write_error);
    bytes.remove_prefix(written);
  }
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const std::int64_t written = os::write(descriptor_, bytes.substr(done), offset + done);
    if (written < 0) fail(role_.write_error);
    done += written;
  }
}

void File::read_at(std::uint64_t offset, std::span<char> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const std::int64_t count = os::read(descriptor_, bytes.subspan(done), offset + done);
    if (count == 0) throw Error(role_.read_error, name_ + ": the file ends too soon");
    if (count < 0) fail(role_.read_error);
    done += count;
  }
}

std::uint64_t File::size() const {
  const std::optional<os::FileStatus> status = os::status(descriptor_);
  if (!status) fail(role_.read_error);
  return status->size;
}

bool File::reserve(std::uint64_t bytes) const { return os::reserve(descriptor_, bytes); }

void File::truncate(std::uint64_t size) {
  if (os::status(descriptor_).value_or(os::FileStatus()).is_regular && !os::truncate(descriptor_, size))
    fail(role_.write_error);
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
