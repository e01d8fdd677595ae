#include "platform/file_identity.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

namespace loopflow {
namespace {

namespace fs = std::filesystem;

/// Where the system shows a process its own open descriptors, as /dev/stdout does.
bool is_descriptor_folder(const fs::path& folder) {
  return folder == "/dev/fd" || (folder.filename() == "fd" && folder.string().starts_with("/proc/"));
}

}  // namespace

std::string resolve_path(const std::string& path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  fs::path place = fs::absolute(path, ignored);
  // One link at a time, since the last may lead to a file that does not exist yet.
  for (int links = 0; links < most_links; ++links) {
    std::error_code unresolved;
    const fs::path folder = fs::weakly_canonical(place.parent_path(), unresolved);
    if (unresolved) break;
    place = (folder / place.filename()).lexically_normal();
    if (is_descriptor_folder(folder) || !fs::is_symlink(place, ignored)) break;
    place = folder / fs::read_symlink(place, ignored);
  }
  return place;
}

bool names_open_descriptor(const std::string& path) {
  return !path.empty() && is_descriptor_folder(fs::path(resolve_path(path)).parent_path());
}

std::optional<int> own_descriptor(const std::string& path) {
  const fs::path place = resolve_path(path);
  std::error_code ignored;
  if (!fs::equivalent(place.parent_path(), "/dev/fd", ignored)) return {};
  return std::atoi(place.filename().c_str());
}

bool same_file(const std::string& first, const std::string& second) {
  if (first.empty() || second.empty()) return false;
  struct stat one {};
  struct stat other {};
  if (::stat(first.c_str(), &one) == 0 && ::stat(second.c_str(), &other) == 0) {
    return S_ISREG(one.st_mode) && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
  }
  return resolve_path(first) == resolve_path(second);
}

bool lies_beside(const std::string& path, const std::string& neighbour) {
  std::error_code ignored;
  // The folder of /dev/null or /dev/stdout is nobody's working folder.
  if (neighbour.empty() || names_open_descriptor(neighbour) || fs::is_other(neighbour, ignored)) return false;
  const fs::path folder = fs::weakly_canonical(fs::absolute(neighbour, ignored).parent_path(), ignored);
  const fs::path place = resolve_path(path);
  return !folder.empty() &&
         std::mismatch(folder.begin(), folder.end(), place.begin(), place.end()).first == folder.end();
}

bool is_null_device(const std::string& path) { return !path.empty() && resolve_path(path) == "/dev/null"; }

}  // namespace loopflow
