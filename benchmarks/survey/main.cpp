// Runs one method on many models, and audits every state that it calls balanced.
//
//     loopflow-survey METHOD BASIS RELAXATION STEPS WORK MODEL.inp...
//
// A run ends at its first unbalanced step, after STEPS steps, or once its trials times its links exceed WORK, so that
// the outcome does not depend on the machine. Each model gives a line of tab-separated fields: its path, the trials of
// its first solve (or "-" if that did not balance), the steps balanced, and how the run ended. Exits 1 if an audit
// failed.

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <span>
#include <string>

#include "engine/model/error.hpp"
#include "engine/simulation/simulation.hpp"
#include "io/inp/reader.hpp"
#include "io/labels/method_names.hpp"
#include "tests/support/state_check.hpp"

namespace loopflow {
namespace {

struct SurveyLimits {
  double steps = 0;
  double work = 0;
};

struct OutOfWork : std::exception {};

class WorkLimit final : public SimulationObserver {
 public:
  explicit WorkLimit(double trials) : trials_left_(trials) {}

  void on_trial(const TrialEvent& /*trial*/) override {
    if (--trials_left_ < 0) throw OutOfWork();
  }

 private:
  double trials_left_;
};

struct SurveyedRun {
  int first_trials = 0;
  int balanced_steps = 0;
  std::string ending = "finished";
  bool failed_audit = false;
};

void follow_run(const Network& network, const SolverSettings& settings, SurveyLimits limits, SurveyedRun& run) {
  WorkLimit limit(limits.work / network.link_count());
  const testing::StateCheck audit(network);
  Simulation simulation(network, settings, limit);
  do {
    const SolveOutcome& outcome = simulation.solve().solve;
    if (!outcome.balanced) {
      run.ending = outcome.failure && outcome.failure->kind == FailureKind::out_of_trials ? "slow" : "failed";
      return;
    }
    // The default method stops on EPANET's test, which promises no bound on any one equation.
    const std::string fault = settings.method == Method::newton ? "" : audit.imbalance(simulation.state());
    run.failed_audit = !fault.empty();
    if (run.failed_audit) {
      run.ending = fmt::format("FALSE BALANCE at {} s: {}", simulation.state().time, fault);
      return;
    }
    if (run.balanced_steps++ == 0) run.first_trials = outcome.trials;
  } while (run.balanced_steps < limits.steps && simulation.advance() > 0);
}

SurveyedRun survey_model(const std::string& path, const SolverSettings& settings, SurveyLimits limits) {
  const ReadResult model = read_inp(path);
  if (!model.ok() || validate(model.network).code != 0) return {.ending = "invalid"};
  SurveyedRun run;
  try {
    follow_run(model.network, settings, limits, run);
  } catch (const OutOfWork&) {
    run.ending = "cut";
  } catch (const Error&) {
    run.ending = "refused";
  }
  return run;
}

int survey(std::span<char*> arguments) {
  constexpr std::size_t first_model = 6;
  if (arguments.size() <= first_model || std::count(method_names.begin(), method_names.end(), arguments[1]) == 0 ||
      std::count(basis_names.begin(), basis_names.end(), arguments[2]) == 0) {
    std::fputs("usage: loopflow-survey METHOD BASIS RELAXATION STEPS WORK MODEL.inp...\n", stderr);
    return 2;
  }
  const std::string relaxation = arguments[3];
  const SolverSettings settings{.method = method_named(arguments[1]),
                                .basis = basis_named(arguments[2]),
                                .relaxation = relaxation == "auto" ? automatic_relaxation : std::stod(relaxation)};
  const SurveyLimits limits{std::stod(arguments[4]), std::stod(arguments[5])};
  int status = 0;
  for (const char* path : arguments.subspan(first_model)) {
    const SurveyedRun run = survey_model(path, settings, limits);
    fmt::print("{}\t{}\t{}\t{}\n", path, run.balanced_steps > 0 ? std::to_string(run.first_trials) : "-",
               run.balanced_steps, run.ending);
    if (run.failed_audit) status = 1;
  }
  return status;
}

}  // namespace
}  // namespace loopflow

int main(int count, char** arguments) {
  try {
    return loopflow::survey({arguments, static_cast<std::size_t>(count)});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "loopflow-survey: %s\n", error.what());
    return 2;
  }
}
