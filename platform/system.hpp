#pragma once

// The calls on files that each system provides, on which File, InputFile and OutputFile are built. A file is a number,
// negative for a failure. After any failure, `last_error` has the cause.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>

namespace loopflow::os {

std::error_code last_error();

enum class Opening : std::uint8_t {
  read,
  read_at_once,  ///< a pipe is not waited for
  create,        ///< for writing and reading back, emptied
  create_new,    ///< the same, but only where there is no file
  overwrite,     ///< for writing, with its content kept
  stream,        ///< a pipe, a device or one of this process's own streams, for writing at its end
};

int open(const std::string& path, Opening opening);
int open_standard_output();
/// One that is removed when it is closed.
int open_scratch(const std::string& folder);
/// One that vanishes with the process, however that ends, unless `give_name` succeeds. Not every system has them.
int open_nameless(const std::string& folder);
bool give_name(int file, const std::string& path);
void close(int file);

// These return the number of bytes, which may be fewer than asked for, or -1. An offset leaves the file's position
// alone.
std::int64_t read(int file, std::span<char> bytes, std::optional<std::uint64_t> offset = {});
std::int64_t write(int file, std::string_view bytes, std::optional<std::uint64_t> offset = {});

struct FileStatus {
  bool is_regular = false;
  std::uint64_t size = 0;
  std::int64_t write_time = 0;
};

std::optional<FileStatus> status(int file);
bool reserve(int file, std::uint64_t bytes);
/// Also moves the position there.
bool truncate(int file, std::uint64_t size);
/// False if a write that seemed to succeed has failed.
bool is_written_out(int file);

enum class PathKind : std::uint8_t { missing, writable_file, stream, unusable };

/// As a place to write to.
PathKind kind_of(const std::string& path);
/// Returns whether `file` can then pass for the one at `path` in all but its content.
bool take_over_attributes(int file, const std::string& path);
/// In one step.
bool rename_over(const std::string& from, const std::string& to);
void remove_file(const std::string& path);

int process_number();

}  // namespace loopflow::os
