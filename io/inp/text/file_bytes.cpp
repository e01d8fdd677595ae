#include "io/inp/text/file_bytes.hpp"

#include <fmt/core.h>

#include <system_error>

#include "engine/model/error.hpp"
#include "io/inp/text/limits.hpp"
#include "platform/input_file.hpp"
#include "platform/memory.hpp"

namespace loopflow::inp {
namespace {

void check_file_size(std::uint64_t size) {
  if (size <= max_file_bytes) return;
  throw Error(302, fmt::format("the file is larger than the limit of {} GiB", max_file_bytes >> 30));
}

/// Stops early at a line beyond the limit, which the reader will refuse, so that an endless device is no trap.
std::string read_to_end(InputFile& file) {
  constexpr std::size_t chunk_bytes = 1 << 16;
  std::string bytes;
  for (std::size_t unbroken = 0; unbroken <= max_line_bytes;) {
    const std::size_t size = bytes.size();
    bytes.resize(size + chunk_bytes);
    const std::size_t count = file.read({bytes.data() + size, chunk_bytes});
    bytes.resize(size + count);
    if (count == 0) break;
    check_file_size(bytes.size());
    unbroken = bytes.find_first_of("\r\n", size) == std::string::npos ? unbroken + count : 0;
  }
  return bytes;
}

}  // namespace

FileBytes::FileBytes(const std::string& path) try {
  InputFile file(path);
  check_file_size(file.size());
  if (file.size() == 0) {
    streamed_ = read_to_end(file);
  } else {
    sized_ = std::make_unique_for_overwrite<char[]>(file.size());
    prepare_pages(sized_.get(), file.size());
    size_ = file.read_at(0, {sized_.get(), file.size()});
  }
  if (file.has_changed()) throw Error(302, "another program wrote to the file while it was read; try again");
} catch (const std::system_error& error) {
  throw Error(302, "cannot read the file: " + error.code().message());
} catch (const std::bad_alloc&) {
  throw Error(302, "the file does not fit in the memory that is free");
}

}  // namespace loopflow::inp
