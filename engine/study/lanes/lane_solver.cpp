#include "engine/study/lanes/lane_solver.hpp"

#include <algorithm>
#include <utility>

namespace loopflow {

LaneSolver::LaneSolver(const LanePlan& plan)
    : plan_(plan),
      kernels_(lane_kernels()),
      arrays_(plan, kernels_.width),
      scratch_{plan.base.state, Audit(plan.network)},
      loader_(plan.layout) {
  for (int lane = 0; lane < kernels_.width; ++lane) cases_.emplace_back(plan, arrays_, lane, scratch_);
}

template <class Visit>
void LaneSolver::for_each_busy(Visit visit) {
  for (LaneCase& one : cases_) {
    if (one.number) visit(one);
  }
}

void LaneSolver::run(const Work& work) {
  while (refill(work)) {
    take_step();
    evaluate();
    for_each_busy([&](LaneCase& one) {
      const LaneCase::Progress progress = one.review(survey_);
      if (progress == LaneCase::Progress::going) return;
      (progress == LaneCase::Progress::solved ? work.on_solved : work.on_failed)(one, *std::exchange(one.number, {}));
    });
  }
}

bool LaneSolver::refill(const Work& work) {
  const auto is_idle = [](const LaneCase& one) { return !one.number; };
  PerLane marks{};
  std::ranges::transform(cases_, marks.begin(), is_idle);
  if (marks == PerLane{}) return true;
  kernels_.restart(plan_, marks, arrays_);
  for (LaneCase& one : cases_) {
    while (!one.number) {
      one.variation.clear();
      one.number = work.next(one.variation);
      if (!one.number || one.begin(loader_)) break;
      work.on_failed(one, *std::exchange(one.number, {}));
      marks = {};
      marks[one.lane.index()] = 1;
      kernels_.restart(plan_, marks, arrays_);
    }
  }

  // The new cases start with the base case's laws, except where they differ from it. Evaluating more changes nothing.
  constexpr Index cost_of_one_branch = 8;
  const LaneLayout& layout = plan_.layout;
  const std::vector<Index>& stale = arrays_.stale_branches.listed();
  if (std::ssize(stale) * cost_of_one_branch > layout.first_dead_end()) {
    kernels_.evaluate(plan_, layout.machine_count, layout.first_dead_end(), arrays_);
  } else {
    for (const Index branch : stale)
      kernels_.evaluate(plan_, layout.first_row[branch], layout.first_row[branch + 1], arrays_);
  }
  return !std::ranges::all_of(cases_, is_idle);
}

void LaneSolver::take_step() {
  kernels_.factorise(plan_, arrays_);
  kernels_.solve(plan_, arrays_, arrays_.step);
  PerLane fire_flow{};
  const auto for_each_fire = [&](auto visit) {
    for_each_busy([&](LaneCase& one) {
      if (one.seeks_fire_flow()) visit(one);
    });
  };
  if (plan_.aims.fire) {
    std::fill(arrays_.fire_step.begin(), arrays_.fire_step.end(), 0.0F);
    for_each_fire([](LaneCase& one) { one.fire.load_unit_flow(); });
    kernels_.solve(plan_, arrays_, arrays_.fire_step);
    for_each_fire([&](LaneCase& one) { fire_flow[one.lane.index()] = static_cast<float>(one.fire.steer()); });
  }
  kernels_.advance(plan_, fire_flow, arrays_);
  for_each_fire([](LaneCase& one) { one.fire.follow(); });
}

void LaneSolver::evaluate() {
  const LaneLayout& layout = plan_.layout;
  kernels_.evaluate(plan_, layout.machine_count, layout.first_dead_end(), arrays_);
  for_each_busy([](LaneCase& one) { one.bridge_gaps(); });
  kernels_.evaluate_dead_ends(plan_, arrays_);
  arrays_.stale_branches.clear();
  arrays_.stale_dead_ends.clear();
  for_each_busy([](LaneCase& one) { one.linearise_machines(); });
  kernels_.survey(plan_, arrays_, survey_);
}

}  // namespace loopflow
