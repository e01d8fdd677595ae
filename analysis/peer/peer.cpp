#include "analysis/peer/peer.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "io/results/report_reader.hpp"
#include "io/text.hpp"
#include "platform/clock.hpp"
#include "platform/shared_library.hpp"

namespace loopflow {
namespace {

struct LibraryOutcome {
  int error = 0;
  PeerDetails details;
};

/// Drives a library through the functions without a project handle, which every version since 2.0 has.
class LibraryRun {
 public:
  explicit LibraryRun(const std::string& path) : library_(path) {}

  LibraryOutcome run(bool log_status) {
    PeerDetails& details = outcome_.details;
    LapTimer timer;
    open_model();
    if (log_status) call("ENsetstatusreport", 1);
    details.read = timer.lap();
    solve_hydraulics();
    details.hydraulics = timer.lap();
    call("ENsolveQ");
    details.quality = timer.lap();
    call("ENreport");
    library_.call("ENclose");
    details.report = timer.lap();
    return outcome_;
  }

 private:
  /// Does nothing after an error. Returns whether there has been none.
  template <class... Arguments>
  bool call(const char* name, Arguments... arguments) {
    constexpr int last_warning = 100;
    const int code = outcome_.error == 0 ? library_.call(name, arguments...) : 0;
    if (code > last_warning) outcome_.error = code;
    return outcome_.error == 0;
  }

  void open_model() { call("ENopen", Workspace::model_name, Peer::report_name, Peer::results_name); }

  void solve_hydraulics() {
    constexpr int hydraulics_come_from_file = 107;
    constexpr int save_results = 1;
    constexpr int iterations_statistic = 0;
    if (!call("ENopenH") && outcome_.error == hydraulics_come_from_file) {
      // In refusing, the library forgets that it has the file's results.
      outcome_.error = 0;
      call("ENclose");
      open_model();
      return;
    }
    call("ENinitH", save_results);
    const bool counts_trials = library_.has("ENgetstatistic");
    long time = 0;
    for (long step = 1; step > 0 && call("ENrunH", &time); call("ENnextH", &step)) {
      float trials = 0;
      if (counts_trials) call("ENgetstatistic", iterations_statistic, &trials);
      ++outcome_.details.steps;
      outcome_.details.trials += static_cast<std::int64_t>(trials);
    }
    call("ENcloseH");
  }

  SharedLibrary library_;
  LibraryOutcome outcome_;
};

[[noreturn]] void throw_peer_failure(const Workspace& workspace, const std::string& outcome) {
  const std::string report = workspace.path(Peer::report_name);
  const std::string cause = path_exists(report) ? to_utf8(first_report_error(ResultBytes::of_file(report))) : "";
  throw std::runtime_error(cause.empty() ? outcome : fmt::format("{} ({})", outcome, cause));
}

std::string run_peer_library(std::string_view request) {
  const auto log_status_and_path = Message<bool>::from(request);
  return Message<LibraryOutcome>{LibraryRun(log_status_and_path.text).run(log_status_and_path.value)}.bytes();
}

}  // namespace

constexpr ChildTask peer_library_task{"peer-library", run_peer_library};

std::optional<Peer> Peer::at(const std::string& path) {
  const bool named_as_library = is_library_name(path);
  if (!path_exists(path)) {
    const bool is_bare = file_name(path) == path && (named_as_library || is_program_name(path));
    return is_bare ? std::optional(Peer(path, named_as_library)) : std::nullopt;
  }
  if (!is_existing_file(path)) return {};
  // The content tells, since some file systems mark every file as executable.
  constexpr std::size_t telling_bytes = 16;
  const bool is_program = starts_as_program(ResultBytes::of_file(path).text(0, telling_bytes));
  if (!named_as_library && !is_program) return {};
  return Peer(absolute_path(path), named_as_library);
}

PeerRun Peer::run(const Workspace& workspace, bool log_status) const {
  if (is_library_) {
    const ChildReply reply =
        call_in_child(path_, workspace.folder(), peer_library_task, Message<bool>{log_status, path_}.bytes());
    const LibraryOutcome outcome = Message<LibraryOutcome>::from(reply.bytes).value;
    if (outcome.error != 0) throw_peer_failure(workspace, fmt::format("EPANET returned error {}", outcome.error));
    return {reply.cost, outcome.details};
  }
  const ProgramRun run = run_program({path_, Workspace::model_name, report_name, results_name}, workspace.folder());
  if (run.exit_status != 0) throw_peer_failure(workspace, fmt::format("EPANET exited with status {}", run.exit_status));
  // Some versions of runepanet exit with 0 whatever happens.
  if (!path_exists(workspace.path(results_name))) throw_peer_failure(workspace, path_ + " wrote no results");
  return {run.cost, std::nullopt};
}

}  // namespace loopflow
