#pragma once

#include <string>

#include "engine/model/network.hpp"
#include "platform/file_system.hpp"
#include "platform/paths.hpp"

namespace loopflow {

/// A temporary folder with a copy of a model. The files that a run there writes, those that the model itself names
/// among them, replace none of the user's, and go with the folder.
class Workspace {
 public:
  /// Short, relative and plain, since EPANET limits the length of a path.
  static constexpr const char* model_name = "model.inp";

  explicit Workspace(const std::string& model);

  const std::string& folder() const { return folder_.path(); }
  std::string path(const std::string& name) const { return path_in(folder(), name); }

  /// Makes a hydraulics file that the model uses reachable from the folder, and the folders that it writes into.
  void provide_for(const Network& network) const;

 private:
  std::string model_;
  TemporaryFolder folder_;
};

}  // namespace loopflow
