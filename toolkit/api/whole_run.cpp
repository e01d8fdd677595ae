// A whole run in one call.

#include <fmt/format.h>

#include "analysis/run/run.hpp"
#include "io/labels/labels.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

/// Tells the caller's function, if there is one, how far a run is.
class ProgressMessages : public RunExtension {
 public:
  explicit ProgressMessages(void (*show)(char*)) : show_(show) {}

  void reading() const { send("Retrieving network data ..."); }
  void solving(Seconds time) const {
    if (show_ != nullptr) send("Computing hydraulics at hour " + clock_label(time));
  }
  void writing() const { send("Writing output report ..."); }

  void on_solve_begin(Seconds time) override { solving(time); }
  void finish(const Network& /*network*/, const RunSummary& summary) override {
    if (summary.ok()) writing();
  }

 private:
  void send(std::string_view text) const {
    // Callers print each message over the one before, so all have the same width.
    if (show_ != nullptr) show_(fmt::format("    {:<46}", text).data());
  }

  void (*show_)(char*);
};

/// As the command line runs a model: each step goes straight on to quality and output.
int run_streaming(Handle& handle, const ProjectFiles& files, ProgressMessages& progress) {
  const Preferences& preferences = handle.preferences;
  const RunSummary summary = run_model({.input = files.input,
                                        .report = files.report,
                                        .output = files.output,
                                        .reading = preferences.reading,
                                        .solver = preferences.solver,
                                        .threads = preferences.threads,
                                        .allow_outside_paths = true},
                                       {&progress});
  handle.departures_of_whole_run = summary.departures.count;
  return summary.error != 0 ? summary.error : summary.last_warning;
}

/// Through an open project, whose report can go to a callback or to standard output.
int run_in_stages(EN_Project handle, const ProjectFiles& files, const ProgressMessages& progress) {
  if (const int code = EN_open(handle, files.input.c_str(), files.report.c_str(), files.output.c_str())) return code;
  return simulate(handle, [&](Project& project) {
    progress.solving(0);
    const int warning = project.hydraulics.steps().is_complete() ? 0 : project.hydraulics.solve_all();
    project.quality.solve_all(true);
    progress.writing();
    project.write_results();
    handle->departures_of_whole_run = project.departure_count();
    return warning;
  });
}

}  // namespace

extern "C" int EN_runproject(EN_Project handle, const char* input, const char* report, const char* output,
                             void (*progress)(char*)) {
  const int code = with_handle(handle, [&](Handle& state) {
    const ProjectFiles files{path_of(input), path_of(report), path_of(output)};
    ProgressMessages messages(progress);
    messages.reading();
    if (files.report.empty() || state.report_callback != nullptr) return run_in_stages(handle, files, messages);
    EN_close(handle);
    return run_streaming(state, files, messages);
  });
  return std::max(code, EN_close(handle));
}

}  // namespace loopflow::toolkit
