#pragma once

// HC-loop: Newton's step with the loop Jacobian replaced by its diagonal. Each loop's flow changes by
//
//     x = -relaxation * (sum of its signed losses) / (sum of its gradients)
//
// The paper's form finds all the corrections from the same flows. The sequential form applies each before it finds the
// next, as a calculation by hand does.

#include "engine/solver/interface/loop_working.hpp"
#include "engine/solver/methods/correction.hpp"
#include "engine/solver/methods/eigenvalue_bound.hpp"

namespace loopflow {

class HardyCross final : public Corrector {
 public:
  HardyCross(const FlowGraph& graph, CycleBasis basis, const SolverSettings& settings);

  void start(std::vector<double>& flow) override;
  Correction correct(std::vector<double>& flow) override;
  double stability_limit(const std::vector<double>& flow) const override;
  SolverFigures figures() const override;
  double safe_relaxation(const std::vector<double>& flow) override;
  Correction correct_aloud(std::vector<double>& flow, SolverObserver& observer) override;

  /// What `safe_relaxation` comes to if the flows stay at these.
  double settled_relaxation(const std::vector<double>& flow) const;

 private:
  Correction correct_loops(std::vector<double>& flow, LoopWorking* working);
  LoopWorking::Loop describe_loop(std::span<const Arc> loop, const std::vector<double>& flow) const;
  double stop_at_wall(Arc chord, double step, const std::vector<double>& flow) const;
  double keep_pumps_forward(std::span<const Arc> loop, double step, const std::vector<double>& flow) const;

  const FlowGraph& graph_;
  CycleBasis basis_;
  bool sequential_;
  /// The branches that lie on a loop.
  std::vector<Index> looped_;
  /// Marks the running constant-power pumps; empty if there are none.
  std::vector<bool> has_pole_;
  std::vector<Loss> losses_;
  EigenvalueBound bound_;
};

}  // namespace loopflow
