#include "platform/input_file.hpp"

#include "platform/system.hpp"

namespace loopflow {
namespace {

std::int64_t or_fail(std::int64_t result) {
  if (result < 0) throw std::system_error(os::last_error());
  return result;
}

}  // namespace

InputFile::InputFile(const std::string& path) : descriptor_(os::open(path, os::Opening::read)) {
  or_fail(descriptor_);
  opened_ = version();
}

InputFile::~InputFile() { os::close(descriptor_); }

InputFile::Version InputFile::version() const {
  const os::FileStatus status = os::status(descriptor_).value_or(os::FileStatus());
  return status.is_regular ? Version{status.size, status.write_time} : Version();
}

std::size_t InputFile::read(std::span<char> bytes) { return or_fail(os::read(descriptor_, bytes)); }

std::size_t InputFile::read_at(std::uint64_t offset, std::span<char> bytes) const {
  std::size_t done = 0;
  while (done < bytes.size()) {
    const std::int64_t count = or_fail(os::read(descriptor_, bytes.subspan(done), offset + done));
    if (count == 0) break;
    done += count;
  }
  return done;
}

}  // namespace loopflow
