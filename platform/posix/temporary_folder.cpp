#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include "platform/file_system.hpp"

namespace loopflow {

TemporaryFolder::TemporaryFolder()
    : path_(std::filesystem::absolute(std::filesystem::temp_directory_path()) / "loopflow-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make the temporary folder " + path_);
  }
}

}  // namespace loopflow
