#include "platform/file_system.hpp"

#include <algorithm>
#include <filesystem>

namespace loopflow {

std::string absolute_path(const std::string& path) { return std::filesystem::absolute(path).string(); }

bool path_exists(const std::string& path) { return std::filesystem::exists(path); }

bool is_folder(const std::string& path) { return std::filesystem::is_directory(path); }

bool is_existing_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

std::uintmax_t bytes_in_file(const std::string& path) {
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(path, error);
  return error ? 0 : bytes;
}

std::vector<std::string> files_under(const std::string& folder) {
  std::vector<std::filesystem::path> found;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (!entry.is_directory()) found.push_back(entry.path().lexically_relative(folder));
  }
  std::sort(found.begin(), found.end());
  std::vector<std::string> paths;
  paths.reserve(found.size());
  for (const std::filesystem::path& path : found) paths.push_back(path.string());
  return paths;
}

std::error_code make_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  return error;
}

std::error_code copy_to_new_file(const std::string& source, const std::string& target) {
  std::error_code error;
  std::filesystem::copy_file(source, target, error);
  return error;
}

std::error_code remove_path(const std::string& path) {
  std::error_code error;
  std::filesystem::remove_all(path, error);
  return error;
}

}  // namespace loopflow
