#include "io/peer/workspace.hpp"

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

namespace loopflow {

Workspace::Workspace(const std::string& model)
    : model_(std::filesystem::absolute(model)),
      folder_(std::filesystem::absolute(std::filesystem::temp_directory_path()) / "loopflow-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make the temporary folder " + folder_);
  }
  std::error_code error;
  std::filesystem::copy_file(model, path(model_name), error);
  if (!error) return;
  std::filesystem::remove_all(folder_);
  throw std::system_error(error, "cannot copy " + model + " to a temporary folder");
}

Workspace::~Workspace() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Workspace::provide_for(const Network& network) const {
  namespace fs = std::filesystem;
  const auto make_room_for = [this](const fs::path& name) {
    if (name.empty() || name.is_absolute() || *name.lexically_normal().begin() == "..") return false;
    fs::create_directories((folder_ / name).parent_path());
    return true;
  };
  make_room_for(network.report.file);
  const fs::path hydraulics = network.files.hydraulics;
  if (!make_room_for(hydraulics) || network.files.hydraulics_use != HydraulicsFileUse::use) return;
  const fs::path source = fs::exists(hydraulics) ? hydraulics : fs::path(model_).parent_path() / hydraulics;
  // A missing file is the run's to report.
  std::error_code ignored;
  fs::copy_file(source, folder_ / hydraulics, ignored);
}

}  // namespace loopflow
