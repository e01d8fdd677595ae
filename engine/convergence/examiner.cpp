// If each loop flow moves by at most r w_c, branch e's flow moves by at most r s_e, where s = |A| w, and its gradient
// by at most r s_e c_e, where c_e bounds its curvature on that range. Summing over row c of F' = A' G A gives
//
//     L: sum of c_e s_e^2        K: w_c times the sum of c_e s_e        delta1: the first less the second
//
// with the sums over the branches of loop c. With relaxation the iteration's matrix is H / relaxation, whose difference
// from F' then has a diagonal part too.

#include "engine/convergence/examiner.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/convergence/curvature.hpp"

namespace loopflow {
namespace {

constexpr double unbounded_constant = std::numeric_limits<double>::infinity();
/// The relative rounding error allowed for in each term of a loop's sum.
constexpr double term_rounding = 4 * std::numeric_limits<double>::epsilon();

}  // namespace

Examiner::Examiner(const FlowGraph& graph, const HydraulicState& state, CycleBasis basis, Theorem theorem,
                   double relaxation)
    : graph_(graph),
      theorem_(theorem),
      relaxation_(relaxation),
      jacobian_(std::move(basis), graph.branch_count()),
      shape_(graph.graph(), jacobian_.basis(), jacobian_.loops_on()),
      guard_(graph, state),
      ones_(jacobian_.size(), 1),
      gradient_(graph.branch_count()) {}

double Examiner::move_to(const std::vector<double>& flow) {
  flow_ = flow;
  residual_.assign(jacobian_.size(), 0);
  rounding_.assign(jacobian_.size(), 0);
  for (Index branch = 0; branch < graph_.branch_count(); ++branch) {
    const Loss loss = graph_.loss(branch, flow[branch]);
    gradient_[branch] = loss.gradient;
    const double size =
        std::abs(loss.head) + std::abs(graph_.branch(branch).fixed_drop) + loss.gradient * std::abs(flow[branch]);
    for (const Arc member : jacobian_.loops_on().loop(branch)) {
      residual_[member.edge()] += member.sign() * loss.head;
      rounding_[member.edge()] += term_rounding * size;
    }
  }
  jacobian_.assemble(gradient_);
  return largest_magnitude(residual_);
}

std::vector<Assessment> Examiner::assess() {
  if (!std::isfinite(largest_magnitude(residual_))) return {};
  return theorem_ == Theorem::kantorovich ? assess_newton() : assess_hardy_cross();
}

std::vector<Assessment> Examiner::assess_newton() {
  if (!jacobian_.factorize()) return {};
  const LoopJacobian::InverseNorm beta = jacobian_.inverse_norm(ones_);
  const double eta = largest_magnitude(jacobian_.solve(residual_)) + jacobian_.inverse_norm(rounding_).value;
  std::vector<Assessment> found = assess_closed_forms(beta.value, eta, beta.estimated);

  const Ball ball = ball_for({.eta = eta}, ones_);
  const std::vector<double> rows = curvature_sums(ball, 2);
  const double scaled_lipschitz = ball.obstacle ? unbounded_constant : jacobian_.inverse_norm(rows).value;
  found.push_back(conclude(ConstantSet::computed, {beta.value, eta, largest_magnitude(rows)}, ball, beta.estimated));
  found.push_back(conclude(ConstantSet::scaled, {1, eta, scaled_lipschitz}, ball, beta.estimated));
  return found;
}

std::vector<Assessment> Examiner::assess_hardy_cross() {
  const Assessment computed = assess_diagonal(ConstantSet::computed, ones_, ones_);
  std::vector<Assessment> found = assess_closed_forms(computed.constants.beta, computed.constants.eta, false);
  found.push_back(computed);

  const std::vector<double> weight = dominance_weights();
  std::vector<double> row_scale(weight.size());
  for (Index loop = 0; loop < jacobian_.size(); ++loop) {
    row_scale[loop] = relaxation_ / (jacobian_.diagonal()[loop] * weight[loop]);
  }
  found.push_back(assess_diagonal(ConstantSet::scaled, row_scale, weight));
  return found;
}

std::vector<Assessment> Examiner::assess_closed_forms(double beta, double eta, bool estimated) const {
  double gradient = 0;
  for (Index branch = 0; branch < graph_.branch_count(); ++branch) {
    if (!jacobian_.loops_on().loop(branch).empty()) gradient = std::max(gradient, gradient_[branch]);
  }
  const double damping = std::abs(1 / relaxation_ - 1);
  const auto complete = [&](const TheoremConstants& form) -> TheoremConstants {
    if (theorem_ == Theorem::kantorovich) return {beta, eta, form.jacobian_lipschitz};
    return {beta,
            eta,
            form.jacobian_lipschitz,
            form.diagonal_lipschitz / relaxation_,
            form.delta0 + damping * largest_magnitude(jacobian_.diagonal()),
            form.delta1 + damping * form.diagonal_lipschitz};
  };

  // The ball depends on delta0 but not on the curvature, and the two forms have the same delta0.
  const Ball ball = ball_for(complete(general_constants(shape_, 0, gradient)), ones_);
  const double curvature = largest_magnitude(ball.curvature);
  std::vector<Assessment> found;
  if (shape_.fits_general_form()) {
    const TheoremConstants constants = complete(general_constants(shape_, curvature, gradient));
    found.push_back(conclude(ConstantSet::general, constants, ball, estimated));
  }
  if (shape_.fits_planar_form()) {
    const TheoremConstants constants = complete(planar_constants(shape_, curvature, gradient));
    found.push_back(conclude(ConstantSet::planar, constants, ball, estimated));
  }
  return found;
}

Assessment Examiner::assess_diagonal(ConstantSet set, const std::vector<double>& row_scale,
                                     const std::vector<double>& weight) const {
  const double damping = std::abs(1 / relaxation_ - 1);
  const auto raise = [](double& bound, double value) { bound = std::max(bound, value); };
  const std::vector<double> coupling = jacobian_.coupling(weight);
  TheoremConstants constants;
  for (Index loop = 0; loop < jacobian_.size(); ++loop) {
    const double diagonal = jacobian_.diagonal()[loop] * weight[loop];
    raise(constants.beta, relaxation_ / (diagonal * row_scale[loop]));
    raise(constants.eta, relaxation_ * (std::abs(residual_[loop]) + rounding_[loop]) / diagonal);
    raise(constants.delta0, row_scale[loop] * (coupling[loop] + damping * diagonal) * (1 + term_rounding));
  }

  const Ball ball = ball_for(constants, weight);
  const std::vector<double> whole_rows = curvature_sums(ball, 2);
  const std::vector<double> diagonals = curvature_sums(ball, 1);
  for (Index loop = 0; loop < jacobian_.size(); ++loop) {
    const double whole = row_scale[loop] * whole_rows[loop];
    const double own = row_scale[loop] * weight[loop] * diagonals[loop];
    raise(constants.jacobian_lipschitz, whole);
    raise(constants.diagonal_lipschitz, own / relaxation_);
    raise(constants.delta1, whole - own + damping * own);
  }
  return conclude(set, constants, ball, false);
}

// A face that shares all its links has |N| 1 = H 1, so in the plain norm beta delta0 is 1 and nothing follows. The
// solution of (H - |N|) w = H 1, where it is positive, gives a norm in which every row falls short of that.
std::vector<double> Examiner::dominance_weights() {
  if (!jacobian_.factorize_comparison()) return ones_;
  std::vector<double> weight = jacobian_.solve(jacobian_.diagonal());
  const double largest = largest_magnitude(weight);
  for (double& part : weight) {
    part /= largest;
    if (!(part > 0)) return ones_;
  }
  return weight;
}

// Where beta delta0 >= 1 the theorem has no ball. Newton's then serves, so that there are constants to show.
Examiner::Ball Examiner::ball_for(const TheoremConstants& constants, const std::vector<double>& weight) const {
  const double radius = largest_radius(constants);
  Ball ball{.radius = std::isfinite(radius) ? radius : 2 * constants.eta};
  ball.spread.resize(graph_.branch_count());
  ball.curvature.resize(graph_.branch_count());
  for (Index branch = 0; branch < graph_.branch_count(); ++branch) {
    for (const Arc member : jacobian_.loops_on().loop(branch)) ball.spread[branch] += weight[member.edge()];
    if (ball.spread[branch] == 0) continue;
    const double reach = ball.radius * ball.spread[branch];
    const auto bound = curvature_bound(graph_, branch, flow_[branch] - reach, flow_[branch] + reach);
    if (const ObstacleKind* kind = std::get_if<ObstacleKind>(&bound)) {
      ball.obstacle = {*kind, graph_.is_link(branch) ? branch : no_index, graph_.branch(branch).junction};
      break;
    }
    ball.curvature[branch] = std::get<double>(bound);
  }
  return ball;
}

std::vector<double> Examiner::curvature_sums(const Ball& ball, int power) const {
  std::vector<double> sums(jacobian_.size());
  for (Index branch = 0; branch < graph_.branch_count(); ++branch) {
    const double term = ball.curvature[branch] * std::pow(ball.spread[branch], power);
    for (const Arc member : jacobian_.loops_on().loop(branch)) sums[member.edge()] += term;
  }
  return sums;
}

Assessment Examiner::conclude(ConstantSet set, const TheoremConstants& constants, const Ball& ball,
                              bool estimated) const {
  Assessment result{.set = set, .constants = constants, .obstacle = ball.obstacle, .estimated = estimated};
  if (ball.obstacle) {
    result.constants.jacobian_lipschitz = unbounded_constant;
    if (theorem_ == Theorem::rheinboldt) {
      result.constants.diagonal_lipschitz = result.constants.delta1 = unbounded_constant;
    }
    return result;
  }
  result.verdict = apply_theorem(theorem_, constants);
  if (!result.verdict.holds) return result;

  // Newton's heads come from losses linearised at one point of the ball and carried to another: three radii in all.
  constexpr double radii_travelled = 3;
  std::vector<double> flow_reach(graph_.branch_count());
  std::vector<double> loss_reach(graph_.branch_count());
  for (Index branch = 0; branch < graph_.branch_count(); ++branch) {
    const double reach = flow_reach[branch] = result.verdict.radius * ball.spread[branch];
    loss_reach[branch] = radii_travelled * reach * (gradient_[branch] + ball.curvature[branch] * reach);
  }
  result.obstacle = guard_.find_switch(flow_, flow_reach, loss_reach);
  return result;
}

}  // namespace loopflow
