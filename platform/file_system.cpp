#include "platform/file_system.hpp"

#include <algorithm>

#include "platform/native_path.hpp"

namespace loopflow {

std::string absolute_path(const std::string& path) { return path_text(std::filesystem::absolute(native_path(path))); }

bool path_exists(const std::string& path) { return std::filesystem::exists(native_path(path)); }

bool is_folder(const std::string& path) { return std::filesystem::is_directory(native_path(path)); }

bool is_existing_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(native_path(path), ignored);
}

std::uintmax_t bytes_in_file(const std::string& path) {
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(native_path(path), error);
  return error ? 0 : bytes;
}

std::vector<std::string> files_under(const std::string& folder) {
  std::vector<std::filesystem::path> found;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(native_path(folder))) {
    if (!entry.is_directory()) found.push_back(entry.path().lexically_relative(native_path(folder)));
  }
  std::sort(found.begin(), found.end());
  std::vector<std::string> paths;
  paths.reserve(found.size());
  for (const std::filesystem::path& path : found) paths.push_back(path_text(path));
  return paths;
}

std::error_code make_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(native_path(path), error);
  return error;
}

std::error_code copy_to_new_file(const std::string& source, const std::string& target) {
  std::error_code error;
  std::filesystem::copy_file(native_path(source), native_path(target), error);
  return error;
}

std::error_code remove_path(const std::string& path) {
  std::error_code error;
  std::filesystem::remove_all(native_path(path), error);
  return error;
}

}  // namespace loopflow
