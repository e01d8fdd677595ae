#pragma once

// Paths are text everywhere else. On Windows that is UTF-8, though the ANSI code page is taken too.

#include <filesystem>
#include <string>

namespace loopflow {

std::filesystem::path native_path(const std::string& text);
std::string path_text(const std::filesystem::path& path);

}  // namespace loopflow
