#include <cerrno>
#include <cstdlib>

#include "platform/file_system.hpp"
#include "platform/paths.hpp"

namespace loopflow {

std::string temporary_files_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

TemporaryFolder::TemporaryFolder() : path_(absolute_path(path_in(temporary_files_folder(), "loopflow-XXXXXX"))) {
  const InterruptShield shield;
  if (mkdtemp(path_.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make the temporary folder " + path_);
  }
}

}  // namespace loopflow
