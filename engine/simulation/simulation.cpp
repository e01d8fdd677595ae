#include "engine/simulation/simulation.hpp"

#include <algorithm>
#include <utility>

#include "engine/simulation/demands.hpp"
#include "engine/simulation/flow_meter.hpp"
#include "engine/simulation/habit_watch.hpp"
#include "engine/simulation/inspector.hpp"
#include "engine/simulation/operations.hpp"
#include "engine/simulation/simple_controls.hpp"
#include "engine/simulation/step_length.hpp"
#include "engine/simulation/tank_keeper.hpp"
#include "engine/simulation/tanks.hpp"

namespace loopflow {

class Simulation::Run {
 public:
  Run(const Network& model, const SolverSettings& settings, SimulationObserver& listener)
      : network(model),
        observer(listener),
        state(model),
        solver(make_solver(model, settings)),
        demands(model),
        inspector(model),
        energy(model),
        flows(model),
        tanks(model, settings, findings),
        habits(model, findings) {
    for (Index link = 0; link < network.link_count(); ++link) {
      if (network.links[link].type == LinkType::pump) pumps.push_back(link);
    }
  }

  void follow_emitter(Index junction) {
    double& flow = state.emitter_flow[junction];
    if (network.nodes[junction].emitter <= 0) {
      flow = 0;
    } else if (flow == 0) {
      flow = first_emitter_flow;
    }
  }

  void finish() {
    finished = true;
    if (network.times.duration == 0) {
      energy.accumulate(1);
      flows.accumulate(state, 1);
    }
    const Seconds span = report.halted ? network.times.duration : state.time;
    observer.on_finish(flows.balance(static_cast<double>(std::max<Seconds>(span, 1))));
  }

  const Network& network;
  SimulationObserver& observer;
  HydraulicState state;
  std::unique_ptr<SteadySolver> solver;
  DemandTable demands;
  Inspector inspector;
  EnergyMeter energy;
  FlowMeter flows;
  FindingLog findings;
  TankKeeper tanks;
  HabitWatch habits;
  std::vector<Index> pumps;
  StepReport report;
  bool started = false;
  bool finished = false;
};

Simulation::Simulation(const Network& network, const SolverSettings& settings, SimulationObserver& observer)
    : run_(std::make_unique<Run>(network, settings, observer)) {
  restart(true);
}

Simulation::~Simulation() = default;

void Simulation::restart(bool reset_flows) {
  const Network& network = run_->network;
  HydraulicState& state = run_->state;
  state.time = 0;
  initialise_nodes(network, state);
  for (Index link = 0; link < network.link_count(); ++link) {
    const LinkStatus status = state.status[link];
    const double setting = state.setting[link];
    initialise_link(network, link, reset_flows, state);
    if (status != state.status[link] || setting != state.setting[link]) run_->solver->link_changed(link);
  }
  run_->solver->flows_changed();
  run_->energy.reset();
  run_->flows.reset();
  run_->findings = {};
  run_->tanks.reset(state);
  run_->habits.reset();
  run_->report = {};
  run_->started = run_->finished = false;
}

const StepReport& Simulation::solve() {
  Run& run = *run_;
  if (!std::exchange(run.started, true)) run.observer.on_start(run.state);
  if (!run.demands.apply(run.state)) run.solver->demands_kept();
  apply_head_patterns(run.network, run.state);
  run.habits.before_step(run.state);
  for (const Index pump : run.pumps) apply_speed_pattern(run.network, pump, run.state);
  const bool controlled = apply_controls(run.network, run.state, run.observer);
  run.habits.before_solve(run.state);

  run.observer.on_solve_begin(run.state.time);
  run.report = {};
  run.report.solve = run.tanks.solve(*run.solver, run.observer, controlled, run.state);
  run.inspector.inspect(run.state, run.report);
  run.habits.after_solve(run.state, run.report);
  run.report.findings = run.findings.take();
  for (const Finding& finding : run.report.findings) {
    if (finding.topic == Topic::tank_chatter) run.report.chattering_tank = finding.element;
  }
  run.observer.on_step(run.state, run.report);
  return run.report;
}

Seconds Simulation::advance() {
  Run& run = *run_;
  run.energy.sample(run.state);
  if (run.report.halted || run.state.time >= run.network.times.duration) {
    if (!run.finished) run.finish();
    return 0;
  }
  run.finished = false;  // the duration may have grown since
  const Seconds start = run.state.time;
  const StorageChange storage = run.tanks.advance(run.state, run.observer);
  run.habits.after_step(start, run.state.time);
  const Seconds step = run.state.time - start;
  run.energy.accumulate(static_cast<double>(step) / seconds_per_hour);
  run.flows.accumulate(run.state, static_cast<double>(step), storage);
  return step;
}

const HydraulicState& Simulation::state() const { return run_->state; }
const StepReport& Simulation::last_step() const { return run_->report; }
NextEvent Simulation::next_event() const {
  return first_event_within(run_->network, run_->state, run_->network.times.hydraulic_step);
}
EnergyUse Simulation::energy() const { return run_->energy.totals(); }
double Simulation::leakage_loss() const { return run_->flows.leakage_loss(); }
SolverFigures Simulation::figures() const { return run_->solver->figures(); }
void Simulation::start_timing(PhaseTimes& times) { run_->solver->start_timing(times); }

// The tanks' levels may have moved on since the solve.
Imbalance Simulation::imbalance() {
  std::vector<double>& solved = run_->tanks.solved_heads();
  const auto storage = run_->state.head.begin() + run_->network.junction_count;
  std::swap_ranges(solved.begin(), solved.end(), storage);
  const Imbalance imbalance = run_->solver->imbalance(run_->state);
  std::swap_ranges(solved.begin(), solved.end(), storage);
  return imbalance;
}

NextEvent Simulation::next_tank_event() const {
  NextEvent next{.delay = run_->network.times.hydraulic_step};
  find_tank_event(run_->network, run_->state, next);
  return next;
}

void Simulation::set_link_open(Index link, bool open) {
  open_or_close(run_->network, link, open, run_->state);
  run_->solver->link_changed(link);
}

void Simulation::set_link_setting(Index link, double setting) {
  change_setting(run_->network, link, setting, run_->state);
  run_->solver->link_changed(link);
}

void Simulation::set_fixed_head(Index node, double head) { set_storage_head(run_->network, node, head, run_->state); }

void Simulation::set_time(Seconds time) { run_->state.time = time; }

void Simulation::set_flow(Index link, double flow) {
  run_->state.flow[link] = flow;
  run_->solver->flows_changed();
}

void Simulation::link_changed(Index link) {
  run_->solver->link_changed(link);
  run_->inspector.link_changed(link);
}

void Simulation::demand_changed(Index junction) { run_->demands.junction_changed(junction); }

void Simulation::emitter_resized(Index junction) {
  run_->solver->emitter_resized(junction);
  run_->flows.emitter_resized(junction);
  run_->habits.emitter_resized(junction);
  run_->follow_emitter(junction);
}

void Simulation::network_changed() {
  Run& run = *run_;
  run.solver->network_changed();
  run.demands = DemandTable(run.network);
  run.inspector.network_changed();
  run.flows.network_changed();
  run.habits.network_changed();
  for (Index node = 0; node < run.network.junction_count; ++node) {
    run.follow_emitter(node);
    run.state.leakage_flow[node] = 0;
  }
}

}  // namespace loopflow
