#include "engine/study/cases/whole_run.hpp"

#include <algorithm>
#include <cmath>

#include "engine/simulation/supply_tracer.hpp"

namespace loopflow {
namespace {

class ServiceMeter {
 public:
  ServiceMeter(const Network& network, RunService& service)
      : network_(network), service_(service), tracer_(network), draws_(network.nodes.size()) {
    service.was_cut_off.resize(network.junction_count);
    service.lowest_pressures.assign(network.junction_count, HUGE_VAL);
  }

  void sample(const HydraulicState& state) {
    find_cut_off(state);
    demand_ = shortfall_ = 0;
    for_each_consumer(network_, state, [&](const Consumer& consumer) {
      const double wanted = state.full_demand[consumer.node];
      const bool is_cut_off = is_cut_off_[consumer.node] != 0;
      demand_ += wanted;
      shortfall_ += is_cut_off ? wanted : consumer.shortfall;
      if (is_cut_off) return;
      double& lowest = service_.lowest_pressures[consumer.node];
      lowest = std::min(lowest, consumer.pressure);
      if (service_.lowest.lower_to(consumer)) service_.lowest_at = state.time;
    });
  }

  void accumulate(Seconds duration) {
    service_.demand += demand_ * static_cast<double>(duration);
    service_.unmet_demand += shortfall_ * static_cast<double>(duration);
  }

 private:
  // The tracer names only junctions that draw water, so it is told that all do but those which bring some.
  void find_cut_off(const HydraulicState& state) {
    std::ranges::transform(state.full_demand, draws_.begin(), [](double demand) { return demand < 0 ? -1 : 1; });
    is_cut_off_.assign(network_.junction_count, 0);
    for (const Index node : tracer_.trace(state, draws_).nodes) is_cut_off_[node] = service_.was_cut_off[node] = 1;
  }

  const Network& network_;
  RunService& service_;
  SupplyTracer tracer_;
  std::vector<double> draws_;
  std::vector<char> is_cut_off_;
  double demand_ = 0;
  double shortfall_ = 0;
};

}  // namespace

RunService run_from(const Network& network, const SolverSettings& settings, Seconds start, CaseQueue& queue,
                    const StepFollower& follower) {
  RunService service;
  ServiceMeter meter(network, service);
  SimulationObserver silent;
  Simulation simulation(network, settings, silent);
  simulation.set_time(start);
  const HydraulicState& state = simulation.state();
  const Seconds end = network.times.duration;
  // The last step may overshoot the end.
  for (Seconds step = 1; step > 0 && state.time <= end;) {
    queue.poll();
    service.outcome = std::max(service.outcome, outcome_of(simulation.solve().solve));
    if (service.outcome == Outcome::failed) return service;
    meter.sample(state);
    if (follower.on_solved) follower.on_solved(state);
    const Seconds left = end - state.time;
    step = std::min(simulation.advance(), left);
    meter.accumulate(step);
    if (follower.on_passed && step > 0) follower.on_passed(step);
  }
  // The simulation spreads the cost over the whole duration.
  const double scale = static_cast<double>(end) / static_cast<double>(state.time - start);
  service.energy_cost = daily_energy_cost(network, simulation.energy(), scale);
  return service;
}

double daily_energy_cost(const Network& network, const EnergyUse& use, double hours_scale) {
  double cost = 0;
  for (const PumpEnergy& pump : use.pumps) cost += pump.cost_per_day;
  return cost * hours_scale + use.peak_kilowatts * network.energy.demand_charge;
}

}  // namespace loopflow
