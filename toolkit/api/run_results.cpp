// A whole run, whose results go straight into the caller's arrays.

#include <array>
#include <utility>

#include "analysis/exports/iteration_log.hpp"
#include "analysis/exports/pages.hpp"
#include "io/export/summary_json.hpp"
#include "io/labels/labels.hpp"
#include "io/report/status_log.hpp"
#include "loopflow.h"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/choices.hpp"

namespace loopflow::toolkit {
namespace {

constexpr std::array<Field, LF_RESULT_COUNT> result_fields{
    Field::demand,    Field::head,         Field::pressure, Field::quality, Field::flow,     Field::velocity,
    Field::head_loss, Field::link_quality, Field::status,   Field::setting, Field::reaction, Field::friction};

/// Fills the caller's arrays from a run, and shows its progress.
class ArrayFiller final : public RunExtension {
 public:
  ArrayFiller(const Project& project, Oversight& oversight, Choices choices, std::span<float* const> arrays,
              int capacity)
      : project_(project), oversight_(oversight), choices_(choices), arrays_(arrays), capacity_(capacity) {}

  int periods() const { return periods_; }
  const RunLog& log() const { return log_; }
  bool wants_periods() const override { return true; }

  void start(Simulation& simulation) override {
    oversight_.total = project_.network.times.duration;
    for (const InitialFlow& given : project_.initial_flows) simulation.set_flow(given.link, given.flow);
  }

  void on_step(const HydraulicState& state, const StepReport& step) override {
    oversight_.done = std::min(state.time, project_.network.times.duration);
    for (const std::string& line : trouble_lines(project_.network, state.time, step)) log_.add_warning(line);
    check_reporting_time(state.time);
  }

  void on_period(const Period& period) override {
    if (periods_ >= capacity_) return;
    for (std::size_t result = 0; result < arrays_.size(); ++result) {
      if (arrays_[result] == nullptr) continue;
      const Choice& choice = is_node_field(result_fields[result]) ? choices_.nodes : choices_.links;
      float* row = arrays_[result] + choice.size() * periods_;
      const std::span<const float> values = period[result_fields[result]];
      if (result == LF_LINK_STATUS) {
        choice.fill(row,
                    [&](Index link) { return plain_status(static_cast<LinkStatus>(static_cast<int>(values[link]))); });
      } else if (result == LF_LINK_SETTING && project_.units.roughness != 1) {
        choice.fill(row, [&](Index link) {
          const Link& data = project_.network.links[link];
          return is_pipe(data.type) ? static_cast<float>(data.roughness * project_.units.roughness) : values[link];
        });
      } else {
        choice.fill(row, [&](Index element) { return values[element]; });
      }
    }
    ++periods_;
  }

 private:
  /// As in EPANET, steps end at multiples of the report step, whatever the report's start.
  void check_reporting_time(Seconds time) {
    const Times& times = project_.network.times;
    const Seconds due = times.report_start + reported_ * times.report_step;
    if (time < due || due > times.duration) return;
    ++reported_;
    if (time == due || std::exchange(was_late_, true)) return;
    log_.add_warning(
        "WARNING: No step falls on the reporting time " + clock_label(due) +
        " hrs, so as in EPANET the next step stands for it. Make Report Start a multiple of Report Timestep.");
  }

  const Project& project_;
  Oversight& oversight_;
  Choices choices_;
  std::span<float* const> arrays_;
  int capacity_;
  int periods_ = 0;
  RunLog log_;
  Seconds reported_ = 0;
  bool was_late_ = false;
};

int run_into(Handle& handle, Project& project, int extras, bool with_quality, ArrayFiller& filler) {
  const Preferences& chosen = handle.preferences;
  KeptTexts& texts = handle.texts;
  texts.trials = texts.page = {};
  IterationLog trials(chosen.solver.method, texts.trials);
  const auto page =
      page_maker(project.files.input, chosen.solver, [&](std::string made) { texts.page = std::move(made); });
  std::vector<RunExtension*> extensions{&filler};
  if ((extras & LF_WITH_TRIALS) != 0) extensions.push_back(&trials);
  if ((extras & LF_WITH_PAGE) != 0) extensions.push_back(page.get());
  const RunOptions options{.solver = chosen.solver,
                           .threads = chosen.threads,
                           .cancel = &handle.oversight.stop,
                           .with_quality = with_quality || (extras & LF_WITH_PAGE) != 0};
  const RunSummary summary = run_network(project.network, project.lines, options, extensions);
  require(!summary.cancelled, errc::stopped);
  texts.account = summary_json(project.network, project.files.input, summary, filler.log());
  return summary.error != 0 ? summary.error : summary.last_warning;
}

}  // namespace

extern "C" {

int LF_run(EN_Project handle, int extras, int node_count, const int* nodes, int link_count, const int* links,
           int max_periods, float* const* out_values, int* out_periods) {
  clear_outputs(out_periods);
  return with_accounted_handle(handle, [&](Handle& state) {
    Project& project = open_project_of(state);
    int& periods = output(out_periods);
    const std::span arrays = array_of(out_values, LF_RESULT_COUNT);
    ArrayFiller filler(project, state.oversight, {project.sorted_network(), node_count, nodes, link_count, links},
                       arrays, max_periods);
    const bool with_quality = arrays[LF_NODE_QUALITY] != nullptr || arrays[LF_LINK_QUALITY] != nullptr ||
                              arrays[LF_LINK_REACTION_RATE] != nullptr;
    const int code = run_into(state, project, enumerator(extras, LF_WITH_TRIALS + LF_WITH_PAGE), with_quality, filler);
    periods = filler.periods();
    return code;
  });
}

int LF_setinitialflows(EN_Project handle, int count, const int* links, const double* flows) {
  return with_account(handle, [&](Project& project) {
    std::vector<InitialFlow> given;
    for_each_entry(array_of(flows, count).size(), [&](std::size_t i) {
      require_finite(errc::bad_number, flows[i]);
      given.push_back({project.link_at(array_of(links, count)[i]), flows[i] / project.units.flow});
    });
    project.initial_flows = std::move(given);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
