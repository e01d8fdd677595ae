#include "platform/paths.hpp"

#include "platform/native_path.hpp"

namespace loopflow {

std::string file_name(const std::string& path) { return path_text(native_path(path).filename()); }

std::string folder_of(const std::string& path) { return path_text(native_path(path).parent_path()); }

std::string extension_of(const std::string& path) { return path_text(native_path(path).extension()); }

std::string with_extension(const std::string& path, const std::string& extension) {
  return path_text(native_path(path).replace_extension(native_path(extension)));
}

std::string path_in(const std::string& folder, const std::string& path) {
  return path_text(native_path(folder) / native_path(path));
}

std::string path_beside(const std::string& neighbour, const std::string& path) {
  return path_in(folder_of(neighbour), path);
}

bool leads_downward(const std::string& path) {
  const std::filesystem::path place = native_path(path);
  return !place.empty() && !place.has_root_path() && *place.lexically_normal().begin() != "..";
}

}  // namespace loopflow
