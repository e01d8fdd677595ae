// Going back to an earlier state of a project.

#include "loopflow.h"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"

namespace loopflow::toolkit {
extern "C" {

int LF_checkpoint(EN_Project handle) {
  return with_accounted_handle(handle, [](Handle& state) {
    Project& project = open_project_of(state);
    if (state.checkpoint_count == state.checkpoints.size()) state.checkpoints.emplace_back();
    Checkpoint& checkpoint = state.checkpoints[state.checkpoint_count];
    checkpoint.network = project.sorted_network();
    checkpoint.lines = project.lines;
    checkpoint.preferences = state.preferences;
    ++state.checkpoint_count;
  });
}

int LF_endcheckpoint(EN_Project handle, int restore) {
  return with_accounted_handle(handle, [&](Handle& state) {
    Project& project = open_project_of(state);
    require(state.checkpoint_count > 0, errc::bad_parameter);
    Checkpoint& checkpoint = state.checkpoints[state.checkpoint_count - 1];
    if (flag_of(restore, errc::bad_parameter)) {
      if (state.preferences.solver != checkpoint.preferences.solver) {
        project.require_closed_solvers();
        project.hydraulics.discard_simulation();
      }
      project.restore(checkpoint.network);
      std::swap(project.lines, checkpoint.lines);
      state.preferences = checkpoint.preferences;
    }
    --state.checkpoint_count;
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
