#include "engine/solver/methods/hardy_cross.hpp"

#include "engine/topology/network_loops.hpp"

namespace loopflow {
namespace {

/// At this share of the limit, the error that overshoots most still shrinks by a fifth in each trial.
double relaxation_within(double stability_limit) {
  constexpr double safe_share = 0.9;
  return std::min(1.0, safe_share * stability_limit);
}

}  // namespace

HardyCross::HardyCross(const FlowGraph& graph, CycleBasis basis, const SolverSettings& settings)
    : Corrector(settings.relaxation),
      graph_(graph),
      basis_(std::move(basis)),
      sequential_(settings.method == Method::hardy_cross_sequential),
      losses_(graph.branch_count()) {
  const CycleBasis loops_on = basis_.transposed(graph.branch_count());
  for (Index branch = 0; branch < graph.branch_count(); ++branch) {
    if (!loops_on.loop(branch).empty()) looped_.push_back(branch);
  }
}

void HardyCross::start(std::vector<double>& flow) {
  graph_.restore_continuity(flow);
  has_pole_.clear();
  for (const Index branch : looped_) {
    const bool ordinary = !graph_.grounded().switchable[branch];
    if (!ordinary || graph_.link_law(branch).pump().shape != PumpShape::constant_power) continue;
    has_pole_.resize(graph_.branch_count());
    has_pole_[branch] = true;
  }
}

Correction HardyCross::correct(std::vector<double>& flow) { return correct_loops(flow, nullptr); }

Correction HardyCross::correct_aloud(std::vector<double>& flow, SolverObserver& observer) {
  LoopWorking working{.relaxation = relaxation()};
  const Correction correction = correct_loops(flow, &working);
  for (Index index = 0; index < basis_.size(); ++index) {
    auto term = working.loops[index].terms.begin();
    for (const Arc arc : in_walking_order(graph_.graph(), basis_.loop(index))) {
      (term++)->next_flow = arc.sign() * flow[arc.edge()];
    }
  }
  observer.on_working(working);
  return correction;
}

Correction HardyCross::correct_loops(std::vector<double>& flow, LoopWorking* working) {
  if (!graph_.holds().empty()) graph_.restore_continuity(flow);
  const std::vector<double> start = working != nullptr ? flow : std::vector<double>();
  if (!sequential_) {
    for (const Index branch : looped_) losses_[branch] = graph_.loss(branch, flow[branch]);
  }
  Correction correction;
  for (Index index = 0; index < basis_.size(); ++index) {
    const std::span<const Arc> loop = basis_.loop(index);
    Loss sum;
    for (const Arc arc : loop) {
      const Loss loss = sequential_ ? graph_.loss(arc.edge(), flow[arc.edge()]) : losses_[arc.edge()];
      sum.head += arc.sign() * loss.head;
      sum.gradient += loss.gradient;
    }
    const double step =
        keep_pumps_forward(loop, stop_at_wall(loop.front(), -relaxation() * sum.head / sum.gradient, flow), flow);
    if (working != nullptr) {
      LoopWorking::Loop& shown = working->loops.emplace_back(describe_loop(loop, sequential_ ? flow : start));
      shown.imbalance = sum.head;
      shown.gradient = sum.gradient;
      shown.correction = step;
    }
    for (const Arc arc : loop) flow[arc.edge()] += arc.sign() * step;
    correction.note_loop(loop, sum.head);
    correction.note_step(sum.head, step);
  }
  return correction;
}

LoopWorking::Loop HardyCross::describe_loop(std::span<const Arc> loop, const std::vector<double>& flow) const {
  LoopWorking::Loop shown;
  for (const Arc arc : in_walking_order(graph_.graph(), loop)) {
    const Index branch = arc.edge();
    const Loss loss = graph_.law(branch, flow[branch]);
    shown.terms.push_back({.link = graph_.is_link(branch) ? branch : no_index,
                           .junction = graph_.branch(branch).junction,
                           .reversed = arc.reversed(),
                           .flow = arc.sign() * flow[branch],
                           .head_loss = arc.sign() * loss.head,
                           .gradient = loss.gradient});
    shown.fixed_rise -= arc.sign() * graph_.branch(branch).fixed_drop;
  }
  return shown;
}

// From inside, a step cannot see the wall at no flow or at full demand, and it would land far up that wall.
double HardyCross::stop_at_wall(Arc chord, double step, const std::vector<double>& flow) const {
  const FlowGraph::FlowLimits limits = graph_.limits(chord.edge());
  const double now = flow[chord.edge()];
  double change = chord.sign() * step;
  if (now > limits.low) change = std::max(change, limits.low - now);
  if (now < limits.high) change = std::min(change, limits.high - now);
  return chord.sign() * change;
}

// A constant-power pump's lift is infinite at zero flow, and beyond that lies a false solution with the pump reversed.
double HardyCross::keep_pumps_forward(std::span<const Arc> loop, double step, const std::vector<double>& flow) const {
  if (has_pole_.empty()) return step;
  for (const Arc arc : loop) {
    const double pumped = flow[arc.edge()];
    if (has_pole_[arc.edge()] && pumped > 0 && pumped + arc.sign() * step <= 0) step = -arc.sign() * pumped / 2;
  }
  return step;
}

double HardyCross::stability_limit(const std::vector<double>& flow) const {
  if (sequential_) return Corrector::stability_limit(flow);
  constexpr int power_steps = 50;
  std::vector<Loss> losses(graph_.branch_count());
  for (const Index branch : looped_) losses[branch] = graph_.loss(branch, flow[branch]);
  return 2 / EigenvalueBound().sharpen(basis_, losses, power_steps);
}

double HardyCross::safe_relaxation(const std::vector<double>& flow) {
  if (sequential_) return 1;
  constexpr int power_steps = 2;
  for (const Index branch : looped_) losses_[branch] = graph_.loss(branch, flow[branch]);
  return relaxation_within(2 / bound_.sharpen(basis_, losses_, power_steps));
}

double HardyCross::settled_relaxation(const std::vector<double>& flow) const {
  return relaxation_within(stability_limit(flow));
}

SolverFigures HardyCross::figures() const { return {.unknowns = basis_.size(), .jacobian_nonzeros = basis_.size()}; }

}  // namespace loopflow
