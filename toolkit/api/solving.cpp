// Running and stepping the two solvers.

#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

/// For a step whose result is a time.
template <class Solver>
int step_solver(EN_Project handle, Solver Project::*solver, Seconds (Solver::*step)(), long* result) {
  clear_outputs(result);
  if (result == nullptr) return errc::bad_parameter;
  constexpr int unready = std::is_same_v<Solver, Quality> ? errc::quality_not_open : errc::hydraulics_not_open;
  return simulate(
      handle, [&](Project& project) { *result = (project.*solver.*step)(); }, unready);
}

}  // namespace

extern "C" {

int EN_solveH(EN_Project handle) {
  return simulate(handle, [](Project& project) {
    project.sorted_network();
    return project.hydraulics.solve_all();
  });
}

int EN_openH(EN_Project handle) {
  return simulate(handle, [](Project& project) {
    project.sorted_network();
    project.hydraulics.open();
  });
}

int EN_initH(EN_Project handle, int option) {
  const auto start = [&](Project& project) {
    project.hydraulics.start(option % EN_INITFLOW > 0, option >= EN_INITFLOW);
  };
  return simulate(handle, start, errc::hydraulics_not_open);
}

int EN_runH(EN_Project handle, long* out_time) {
  clear_outputs(out_time);
  if (out_time == nullptr) return errc::bad_parameter;
  const auto solve = [&](Project& project) {
    if (project.hydraulics.is_open()) *out_time = project.hydraulics.time();
    return project.hydraulics.solve_step();
  };
  return simulate(handle, solve, errc::hydraulics_not_open);
}

int EN_nextH(EN_Project handle, long* out_step) {
  return step_solver(handle, &Project::hydraulics, &Hydraulics::advance, out_step);
}

int EN_closeH(EN_Project handle) {
  return with_project(handle, [](Project& project) { project.hydraulics.close(); });
}

int EN_saveH(EN_Project handle) {
  const auto save = [](Project& project) {
    require(project.hydraulics.steps().is_complete(), errc::no_hydraulics);
    project.quality.solve_all(false);
  };
  return simulate(handle, save, errc::no_hydraulics);
}

int EN_savehydfile(EN_Project handle, const char* path) {
  const auto save = [&](Project& project) {
    require(project.hydraulics.steps().is_complete(), errc::no_hydraulics);
    project.require_unused_file(path_of(path));
    project.hydraulics.steps().save(path_of(path));
  };
  return simulate(handle, save, errc::no_hydraulics);
}

int EN_usehydfile(EN_Project handle, const char* path) {
  return with_project(handle, [&](Project& project) { project.use_hydraulics_file(path_of(path)); });
}

int EN_solveQ(EN_Project handle) {
  return simulate(handle, [](Project& project) { project.quality.solve_all(true); });
}

int EN_openQ(EN_Project handle) {
  return simulate(handle, [](Project& project) { project.quality.open(); });
}

int EN_initQ(EN_Project handle, int option) {
  const auto start = [&](Project& project) { project.quality.start(option != EN_NOSAVE); };
  return simulate(handle, start, errc::quality_not_open);
}

int EN_runQ(EN_Project handle, long* out_time) {
  return step_solver(handle, &Project::quality, &Quality::begin_step, out_time);
}

int EN_nextQ(EN_Project handle, long* out_step) {
  return step_solver(handle, &Project::quality, &Quality::advance, out_step);
}

int EN_stepQ(EN_Project handle, long* out_remaining) {
  return step_solver(handle, &Project::quality, &Quality::advance_briefly, out_remaining);
}

int EN_closeQ(EN_Project handle) {
  return with_project(handle, [](Project& project) { project.quality.close(); });
}

int EN_getresultindex(EN_Project handle, int object, int index, int* out_index) {
  return answer(handle, out_index, [&](Project& project) {
    require(object == EN_NODE || object == EN_LINK, errc::bad_parameter);
    return 1 + (object == EN_NODE ? project.editor.node_origin(project.node_at(index))
                                  : project.editor.link_origin(project.link_at(index)));
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
