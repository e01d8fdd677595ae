// A project, and what there is to say of it, as text.

#include "analysis/check/check.hpp"
#include "io/convergence/certificate_output.hpp"
#include "io/convergence/loops_output.hpp"
#include "io/export/remarks_json.hpp"
#include "io/inp/writer.hpp"
#include "io/report/finding_lines.hpp"
#include "io/report/status_log.hpp"
#include "loopflow.h"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"

namespace loopflow::toolkit {
namespace {

std::string step_text(Project& project) {
  const Simulation* solved = project.hydraulics.solved_simulation();
  require(solved != nullptr, errc::no_hydraulics);
  const Network& network = project.network;
  const StepReport& step = solved->last_step();
  const Seconds time = solved->state().time;
  Departures departures;
  add_departures(network, time, step, departures);
  std::vector<Finding> findings = step.findings;
  if (project.quality.is_open() && project.quality.simulation() != nullptr && time >= network.times.duration) {
    const std::vector<Finding> of_quality = project.quality.simulation()->findings();
    add_departures(network, of_quality, departures);
    findings.insert(findings.end(), of_quality.begin(), of_quality.end());
  }
  return json_text({{"balanced", step.solve.balanced},
                    {"warnings", texts_json(trouble_lines(network, time, step), project.network.encoding)},
                    {"departures", departures_json(departures, project.network.encoding)},
                    {"kept_habits", kept_habits_json(kept_habits(network, findings), project.network.encoding)}});
}

std::string faults_text(Handle& handle) {
  require(handle.project != nullptr, errc::no_network);
  Project& project = *handle.project;
  const auto faults = check_network(project.sorted_network(), project.lines, project.reading_diagnostics);
  return json_text({{"diagnostics", diagnostics_json(faults, project.network.encoding)}});
}

std::string text_of_kind(Handle& handle, LF_Text kind) {
  if (kind == LF_TEXT_ACCOUNT) return handle.texts.account;
  if (kind == LF_TEXT_FAULTS) return faults_text(handle);
  Project& project = open_project_of(handle);
  const SolverSettings& settings = handle.preferences.solver;
  switch (kind) {
    case LF_TEXT_MODEL: return inp_text(project.sorted_network());
    case LF_TEXT_CONTROLS: return controls_text(project.sorted_network());
    case LF_TEXT_RULES: return rules_text(project.sorted_network());
    case LF_TEXT_STEP: return step_text(project);
    case LF_TEXT_LOOPS: return loops_json(project.network, survey_loops(valid_network(project), settings.basis));
    case LF_TEXT_CERTIFICATE:
      return certificate_json(project.network, certify(valid_network(project), settings, project.initial_flows));
    default: return kind == LF_TEXT_TRIALS ? handle.texts.trials : handle.texts.page;
  }
}

/// Returns the first error's code.
template <class Item, class Parse>
int replace_list(EN_Project handle, Project& project, std::vector<Item> Network::*list, std::string_view lines,
                 Parse parse) {
  std::vector<Item> items;
  const std::vector<Diagnostic> diagnostics = parse(project.sorted_network(), lines, items);
  const int code = first_error_code(diagnostics);
  give_account(handle, {{"error", failure_json(code, {})},
                        {"diagnostics", diagnostics_json(diagnostics, project.network.encoding)}});
  if (code != 0) return code;
  project.network.*list = std::move(items);
  project.hydraulics.network_changed();
  return 0;
}

}  // namespace

extern "C" {

int LF_gettext(EN_Project handle, int text, const char** out_text, size_t* out_size) {
  return with_accounted_handle(handle, [&](Handle& state) {
    give_out(state, text_of_kind(state, enumerator(text, LF_TEXT_PAGE)), out_text, out_size);
  });
}

int LF_settext(EN_Project handle, int text, const char* lines) {
  return with_account(handle, [&](Project& project) {
    if (text == LF_TEXT_RULES) return replace_list(handle, project, &Network::rules, text_of(lines), parse_rules);
    require(text == LF_TEXT_CONTROLS, errc::bad_parameter);
    return replace_list(handle, project, &Network::controls, text_of(lines), parse_controls);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
