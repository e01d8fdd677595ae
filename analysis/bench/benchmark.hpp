#pragma once

// Times whole runs of one model by loopflow and, in turn with them, by EPANET.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/peer/peer.hpp"
#include "analysis/run/run.hpp"

namespace loopflow {

struct Phase {
  std::string_view key;
  double seconds = 0;
};

/// Medians over the runs, where not said otherwise.
struct EngineTiming {
  double seconds = 0;
  double fastest = 0;
  double slowest = 0;
  std::int64_t peak_bytes = 0;
  /// Unknown for a program.
  std::optional<std::int64_t> steps;
  std::optional<std::int64_t> trials;
  std::vector<Phase> phases;

  /// Half the range of the times, as a share of their median.
  double spread() const { return (slowest - fastest) / 2 / seconds; }
};

/// The largest differences between the engines' results, in the model's units.
struct Agreement {
  bool same = false;
  double head = 0;
  double flow = 0;
  double quality = 0;
};

struct RunSize {
  Index nodes = 0;
  Index links = 0;
  Index loops = 0;
  int threads = 1;
  /// Of the factorisation's multiply-adds.
  double cholmod_share = 0;
};

struct Benchmark {
  RunSize size;
  FlowUnit flow_unit = FlowUnit::gpm;
  EngineTiming loopflow;
  /// These have their defaults without a peer.
  std::optional<EngineTiming> epanet;
  Agreement agreement;
};

/// Runs the model `options.input` so many times in each engine, after one run of each that is not timed. Every run has
/// a process of its own. Throws if one fails.
Benchmark run_benchmark(const RunOptions& options, const std::optional<Peer>& peer, int repeats);

}  // namespace loopflow
