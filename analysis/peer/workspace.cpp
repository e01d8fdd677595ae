#include "analysis/peer/workspace.hpp"

#include <system_error>

namespace loopflow {

Workspace::Workspace(const std::string& model) : model_(absolute_path(model)) {
  if (const std::error_code error = copy_to_new_file(model, path(model_name))) {
    throw std::system_error(error, "cannot copy " + model + " to a temporary folder");
  }
}

void Workspace::provide_for(const Network& network) const {
  const auto make_room_for = [this](const std::string& name) {
    if (!leads_downward(name)) return false;
    if (const std::error_code error = make_folder(folder_of(path(name)))) {
      throw std::system_error(error, "cannot make a folder for " + name);
    }
    return true;
  };
  make_room_for(network.report.file);
  const std::string& hydraulics = network.files.hydraulics;
  if (!make_room_for(hydraulics) || network.files.hydraulics_use != HydraulicsFileUse::use) return;
  // A missing file is the run's to report.
  copy_to_new_file(path_exists(hydraulics) ? hydraulics : path_beside(model_, hydraulics), path(hydraulics));
}

}  // namespace loopflow
