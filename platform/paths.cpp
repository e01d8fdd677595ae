#include "platform/paths.hpp"

#include <filesystem>

namespace loopflow {

std::string file_name(const std::string& path) { return std::filesystem::path(path).filename().string(); }

std::string folder_of(const std::string& path) { return std::filesystem::path(path).parent_path().string(); }

std::string extension_of(const std::string& path) { return std::filesystem::path(path).extension().string(); }

std::string with_extension(const std::string& path, const std::string& extension) {
  return std::filesystem::path(path).replace_extension(extension).string();
}

std::string path_in(const std::string& folder, const std::string& path) {
  return (std::filesystem::path(folder) / path).string();
}

std::string path_beside(const std::string& neighbour, const std::string& path) {
  return path_in(folder_of(neighbour), path);
}

bool leads_downward(const std::string& path) {
  const std::filesystem::path place = path;
  return !place.empty() && !place.has_root_path() && *place.lexically_normal().begin() != "..";
}

}  // namespace loopflow
