#include "analysis/compare/matchup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "analysis/peer/peer.hpp"
#include "analysis/run/run_recorder.hpp"
#include "io/error_text.hpp"
#include "io/report/status_log.hpp"
#include "io/results/report_reader.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// Keeps the events of a run in the words of its status log, so that they can be matched with EPANET's.
class EventRecorder : public RunRecorder {
 public:
  /// The model must ask for a status log.
  explicit EventRecorder(const Network& model) : lines_(model, nullptr), status_log_(lines_) {
    lines_.set_callback([this](const std::string& line) {
      if (std::optional<LoggedEvent> event = logged_event(line)) log().add_event(std::move(*event));
    });
  }

  void on_start(const HydraulicState& state) override { status_log_.on_start(state); }
  void on_control(Seconds time, Index control) override { status_log_.on_control(time, control); }
  void on_rule(Seconds time, Index rule, Index link) override { status_log_.on_rule(time, rule, link); }
  void on_step(const HydraulicState& state, const StepReport& step) override {
    RunRecorder::on_step(state, step);
    status_log_.on_step(state, step);
  }

 private:
  Report lines_;
  StatusLog status_log_;
};

}  // namespace

Network read_valid_model(const std::string& path, const ReadOptions& options) {
  ReadResult read = read_inp(path, options);
  if (read.ok()) {
    const Validation validation = validate(read.network);
    if (validation.code == 0) return std::move(read.network);
    read.code = validation.code;
    read.diagnostics = describe_faults(read.network, validation, read.lines);
  }
  const auto first = std::find_if(read.diagnostics.begin(), read.diagnostics.end(),
                                  [](const Diagnostic& one) { return one.severity == Severity::error; });
  if (first == read.diagnostics.end()) throw std::runtime_error(fmt::format("{}: {}", path, error_message(read.code)));
  const std::string message = compiler_message(*first, path, read.network.encoding);
  throw std::runtime_error(message.substr(0, message.find('\n')));
}

RunSummary run_in_workspace(const std::string& folder, RunOptions options,
                            const std::vector<RunExtension*>& extensions) {
  options.input = path_in(folder, Workspace::model_name);
  options.report = path_in(folder, own_report_name);
  options.output = path_in(folder, own_results_name);
  RunSummary summary = run_model(options, extensions);
  if (summary.ok()) return summary;
  if (summary.cancelled) throw std::runtime_error("interrupted");
  throw std::runtime_error("loopflow's run failed: " + error_message(summary.error, summary.error_detail));
}

Matchup::Matchup(const RunOptions& options, const std::string& against)
    : model_(std::make_unique<Network>(read_valid_model(options.input, options.reading))) {
  input_.model = model_.get();
  const std::optional<Peer> peer = Peer::at(against);
  if (!peer) take_results(1, "EPANET", against, against);
  const bool has_status_log = model_->report.status != StatusLevel::none;
  // loopflow goes first, since it refuses a model that would write outside the workspace.
  const Workspace& workspace = run_loopflow(options);
  if (!peer) return;

  const PeerRun run = peer->run(workspace, !has_status_log);
  take_results(1, "EPANET", workspace.path(Peer::results_name), "EPANET's binary file");
  input_.runs[1].seconds = run.details ? run.details->total() : run.cost.seconds;
  const std::string report = workspace.path(Peer::report_name);
  if (path_exists(report)) input_.runs[1].log = read_report_log(ResultBytes::of_file(report));
}

Matchup::Matchup(const std::string& first, const std::string& second, const std::string& model,
                 const ReadOptions& reading)
    : given_encoding_(reading.encoding) {
  if (!model.empty()) model_ = std::make_unique<Network>(read_valid_model(model, reading));
  input_.model = model_.get();
  const std::string first_name = file_name(first);
  const std::string second_name = file_name(second);
  take_results(0, first_name == second_name ? first : first_name, first, first);
  take_results(1, first_name == second_name ? second : second_name, second, second);
}

Matchup::Matchup(const RunOptions& options, const ComparisonInput& earlier)
    : model_(std::make_unique<Network>(read_valid_model(options.input, options.reading))), input_(earlier) {
  input_.model = model_.get();
  run_loopflow(options);
}

Comparison Matchup::compare() const {
  Comparison comparison = compare_runs(input_);
  if (comparison.same() || departures_.count == 0) return comparison;
  std::optional<RerunFindings> findings;
  std::string failure;
  try {
    findings = rerun();
  } catch (const std::runtime_error& error) {
    if (options_.cancel != nullptr && *options_.cancel) throw;
    failure = fmt::format(" A rerun without loopflow's corrections gives nothing to compare: {}.", error.what());
  }
  comparison.verdict = judge_corrections(input_, comparison, departures_, findings);
  comparison.verdict.text += failure;
  return comparison;
}

std::optional<RerunFindings> Matchup::rerun() const {
  const std::optional<PlainRun> plain = plain_run(options_, departures_);
  if (!plain) return {};
  const Matchup again(plain->options, input_);
  const ComparisonInput both_own{.runs = {input_.runs[0], again.input_.runs[0]}, .tolerances = input_.tolerances};
  return RerunFindings{plain->change, compare_runs(both_own), compare_runs(again.input_)};
}

void Matchup::take_results(std::size_t run, const std::string& name, const std::string& path,
                           const std::string& label) {
  results_[run] = open_results(path, label, model_ ? model_->encoding : given_encoding_);
  input_.runs[run] = {to_utf8(name), results_[run].get(), results_[run]->contents().log};
}

const Workspace& Matchup::run_loopflow(const RunOptions& options) {
  const Workspace& workspace = workspace_.emplace(options.input);
  workspace.provide_for(*model_);
  model_->report.status = StatusLevel::normal;
  EventRecorder recorder(*model_);
  const RunSummary summary = run_in_workspace(workspace.folder(), options, {&recorder});
  take_results(0, "loopflow", workspace.path(own_results_name), "loopflow's binary file");
  input_.runs[0].log = std::move(recorder.log());
  input_.runs[0].seconds = summary.times.total;
  options_ = options;
  departures_ = summary.departures;
  return workspace;
}

}  // namespace loopflow
