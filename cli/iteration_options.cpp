#include "cli/iteration_options.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <stdexcept>

#include "analysis/exports/iteration_log.hpp"
#include "analysis/exports/loop_log.hpp"
#include "analysis/run/initial_flows.hpp"
#include "io/labels/labels.hpp"
#include "io/report/failure_text.hpp"
#include "io/text.hpp"

namespace loopflow::cli {
namespace {

class FailureNotice final : public RunExtension {
 public:
  void on_step(const HydraulicState& state, const StepReport& step) override {
    if (!step.solve.failure || failed_steps_++ > 0) return;
    first_ = *step.solve.failure;
    first_time_ = state.time;
  }

  void finish(const Network& network, const RunSummary& /*summary*/) override {
    if (failed_steps_ == 0) return;
    fmt::print(stderr, "loopflow: the network is not balanced at {} hrs{}\n", clock_label(first_time_),
               failed_steps_ > 1 ? fmt::format(", the first of {} such steps", failed_steps_) : "");
    for (const std::string& line : failure_lines(network, first_))
      fmt::print(stderr, "  {}\n", to_utf8(line, network.encoding));
  }

 private:
  int failed_steps_ = 0;
  IterationFailure first_;
  Seconds first_time_ = 0;
};

class LoopLogWithNotice final : public LoopLog {
 public:
  using LoopLog::LoopLog;

  void finish(const Network& network, const RunSummary& summary) override {
    LoopLog::finish(network, summary);
    if (!cut_notice().empty()) fmt::print(stderr, "loopflow: {}\n", cut_notice());
  }
};

struct LogRequest {
  std::string csv_path;
  bool in_report = false;

  bool is_empty() const { return csv_path.empty() && !in_report; }
};

}  // namespace

RunFeature failure_notice_feature() {
  return {{}, [](const RunOptions& options) -> std::unique_ptr<RunExtension> {
            return options.solver.method == Method::newton ? nullptr : std::make_unique<FailureNotice>();
          }};
}

Argument initial_flows_argument(std::string& path) {
  return {"--initial-flows", &path, "A CSV file of links and the flows to start from"};
}

RunFeature initial_flows_feature() {
  const auto path = std::make_shared<std::string>();
  return {{initial_flows_argument(*path)}, [path](const RunOptions& /*options*/) -> std::unique_ptr<RunExtension> {
            return path->empty() ? nullptr : std::make_unique<InitialFlowsFile>(*path);
          }};
}

RunFeature iteration_log_feature() {
  const auto request = std::make_shared<LogRequest>();
  const auto make = [request](const RunOptions& options) -> std::unique_ptr<RunExtension> {
    if (request->in_report && options.report.empty()) throw std::invalid_argument("--log-iterations needs --report");
    if (request->is_empty()) return nullptr;
    return std::make_unique<IterationLog>(options.solver.method, request->csv_path, request->in_report);
  };
  return {{{"--iteration-log", &request->csv_path, "Write a CSV file with a row for each trial"},
           {"--log-iterations", &request->in_report, "List each trial, and each solve's convergence, in the report"}},
          make};
}

RunFeature loop_table_feature() {
  const auto request = std::make_shared<LogRequest>();
  const auto make = [request](const RunOptions& options) -> std::unique_ptr<RunExtension> {
    if (request->is_empty()) return nullptr;
    if (request->in_report && options.report.empty()) throw std::invalid_argument("--log-loops needs --report");
    if (!is_hardy_cross_loop(options.solver.method)) {
      throw std::invalid_argument("--loop-table and --log-loops need --method hardy-cross or hardy-cross-sequential");
    }
    return std::make_unique<LoopLogWithNotice>(request->csv_path, request->in_report);
  };
  return {{{"--loop-table", &request->csv_path, "Write Hardy Cross's working, loop by loop, as a CSV file"},
           {"--log-loops", &request->in_report, "Set out that working in the report"}},
          make};
}

}  // namespace loopflow::cli
