#include "analysis/bench/benchmark.hpp"

#include <algorithm>
#include <stdexcept>

#include "analysis/bench/bench_tasks.hpp"
#include "analysis/compare/matchup.hpp"
#include "platform/file_system.hpp"

namespace loopflow {
namespace {

template <class Sample, class Getter>
double median_of(const std::vector<Sample>& samples, const Getter& value_of) {
  std::vector<double> values;
  values.reserve(samples.size());
  for (const Sample& sample : samples) values.push_back(static_cast<double>(value_of(sample)));
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

class TimingSamples {
 public:
  void add(const ProcessCost& cost, std::vector<Phase> phases) {
    costs_.push_back(cost);
    phases_.push_back(std::move(phases));
  }

  EngineTiming summary() const {
    const auto [fastest, slowest] = std::minmax_element(
        costs_.begin(), costs_.end(), [](const auto& a, const auto& b) { return a.seconds < b.seconds; });
    EngineTiming timing{.seconds = median_of(costs_, [](const ProcessCost& cost) { return cost.seconds; }),
                        .fastest = fastest->seconds,
                        .slowest = slowest->seconds,
                        .peak_bytes = static_cast<std::int64_t>(
                            median_of(costs_, [](const ProcessCost& cost) { return cost.peak_bytes; })),
                        .phases = phases_.front()};
    for (std::size_t i = 0; i < timing.phases.size(); ++i) {
      timing.phases[i].seconds = median_of(phases_, [i](const std::vector<Phase>& run) { return run[i].seconds; });
    }
    return timing;
  }

 private:
  std::vector<ProcessCost> costs_;
  std::vector<std::vector<Phase>> phases_;
};

std::vector<Phase> phases_of(const RunTimes& times) {
  const PhaseTimes& solver = times.solver;
  const double in_solver = solver.basis + solver.head_loss + solver.assembly + solver.factor + solver.solve;
  return {{"read", times.read},
          {"basis", solver.basis},
          {"head_loss", solver.head_loss},
          {"assembly", solver.assembly},
          {"factor", solver.factor},
          {"solve", solver.solve},
          {"other_hydraulics", std::max(0.0, times.hydraulics - in_solver)},
          {"quality", times.quality},
          {"write", times.write}};
}

std::vector<Phase> phases_of(const std::optional<PeerDetails>& details) {
  if (!details) return {};
  return {{"read", details->read},
          {"hydraulics", details->hydraulics},
          {"quality_and_binary", details->quality},
          {"report", details->report}};
}

class BenchmarkSession {
 public:
  BenchmarkSession(RunOptions options, std::optional<Peer> peer)
      : options_(std::move(options)), peer_(std::move(peer)) {}

  Benchmark measure(int repeats) {
    warm_up();
    for (int round = 0; round < repeats; ++round) {
      // Neither engine always follows the other.
      if (peer_ && round % 2 == 1) time_peer();
      time_own();
      if (peer_ && round % 2 == 0) time_peer();
    }
    result_.size = own_.size;
    result_.loopflow = own_samples_.summary();
    result_.loopflow.steps = own_.steps;
    result_.loopflow.trials = own_.trials;
    if (!peer_) return result_;
    EngineTiming& epanet = result_.epanet.emplace(peer_samples_.summary());
    if (peer_details_) epanet.steps = peer_details_->steps;
    if (peer_details_ && peer_details_->trials > 0) epanet.trials = peer_details_->trials;
    return result_;
  }

 private:
  /// Discards the last run's files, so that the next does not pay for that.
  void clear_outputs() const {
    if (options_.cancel != nullptr && *options_.cancel) throw std::runtime_error("interrupted");
    for (const char* name : {own_results_name, own_report_name, Peer::results_name, Peer::report_name}) {
      remove_path(workspace_->path(name));
    }
  }

  void warm_up() {
    workspace_.emplace(options_.input);
    const Network outline = look_at_model_in_child(options_);
    workspace_->provide_for(outline);
    result_.flow_unit = outline.hydraulics.flow_unit;
    own_ = run_in_child(*workspace_, options_, false);
    if (!peer_) return;
    peer_details_ = peer_->run(*workspace_).details;
    result_.agreement = compare_in_child(*workspace_);
  }

  /// Reading the clock at each phase slows a run, so the phases come from a run of their own.
  void time_own() {
    clear_outputs();
    const ProcessCost cost = run_in_child(*workspace_, options_, false).cost;
    clear_outputs();
    own_samples_.add(cost, phases_of(run_in_child(*workspace_, options_, true).times));
  }

  void time_peer() {
    clear_outputs();
    const PeerRun run = peer_->run(*workspace_);
    peer_samples_.add(run.cost, phases_of(run.details));
  }

  RunOptions options_;
  std::optional<Peer> peer_;
  std::optional<Workspace> workspace_;
  OwnRun own_;
  std::optional<PeerDetails> peer_details_;
  TimingSamples own_samples_;
  TimingSamples peer_samples_;
  Benchmark result_;
};

}  // namespace

Benchmark run_benchmark(const RunOptions& options, const std::optional<Peer>& peer, int repeats) {
  return BenchmarkSession(options, peer).measure(repeats);
}

}  // namespace loopflow
