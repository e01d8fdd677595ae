#pragma once

// Paths as text. Nothing here looks at a disk.

#include <string>

namespace loopflow {

/// What follows the last separator.
std::string file_name(const std::string& path);

/// What stands before the file's name; empty for a bare name.
std::string folder_of(const std::string& path);

/// With its dot; empty if there is none.
std::string extension_of(const std::string& path);
std::string with_extension(const std::string& path, const std::string& extension);

/// `path` taken from `folder`, unless it is absolute.
std::string path_in(const std::string& folder, const std::string& path);

/// `path` taken from the folder of the file `neighbour`, unless it is absolute.
std::string path_beside(const std::string& neighbour, const std::string& path);

/// Whether a path is relative, and does not lead above the folder that it is taken from.
bool leads_downward(const std::string& path);

}  // namespace loopflow
