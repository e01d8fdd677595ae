#include "engine/solver/newton/roaming_emitters.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/solver/newton/outflows.hpp"

namespace loopflow {
namespace {

/// Each row has the right-hand side after the matrix.
using SmallSystem = std::array<std::array<double, RoamingEmitters::most + 1>, RoamingEmitters::most>;

/// Leaves the solution in place of the right-hand side. The matrix is positive definite, so it needs no pivoting.
void solve_small(SmallSystem& rows, std::size_t size) {
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    const double inverse = 1 / rows[pivot][pivot];
    for (double& entry : rows[pivot]) entry *= inverse;
    for (std::size_t row = 0; row < size; ++row) {
      const double factor = row == pivot ? 0 : rows[row][pivot];
      for (std::size_t column = 0; column < rows[row].size(); ++column)
        rows[row][column] -= factor * rows[pivot][column];
    }
  }
}

void add_multiple(double factor, const std::vector<double>& added, std::vector<double>& sum) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * added[i];
}

}  // namespace

void RoamingEmitters::place(const std::vector<Index>& junctions, const PlainLinks& plain) {
  emitters_.resize(junctions.size());
  for (std::size_t i = 0; i < junctions.size(); ++i) {
    emitters_[i].node = junctions[i];
    emitters_[i].route = plain.route_to(junctions[i]);
    emitters_[i].response.flow.resize(branches_);
    emitters_[i].response.head.resize(vertices_);
  }
  if (empty()) return;
  for (std::vector<double>* values : {&unit_.flow, &unit_.loss, &unit_.gradient}) values->resize(branches_);
  unit_.demand.resize(vertices_);
}

void RoamingEmitters::forget_draws() {
  for (Emitter& emitter : emitters_) emitter.drawn = 0;
}

void RoamingEmitters::draw(const HydraulicState& state, PlainLinks& plain, Linearisation& problem) {
  for (Emitter& emitter : emitters_) {
    plain.draw(emitter.route, state.emitter_flow[emitter.node] - emitter.drawn, problem);
    emitter.drawn = state.emitter_flow[emitter.node];
  }
}

void RoamingEmitters::find_response(Emitter& emitter, StepSystem& system, const PlainLinks& plain) {
  const PlainLinks::Route& route = emitter.route;
  unit_.demand[route.vertex] = 1;
  if (route.on_chain > 0) unit_.loss[route.branch] = plain.gradient_along(route, route.on_chain);
  system.solve_again(unit_, emitter.response);
  unit_.demand[route.vertex] = 0;
  if (route.on_chain > 0) unit_.loss[route.branch] = 0;
}

double RoamingEmitters::lowering(const Emitter& at, const Emitter& by, const PlainLinks& plain) {
  const PlainLinks::Route& route = at.route;
  const auto shared = std::ranges::mismatch(route.slots, by.route.slots).in1 - route.slots.begin();
  const double on_chain =
      route.on_chain == 0 ? 0 : plain.gradient_along(route, route.on_chain) * by.response.flow[route.branch];
  return plain.gradient_along(route, shared) + on_chain - by.response.head[route.vertex];
}

void RoamingEmitters::correct(StepSystem& system, PlainLinks& plain, Linearisation& problem, Step& step,
                              const HydraulicState& state) {
  system.complete_heads(step);
  unit_.gradient = problem.gradient;
  for (Emitter& emitter : emitters_) find_response(emitter, system, plain);

  SmallSystem rows{};
  for (std::size_t i = 0; i < emitters_.size(); ++i) {
    const Emitter& emitter = emitters_[i];
    const Node& junction = network_->nodes[emitter.node];
    const Loss law = emitter_loss(network_->hydraulics, junction.emitter, emitter.drawn);
    for (std::size_t j = 0; j < emitters_.size(); ++j) rows[i][j] = lowering(emitter, emitters_[j], plain);
    rows[i][i] += law.gradient;
    rows[i].back() = plain.head_after(emitter.route, step, state) - junction.elevation - law.head;
  }
  solve_small(rows, emitters_.size());

  for (std::size_t i = 0; i < emitters_.size(); ++i) {
    Emitter& emitter = emitters_[i];
    const double change = rows[i].back();
    plain.draw(emitter.route, change, problem);
    emitter.drawn += change;
    add_multiple(change, emitter.response.flow, step.flow);
    add_multiple(change, emitter.response.head, step.head);
  }
}

void RoamingEmitters::take_step(double relaxation, HydraulicState& state, FlowSums& sums) {
  for (Emitter& emitter : emitters_) {
    double& flow = state.emitter_flow[emitter.node];
    emitter.change = relaxation * (emitter.drawn - flow);
    flow += emitter.change;
    sums.flow += std::abs(flow);
    sums.change += std::abs(emitter.change);
  }
}

void RoamingEmitters::measure(Imbalance& imbalance) const {
  for (const Emitter& emitter : emitters_) raise_flow_change(imbalance, std::abs(emitter.change), emitter.node);
}

void RoamingEmitters::publish(HydraulicState& state) const {
  for (const Emitter& emitter : emitters_) {
    const Index node = emitter.node;
    state.outflow[node] = state.delivered_demand[node] + state.emitter_flow[node] + state.leakage_flow[node];
  }
}

}  // namespace loopflow
