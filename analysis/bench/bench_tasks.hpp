#pragma once

// The parts of a benchmark that hold a model. Each runs in a child, whose peak memory starts from what its parent has.

#include <vector>

#include "analysis/bench/benchmark.hpp"

namespace loopflow {

struct OwnRun {
  RunSize size;
  std::int64_t steps = 0;
  std::int64_t trials = 0;
  RunTimes times;
  ProcessCost cost;
};

/// A network that has only the model's flow unit and the names of its files. Throws if the model is not valid.
Network look_at_model_in_child(const RunOptions& options);

OwnRun run_in_child(const Workspace& workspace, const RunOptions& options, bool time_phases);

/// Of the results that both engines have left in the workspace.
Agreement compare_in_child(const Workspace& workspace);

/// A program that runs benchmarks must serve these.
std::vector<ChildTask> benchmark_tasks();

}  // namespace loopflow
