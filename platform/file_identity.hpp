#pragma once

// Which file a path leads to, so that no output takes the place of an input or of another output.

#include <optional>
#include <span>
#include <string>

namespace loopflow {

/// The absolute path that writing to `path` would reach, through any symbolic links. It need not exist.
std::string resolve_path(const std::string& path);

/// Whether writing to one path would overwrite the other. Never so for an empty path, a device or a pipe.
bool same_file(const std::string& first, const std::string& second);

/// Throws error 301 if any two of the paths are the same file.
void require_distinct_files(std::span<const std::string> paths);

/// Whether `path` leads into the folder that holds the file `neighbour`, or into one below it.
bool lies_beside(const std::string& path, const std::string& neighbour);

/// Whether the path is /dev/stdout or the like.
bool names_open_descriptor(const std::string& path);

/// On POSIX, the number of this process's descriptor that an existing path such as /dev/stdout names.
std::optional<int> own_descriptor(const std::string& path);

bool is_null_device(const std::string& path);

}  // namespace loopflow
