// Results that go straight into the caller's arrays.

#include <array>

#include "analysis/exports/iteration_log.hpp"
#include "analysis/exports/pages.hpp"
#include "engine/model/geometry.hpp"
#include "io/export/summary_json.hpp"
#include "io/report/status_log.hpp"
#include "loopflow.h"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/element_values.hpp"

namespace loopflow::toolkit {
namespace {

constexpr std::array<Field, LF_RESULT_COUNT> result_fields{
    Field::demand,    Field::head,         Field::pressure, Field::quality, Field::flow,     Field::velocity,
    Field::head_loss, Field::link_quality, Field::status,   Field::setting, Field::reaction, Field::friction};

/// The nodes or the links that the caller has chosen.
class Choice {
 public:
  Choice(int count, const int* indices, Index available, int code) : count_(count), indices_(indices) {
    require(count >= 0 && (indices != nullptr || count <= available), errc::bad_parameter);
    if (indices == nullptr) return;
    for (const int index : std::span(indices, count)) require(index >= 1 && index <= available, code);
  }

  std::size_t size() const { return count_; }

  /// `value` takes a position in the sorted network.
  template <class Number, class Value>
  void fill(Number* values, Value value) const {
    if (values == nullptr) return;
    if (indices_ == nullptr) {
      for (Index i = 0; i < count_; ++i) values[i] = value(i);
    } else {
      for (Index i = 0; i < count_; ++i) values[i] = value(indices_[i] - 1);
    }
  }

 private:
  Index count_;
  const int* indices_;
};

struct Choices {
  Choices(const Network& network, int node_count, const int* node_indices, int link_count, const int* link_indices)
      : nodes(node_count, node_indices, network.node_count(), errc::undefined_node),
        links(link_count, link_indices, network.link_count(), errc::undefined_link) {}

  Choice nodes;
  Choice links;
};

constexpr float plain_status(LinkStatus status) { return is_closed(status) ? 0 : status == LinkStatus::active ? 2 : 1; }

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
    for (const std::string& line : explained_warnings(project_.network, state.time, step)) log_.add_warning(line);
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
      } else {
        choice.fill(row, [&](Index element) { return values[element]; });
      }
    }
    ++periods_;
  }

 private:
  const Project& project_;
  Oversight& oversight_;
  Choices choices_;
  std::span<float* const> arrays_;
  int capacity_;
  int periods_ = 0;
  RunLog log_;
};

int run_into(Handle& handle, Project& project, int extras, bool with_quality, ArrayFiller& filler) {
  const Preferences& chosen = handle.preferences;
  KeptTexts& texts = handle.texts;
  texts.trials = texts.page = {};
  IterationLog trials(chosen.solver.method, texts.trials);
  const auto page = page_maker(project.files.input, [&](std::string made) { texts.page = std::move(made); });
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

void fill_node_results(Project& project, const Choice& nodes, std::span<double* const> arrays) {
  const HydraulicState& state = project.state();
  const Units units = project.units;
  const Network& network = project.network;
  nodes.fill(arrays[LF_NODE_DEMAND], [&](Index node) { return state.outflow[node] * units.flow; });
  nodes.fill(arrays[LF_NODE_HEAD], [&](Index node) { return state.head[node] * units.length; });
  nodes.fill(arrays[LF_NODE_PRESSURE],
             [&](Index node) { return (state.head[node] - network.nodes[node].elevation) * units.pressure; });
  nodes.fill(arrays[LF_NODE_QUALITY], [&](Index node) { return node_value(project, node, EN_QUALITY); });
}

void fill_link_results(Project& project, const Choice& links, std::span<double* const> arrays) {
  const HydraulicState& state = project.state();
  const Units units = project.units;
  const Network& network = project.network;
  links.fill(arrays[LF_LINK_FLOW], [&](Index link) { return state.reported_flow(link) * units.flow; });
  links.fill(arrays[LF_LINK_VELOCITY], [&](Index link) {
    const Link& data = network.links[link];
    return data.type == LinkType::pump
               ? 0
               : std::abs(state.reported_flow(link)) / circle_area(data.diameter) * units.length;
  });
  links.fill(arrays[LF_LINK_HEAD_LOSS], [&](Index link) {
    const Link& data = network.links[link];
    const double drop = is_closed(state.status[link]) ? 0 : head_across(network, state, link);
    if (is_pipe(data.type)) return 1000 * std::abs(drop) / data.length;
    return (data.type == LinkType::pump ? drop : std::abs(drop)) * units.length;
  });
  links.fill(arrays[LF_LINK_QUALITY], [&](Index link) { return link_value(project, link, EN_LINKQUAL); });
  links.fill(arrays[LF_LINK_STATUS], [&](Index link) { return plain_status(state.status[link]); });
  links.fill(arrays[LF_LINK_SETTING], [&](Index link) {
    const Link& data = network.links[link];
    if (is_pipe(data.type)) return data.roughness * units.roughness;
    return state.setting[link] == no_setting ? 0 : state.setting[link] * units.setting(data.type);
  });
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

int LF_solve(EN_Project handle, int warm) {
  return with_account(handle, [&](Project& project) {
    project.require_closed_solvers();
    project.sorted_network();
    return project.hydraulics.solve_start(!flag_of(warm, errc::bad_parameter));
  });
}

int LF_getresults(EN_Project handle, int node_count, const int* nodes, int link_count, const int* links,
                  double* const* out_values) {
  return with_account(handle, [&](Project& project) {
    const Choices choices(project.sorted_network(), node_count, nodes, link_count, links);
    const std::span arrays = array_of(out_values, LF_RESULT_COUNT);
    require(arrays[LF_LINK_REACTION_RATE] == nullptr && arrays[LF_LINK_FRICTION_FACTOR] == nullptr,
            errc::bad_parameter);
    fill_node_results(project, choices.nodes, arrays);
    fill_link_results(project, choices.links, arrays);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
