#include "platform/native_path.hpp"

namespace loopflow {

std::filesystem::path native_path(const std::string& text) { return text; }

std::string path_text(const std::filesystem::path& path) { return path.string(); }

}  // namespace loopflow
