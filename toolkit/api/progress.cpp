// Following a long call, and stopping it.

#include "loopflow.h"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/shared_project.hpp"

namespace loopflow::toolkit {
extern "C" {

int LF_setprogress(EN_Project handle, LF_Progress callback, void* user_data) {
  return with_handle(or_shared(handle), [&](Handle& state) {
    state.preferences.progress = callback;
    state.preferences.progress_data = user_data;
  });
}

int LF_setstop(EN_Project handle, int stop) {
  return with_handle(or_shared(handle), [&](Handle& state) {
    state.oversight.stop = flag_of(stop, errc::bad_parameter);
    if (stop == 0) state.oversight.done = state.oversight.total = 0;
  });
}

int LF_getprogress(EN_Project handle, double* out_done, double* out_total) {
  return with_handle(or_shared(handle), [&](Handle& state) {
    output(out_done) = static_cast<double>(state.oversight.done);
    output(out_total) = static_cast<double>(state.oversight.total);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
