#include "engine/study/scenario_workers.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/error.hpp"
#include "engine/quality/quality_simulation.hpp"
#include "engine/simulation/demands.hpp"
#include "engine/study/cases/whole_run.hpp"
#include "engine/study/scenario_variation.hpp"

namespace loopflow {
namespace {

class ScenarioWorker : public CaseWorker {
 public:
  explicit ScenarioWorker(const ScenarioCases& cases) : cases_(cases), edited_(cases.network) {}

  CaseQueue::Delivery failure(std::size_t index) override {
    return delivery(index,
                    {.outcome = Outcome::failed, .unmet_demand = NAN, .energy_cost = NAN, .watched = no_values()});
  }

 protected:
  const Network& edit(std::size_t index) {
    edited_.undo();
    cases_.scenarios.apply(cases_.options.first + index, edited_);
    return edited_.get();
  }

  std::vector<double> no_values() const {
    return std::vector<double>(cases_.options.watches.size() * cases_.watch_times.size(), NAN);
  }

  void lower_envelope(std::size_t index, Outcome outcome, const std::vector<double>& pressures) const {
    if (cases_.options.envelope != nullptr && is_reliable(outcome))
      cases_.options.envelope->lower_to(pressures, cases_.options.first + index);
  }

  CaseQueue::Delivery delivery(std::size_t index, ScenarioResult result) const {
    return [cases = &cases_, index, result = std::move(result)] { cases->take(cases->options.first + index, result); };
  }

  const ScenarioCases& cases_;
  const Units units_{cases_.network};
  EditedNetwork edited_;
};

class SteadyScenarioWorker final : public ScenarioWorker {
 public:
  SteadyScenarioWorker(const ScenarioCases& cases, const SteadyCase& base)
      : ScenarioWorker(cases), base_(base), finder_(cases.network, base), energy_(cases.network), shown_(base.state) {}

  bool describe(std::size_t index, Variation& variation) override {
    try {
      edit(index);
    } catch (const Error&) {
      return false;
    }
    return finder_.describe(edited_, variation);
  }

  CaseQueue::Delivery read(std::size_t index, const LaneCase& solved) override {
    ScenarioResult result{.lowest = solved.lowest_pressure(), .energy_cost = energy_cost(solved.devices.state())};
    solved.lane.for_each_outlet_consumer([&](const Consumer& consumer) { count(consumer, result); });
    std::vector<Index> cut_off = base_.reach.unreached();
    cut_off.insert(cut_off.end(), solved.variation.cut_off.begin(), solved.variation.cut_off.end());
    // The network has been edited for other cases since.
    if (!cut_off.empty() || !cases_.options.watches.empty() || cases_.options.envelope != nullptr)
      show(edit(index), solved);
    return conclude(index, cut_off, shown_, std::move(result));
  }

  CaseQueue::Delivery solve_alone(std::size_t index) override {
    SteadyCase solved(edit(index), cases_.start);
    if (solved.outcome == Outcome::failed) return failure(index);
    ScenarioResult result{.outcome = solved.outcome, .energy_cost = energy_cost(solved.state)};
    for_each_consumer(edited_.get(), solved.state, [&](const Consumer& consumer) { count(consumer, result); });
    return conclude(index, solved.reach.unreached(), solved.state, std::move(result));
  }

 private:
  static void count(const Consumer& consumer, ScenarioResult& result) {
    result.unmet_demand += consumer.shortfall;
    result.lowest.lower_to(consumer);
  }

  double energy_cost(const HydraulicState& state) {
    energy_.reset();
    energy_.sample(state);
    energy_.accumulate(1);
    return daily_energy_cost(cases_.network, energy_.totals());
  }

  /// Puts into `shown_` what the watches and the envelope read.
  void show(const Network& network, const LaneCase& solved) {
    const auto show_node = [&](Index node) {
      shown_.head[node] = solved.lane.head(node);
      shown_.full_demand[node] = junction_demand(network, node, cases_.start);
      shown_.outflow[node] = solved.lane.outflow(node, shown_.full_demand[node]);
    };
    for (Index node = 0; cases_.options.envelope != nullptr && node < network.junction_count; ++node) show_node(node);
    for (const Watch& watch : cases_.options.watches) {
      if (watch.is_of_node()) {
        show_node(watch.element);
        continue;
      }
      const Link& link = network.links[watch.element];
      show_node(link.from);
      show_node(link.to);
      shown_.flow[watch.element] = solved.lane.flow(watch.element);
      shown_.status[watch.element] =
          solved.lane.layout.is_device(watch.element) ? solved.devices.status(watch.element) : link.initial_status;
    }
  }

  CaseQueue::Delivery conclude(std::size_t index, const std::vector<Index>& cut_off, HydraulicState& state,
                               ScenarioResult result) const {
    const Network& network = edited_.get();
    result.lowest_at = cases_.start;
    result.cut_off = static_cast<Index>(cut_off.size());
    for (const Index node : cut_off) {
      result.unmet_demand += junction_demand(network, node, cases_.start);
      state.head[node] = NAN;
      state.full_demand[node] = state.outflow[node] = 0;
    }
    for (const Watch& watch : cases_.options.watches) result.watched.push_back(watch.value(network, units_, state));
    if (cases_.options.envelope != nullptr) {
      std::vector<double> pressures(network.junction_count, HUGE_VAL);
      for_each_consumer(network, state,
                        [&](const Consumer& consumer) { pressures[consumer.node] = consumer.pressure; });
      lower_envelope(index, result.outcome, pressures);
    }
    return delivery(index, std::move(result));
  }

  const SteadyCase& base_;
  VariationFinder finder_;
  EnergyMeter energy_;
  HydraulicState shown_;
};

class WholeRunWorker final : public ScenarioWorker {
 public:
  using ScenarioWorker::ScenarioWorker;

  CaseQueue::Delivery solve_alone(std::size_t index) override {
    const Network& network = edit(index);
    const std::vector<Watch>& watches = cases_.options.watches;
    const std::vector<Seconds>& times = cases_.watch_times;
    std::vector<double> watched = no_values();
    QualitySimulation quality(network, watches_quality(watches));
    quality.set_time(cases_.start);
    HydraulicSnapshot snapshot(network);
    std::size_t next = 0;
    const auto on_solved = [&](const HydraulicState& state) {
      for (; next < times.size() && times[next] <= state.time; ++next) {
        for (std::size_t i = 0; i < watches.size(); ++i) {
          const bool is_quality = watches[i].quantity == WatchedQuantity::quality;
          watched[i * times.size() + next] =
              watches[i].value(network, units_, state, is_quality ? quality.node_quality(watches[i].element) : 0);
        }
      }
      if (quality.enabled()) snapshot.capture(state);
    };
    const auto on_passed = [&](Seconds step) {
      if (!quality.enabled()) return;
      snapshot.duration = step;
      quality.set_hydraulics(snapshot);
      quality.advance(step);
    };
    const RunService run = run_from(network, {}, cases_.start, cases_.queue, {on_solved, on_passed});
    if (run.outcome == Outcome::failed) return failure(index);
    lower_envelope(index, run.outcome, run.lowest_pressures);
    return delivery(index, {run.outcome, run.lowest, run.lowest_at, run.unmet_demand, run.cut_off_count(),
                            run.energy_cost, std::move(watched)});
  }
};

}  // namespace

std::unique_ptr<CaseWorker> steady_scenario_worker(const ScenarioCases& cases, const SteadyCase& base) {
  return std::make_unique<SteadyScenarioWorker>(cases, base);
}

std::unique_ptr<CaseWorker> whole_run_worker(const ScenarioCases& cases) {
  return std::make_unique<WholeRunWorker>(cases);
}

}  // namespace loopflow
