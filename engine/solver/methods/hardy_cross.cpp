#include "engine/solver/methods/hardy_cross.hpp"

namespace loopflow {

HardyCross::HardyCross(const FlowGraph& graph, CycleBasis basis, const SolverSettings& settings)
    : graph_(graph),
      basis_(std::move(basis)),
      sequential_(settings.method == Method::hardy_cross_sequential),
      relaxation_(settings.relaxation),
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

Correction HardyCross::correct(std::vector<double>& flow) {
  if (!graph_.holds().empty()) graph_.restore_continuity(flow);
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
        keep_pumps_forward(loop, stop_at_wall(loop.front(), -relaxation_ * sum.head / sum.gradient, flow), flow);
    for (const Arc arc : loop) flow[arc.edge()] += arc.sign() * step;
    correction.note_loop(loop, sum.head);
    correction.note_step(sum.head, step);
  }
  return correction;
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

// A simultaneous step multiplies the error by I - relaxation H^-1 F', so the limit is 2 over the greatest eigenvalue of
// H^-1 F'. The power method finds that.
double HardyCross::stability_limit(const std::vector<double>& flow) const {
  if (sequential_) return Corrector::stability_limit(flow);
  constexpr int power_steps = 50;
  std::vector<double> gradient(graph_.branch_count());
  for (const Index branch : looped_) gradient[branch] = graph_.loss(branch, flow[branch]).gradient;
  std::vector<double> error(basis_.size());
  for (Index loop = 0; loop < basis_.size(); ++loop) error[loop] = std::sin(loop + 1.0);
  double growth = 1;
  for (int step = 0; step < power_steps; ++step) {
    std::vector<double> change(gradient.size());
    for (Index loop = 0; loop < basis_.size(); ++loop) {
      for (const Arc arc : basis_.loop(loop)) change[arc.edge()] += arc.sign() * error[loop] / growth;
    }
    growth = 0;
    for (Index loop = 0; loop < basis_.size(); ++loop) {
      Loss sum;
      for (const Arc arc : basis_.loop(loop)) {
        sum.head += arc.sign() * gradient[arc.edge()] * change[arc.edge()];
        sum.gradient += gradient[arc.edge()];
      }
      error[loop] = sum.head / sum.gradient;
      growth = std::max(growth, std::abs(error[loop]));
    }
  }
  return growth > 1 ? 2 / growth : 2;
}

SolverFigures HardyCross::figures() const {
  return {.loops = basis_.size(), .unknowns = basis_.size(), .jacobian_nonzeros = basis_.size()};
}

}  // namespace loopflow
