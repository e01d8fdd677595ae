#include "analysis/run/run.hpp"

#include <algorithm>
#include <chrono>
#include <new>

#include "analysis/run/observer_list.hpp"
#include "analysis/run/results_pass.hpp"
#include "analysis/run/run_files.hpp"
#include "analysis/run/step_counter.hpp"
#include "analysis/run/step_queue.hpp"
#include "engine/model/error.hpp"
#include "io/binary/hydraulics_file.hpp"
#include "io/binary/results_file.hpp"
#include "io/error_text.hpp"
#include "io/labels/labels.hpp"
#include "io/report/sections.hpp"
#include "io/report/status_log.hpp"
#include "io/report/tables.hpp"

namespace loopflow {
namespace {

constexpr int out_of_memory_error = 101;
constexpr int unsolvable_error = 110;
constexpr int unreadable_input_error = 302;

struct Cancellation {};

std::vector<std::string> output_paths_of(const std::vector<RunExtension*>& extensions) {
  std::vector<std::string> paths;
  for (const RunExtension* extension : extensions) {
    for (std::string& path : extension->output_paths()) paths.push_back(std::move(path));
  }
  return paths;
}

class WholeRun {
 public:
  /// Without a network, it reads one.
  WholeRun(const RunOptions& options, const std::vector<RunExtension*>& extensions, const Network* given = nullptr)
      : options_(options),
        extensions_(extensions),
        network_(given != nullptr ? *given : read_network_),
        files_(options, output_paths_of(extensions)) {}

  RunSummary execute(const SourceLines& given_lines = {}) {
    const bool completed = attempt([&] {
      if (&network_ == &read_network_ ? read_model() : take_model(given_lines)) simulate();
      if (report_) report_->flush();
      check_for_cancellation();
    });
    if (!summary_.cancelled) {
      summary_.times.total = seconds_since(started_);
      const bool is_sound = summary_.error == 0;
      const bool extensions_finished = attempt([this] { finish_extensions(); });
      if (!completed || !extensions_finished || !attempt([&] { commit_files(is_sound); })) leave_report_of_failure();
    }
    summary_.times.total = seconds_since(started_);
    if (options_.spent_network != nullptr) *options_.spent_network = std::move(read_network_);
    return std::move(summary_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  static double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }

  /// Returns false, with the cause in the summary, if the work could not be carried through.
  template <class Work>
  bool attempt(Work work) {
    try {
      work();
      return true;
    } catch (const Cancellation&) {
      summary_.cancelled = true;
    } catch (const Error& error) {
      summary_.error = error.code();
      summary_.error_detail = error.what();
    } catch (const std::bad_alloc&) {
      summary_.error = out_of_memory_error;
    }
    return false;
  }

  /// A file that is open in another program fails the run, but must not cost it the other files.
  template <class Commit>
  void despite_displacement(Commit commit) {
    try {
      commit();
    } catch (const DisplacedFile& error) {
      if (summary_.error == 0) summary_.error = error.code();
      summary_.error_detail.append(summary_.error_detail.empty() ? "" : "; ").append(error.what());
    }
  }

  void finish_extensions() {
    // One extension's displaced file must not make the run look failed to the next.
    const RunSummary outcome = summary_;
    for (RunExtension* extension : extensions_) despite_displacement([&] { extension->finish(network_, outcome); });
  }

  void check_for_cancellation() const {
    if (options_.cancel != nullptr && *options_.cancel) throw Cancellation{};
  }

  /// For a fault of the model, of which the report is the proper account.
  void reject(int code, const std::string& detail = {}) {
    summary_.error = code;
    summary_.error_detail = detail;
    write_error(*report_, code);
  }

  bool read_model() {
    files_.open_report();
    const Clock::time_point start = Clock::now();
    ReadResult read = read_inp(options_.input, options_.reading);
    if (read.code == unreadable_input_error) {
      throw Error(read.code, options_.input + (read.diagnostics.empty() ? "" : ": " + read.diagnostics.front().cause));
    }
    read_network_ = std::move(read.network);
    summary_.diagnostics = std::move(read.diagnostics);
    summary_.departures = std::move(read.departures);
    begin_report();
    write_diagnostics(*report_, summary_.diagnostics);
    if (read.ok() && network_.files.hydraulics_use == HydraulicsFileUse::use) open_saved_hydraulics();
    const int code = read.ok() ? check_model(read.lines) : read.code;
    summary_.times.read = seconds_since(start);
    if (code != 0) reject(code);
    check_for_cancellation();
    if (code == 0) files_.open_for(network_);
    return code == 0;
  }

  bool take_model(const SourceLines& lines) {
    begin_report();
    const int code = check_model(lines);
    if (code != 0) reject(code);
    return code == 0;
  }

  void begin_report() {
    summary_.nodes = network_.node_count();
    summary_.links = network_.link_count();
    summary_.encoding = network_.encoding;
    report_.emplace(network_, files_.report());
    report_->write_banner();
  }

  int check_model(const SourceLines& lines) {
    write_summary(*report_, options_.input);
    const Validation validation = validate(network_);
    const std::vector<Diagnostic> faults = describe_faults(network_, validation, lines);
    write_diagnostics(*report_, faults);
    summary_.diagnostics.insert(summary_.diagnostics.end(), faults.begin(), faults.end());
    return validation.code;
  }

  /// As in EPANET, a file that cannot be used is reported, and the hydraulics are solved after all.
  void open_saved_hydraulics() {
    const std::string path = files_.find_saved_hydraulics(network_.files.hydraulics);
    try {
      saved_steps_.emplace(saved_file_.emplace(File::open(path, hydraulics_role)), network_);
    } catch (const Error& error) {
      const std::string cause = std::string(error.what()) + "; solving the hydraulics instead";
      write_error(*report_, error.code(), cause);
      summary_.diagnostics.push_back(
          {.severity = Severity::warning, .cause = std::string(error_text(error.code())) + ": " + cause});
    }
  }

  void simulate() {
    for (RunExtension* extension : extensions_) {
      extension->prepare(network_, *report_);
      for (std::string& warning : extension->warnings())
        summary_.diagnostics.push_back({.severity = Severity::warning, .cause = std::move(warning)});
    }
    if (options_.frees_id_indexes) {
      read_network_.node_ids = IdIndex();
      read_network_.link_ids = IdIndex();
    }
    {
      StepQueue queue(
          network_, [this] { start_results(); }, [this](QueuedStep& step) { take_step(step); }, second_thread_pays());
      summary_.threads = queue.is_threaded() ? 2 : 1;
      if (saved_steps_) {
        replay_hydraulics(queue);
      } else {
        solve_hydraulics(queue);
      }
      queue.finish();
    }
    check_for_cancellation();
    finish_results();
  }

  bool has_quality() const { return options_.with_quality && network_.quality.kind != QualityKind::none; }

  bool second_thread_pays() {
    if (options_.threads != 0) return options_.threads > 1;
    // About a millisecond of work, several times what the thread costs.
    constexpr Seconds least_element_steps = 50'000;
    const Times& times = network_.times;
    const Seconds steps = times.duration / std::max<Seconds>(times.hydraulic_step, 1) + 1;
    const bool has_work = has_quality() || files_.results() != nullptr || !period_readers().empty();
    return has_work && steps * (summary_.nodes + summary_.links) >= least_element_steps &&
           std::thread::hardware_concurrency() > 1;
  }

  std::vector<RunExtension*> period_readers() const {
    std::vector<RunExtension*> readers = extensions_;
    std::erase_if(readers, [](const RunExtension* extension) { return !extension->wants_periods(); });
    return readers;
  }

  void solve_hydraulics(StepQueue& queue) {
    StatusLog log(*report_);
    ObserverList observers;
    observers.add(log);
    observers.add(counter_);
    for (RunExtension* extension : extensions_) observers.add(*extension);
    write_analysis_begun(*report_);

    Clock::time_point start = Clock::now();
    SolverSettings settings = options_.solver;
    settings.helper = queue.is_threaded() ? &queue : nullptr;
    Simulation simulation(network_, settings, observers);
    if (options_.time_solver_phases) simulation.start_timing(summary_.times.solver);
    for (RunExtension* extension : extensions_) extension->start(simulation);
    for (Seconds duration = 1; duration > 0; start = Clock::now()) {
      check_for_cancellation();
      const bool solved = simulation.solve().code() != unsolvable_error;
      summary_.times.hydraulics += seconds_since(start);
      if (!solved) {
        reject(unsolvable_error, "at " + clock_label(summary_.simulated) + " hrs");
        break;
      }
      QueuedStep& step = queue.next();
      start = Clock::now();
      step.capture(simulation.state());
      step.duration = duration = simulation.advance();
      summary_.times.hydraulics += seconds_since(start);
      hand_over(step, queue);
    }
    summary_.solver = simulation.figures();
    summary_.energy = simulation.energy();
  }

  void replay_hydraulics(StepQueue& queue) {
    for (bool more = true; more;) {
      check_for_cancellation();
      QueuedStep& step = queue.next();
      saved_steps_->read(step);
      ++summary_.steps;
      summary_.simulated = step.time;
      more = step.duration > 0 && step.time + step.duration <= network_.times.duration;
      hand_over(step, queue);
    }
    summary_.energy = idle_pumps(network_);
  }

  void hand_over(QueuedStep& step, StepQueue& queue) {
    if (queue.lags() && has_quality()) {
      if (!preparer_) preparer_.emplace(network_);
      preparer_->prepare(step.flow, step.preparation);
    }
    queue.push();
  }

  // These two may run on the second thread, and touch only what the first leaves alone until the queue has finished.

  void start_results() {
    Clock::time_point start = Clock::now();
    pass_.emplace(network_, options_.with_quality);
    summary_.times.quality += seconds_since(start);
    start = Clock::now();
    if (File* file = files_.hydraulics()) hydraulics_writer_.emplace(*file, network_);
    if (File* file = files_.results()) pass_->add(results_.emplace(*file, network_, options_.input));
    for (RunExtension* reader : period_readers()) pass_->add(*reader);
    summary_.times.write += seconds_since(start);
  }

  void take_step(QueuedStep& step) {
    Clock::time_point start = Clock::now();
    if (hydraulics_writer_) hydraulics_writer_->write(step);
    pass_->begin_step(step);
    if (step.preparation.is_made) pass_->quality().take(step.preparation);
    summary_.times.write += seconds_since(start);
    start = Clock::now();
    pass_->advance_to(step.time + step.duration);
    summary_.times.quality += seconds_since(start);
  }

  void finish_results() {
    const Clock::time_point start = Clock::now();
    summary_.periods = pass_->period_count();
    summary_.mass_balance = pass_->quality().mass_balance();
    if (results_) results_->finish(summary_.energy, pass_->quality().reaction_totals(), summary_.last_warning);
    const std::vector<Finding> of_quality = pass_->quality().findings();
    counter_.close(of_quality);
    pass_.reset();
    has_results_ = summary_.error == 0 || summary_.periods > 0;
    if (!has_results_) return;
    write_findings(*report_, of_quality);
    write_mass_balance(*report_, summary_.mass_balance);
    write_analysis_ended(*report_);
    if (File* file = files_.separate_report()) {
      write_separate_report(*file, network_, options_.input, *results_);
    } else {
      write_energy_table(*report_, summary_.energy);
      if (results_) write_result_tables(*report_, *results_);
    }
    summary_.times.write += seconds_since(start);
  }

  void commit_files(bool is_sound) {
    const Clock::time_point start = Clock::now();
    report_->flush();
    if (has_results_) despite_displacement([this] { files_.commit_results(); });
    if (is_sound) despite_displacement([this] { files_.commit_hydraulics(); });
    despite_displacement([this] { files_.commit_report(); });
    summary_.times.write += seconds_since(start);
  }

  /// An unfinished report is better than none, but not better than an earlier, complete one.
  void leave_report_of_failure() {
    if (!report_ || files_.report_would_replace_another() || summary_.error == report_role.write_error) return;
    try {
      write_error(*report_, summary_.error, summary_.error_detail);
      report_->flush();
      files_.commit_report();
    } catch (const Error&) {
      // The first failure is the one to tell.
    }
  }

  const Clock::time_point started_ = Clock::now();
  const RunOptions& options_;
  const std::vector<RunExtension*>& extensions_;
  RunSummary summary_;
  Network read_network_;
  const Network& network_;
  StepCounter counter_{network_, summary_};
  RunFiles files_;
  std::optional<Report> report_;
  std::optional<File> saved_file_;
  std::optional<HydraulicsReader> saved_steps_;
  std::optional<HydraulicsWriter> hydraulics_writer_;
  std::optional<ResultsFile> results_;
  std::optional<ResultsPass> pass_;
  std::optional<FlowPreparer> preparer_;
  bool has_results_ = false;
};

}  // namespace

RunSummary run_model(const RunOptions& options, const std::vector<RunExtension*>& extensions) {
  return WholeRun(options, extensions).execute();
}

RunSummary run_network(const Network& network, const SourceLines& lines, const RunOptions& options,
                       const std::vector<RunExtension*>& extensions) {
  return WholeRun(options, extensions, &network).execute(lines);
}

}  // namespace loopflow
