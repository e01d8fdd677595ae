// Creating, opening, saving and closing projects.

#include <utility>

#include "io/export/remarks_json.hpp"
#include "io/inp/writer.hpp"
#include "io/report/sections.hpp"
#include "loopflow.h"
#include "platform/file_identity.hpp"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

void drop_project(Handle& handle) {
  handle.is_open = false;
  handle.checkpoints.clear();
  handle.checkpoint_count = 0;
  if (const std::unique_ptr<Project> project = std::move(handle.project)) project->report.flush();
}

ProjectFiles distinct_files(const char* input, const char* report, const char* output) {
  ProjectFiles files{path_of(input), path_of(report), path_of(output)};
  require_distinct_files(std::array{files.input, files.report, files.output});
  return files;
}

Project& install_project(EN_Project handle, Network network, ProjectFiles files) {
  handle->project = std::make_unique<Project>(std::move(network), std::move(files), handle->preferences.solver);
  handle->departures_of_whole_run.reset();
  connect_report_callback(handle);
  handle->project->report.write_banner();
  return *handle->project;
}

/// A hydraulics file that is of no use does not keep the model from opening.
void use_named_hydraulics(Project& project) {
  FileOptions& named = project.network.files;
  try {
    if (named.hydraulics_use == HydraulicsFileUse::use) project.use_hydraulics_file(named.hydraulics);
    if (named.hydraulics_use == HydraulicsFileUse::save) project.require_unused_file(named.hydraulics);
  } catch (const Error&) {
    named.hydraulics_use = HydraulicsFileUse::none;
    report_current_error(project.report);
  }
}

int open_project(EN_Project handle, const char* input, const char* report, const char* output, bool despite_errors) {
  return with_handle(handle, [&](Handle& state) {
    drop_project(state);
    ProjectFiles files = distinct_files(input, report, output);
    ReadResult read = read_inp(files.input, state.preferences.reading);
    require(read.code != errc::cannot_open_input, read.code);
    Project& project = install_project(handle, std::move(read.network), std::move(files));
    project.reading_departures = std::move(read.departures);
    write_diagnostics(project.report, read.diagnostics);
    state.is_open = read.ok() || despite_errors;
    if (state.is_open) {
      use_named_hydraulics(project);
      write_summary(project.report, project.files.input);
    }
    if (!read.ok()) write_error(project.report, read.code);
    project.report.flush();
    return read.code;
  });
}

int open_in_memory(EN_Project handle, const char* name, std::string_view bytes) {
  drop_project(*handle);
  ReadResult read = read_inp_text(bytes, handle->preferences.reading);
  give_account(handle, {{"error", failure_json(read.code, {})},
                        {"diagnostics", diagnostics_json(read.diagnostics, read.network.encoding)},
                        {"departures", departures_json(read.departures, read.network.encoding)},
                        {"encoding", read.network.encoding.name}});
  Project& project = install_project(handle, std::move(read.network), {.input = path_of(name), .is_in_memory = true});
  project.reading_departures = std::move(read.departures);
  project.reading_diagnostics = std::move(read.diagnostics);
  project.lines = std::move(read.lines);
  handle->is_open = read.ok();
  return read.code;
}

Network empty_network(FlowUnit unit, HeadLossFormula formula, const ReadOptions& reading) {
  Network network;
  HydraulicOptions& options = network.hydraulics;
  options.flow_unit = unit;
  options.pressure_unit = is_metric(unit) ? PressureUnit::meters : PressureUnit::psi;
  options.formula = formula;
  options.inflate_metric_power = !reading.rated_power;
  options.corrected = reading.corrected;
  // The default is a number in the model's unit.
  options.required_pressure /= Units(network).pressure;
  return network;
}

}  // namespace

extern "C" {

int EN_createproject(EN_Project* out_handle) {
  return guard([&] {
    EN_Project& handle = output(out_handle);
    handle = new ::Project;
  });
}

int EN_deleteproject(EN_Project handle) {
  if (handle == nullptr) return -1;  // as in EPANET
  delete handle;
  return 0;
}

int EN_init(EN_Project handle, const char* report, const char* output, int units, int formula) {
  return with_handle(handle, [&](Handle& state) {
    drop_project(state);
    Network network = empty_network(enumerator(units, FlowUnit::cms),
                                    enumerator(formula, HeadLossFormula::chezy_manning), state.preferences.reading);
    install_project(handle, std::move(network), distinct_files("", report, output));
    state.is_open = true;
  });
}

int EN_open(EN_Project handle, const char* input, const char* report, const char* output) {
  return open_project(handle, input, report, output, false);
}

int EN_openX(EN_Project handle, const char* input, const char* report, const char* output) {
  return open_project(handle, input, report, output, true);
}

int LF_opentext(EN_Project handle, const char* name, const char* text, size_t size) {
  return with_accounted_handle(handle, [&](Handle& /*state*/) {
    require(text != nullptr || size == 0, errc::bad_parameter);
    return open_in_memory(or_shared(handle), name, {text, size});
  });
}

int EN_saveinpfile(EN_Project handle, const char* path) {
  return with_project(handle, [&](Project& project) {
    if (!same_file(path_of(path), project.files.input)) project.require_unused_file(path_of(path));
    write_inp(project.sorted_network(), path_of(path));
  });
}

int EN_close(EN_Project handle) {
  return with_handle(handle, [](Handle& state) {
    state.report_callback = nullptr;
    drop_project(state);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
