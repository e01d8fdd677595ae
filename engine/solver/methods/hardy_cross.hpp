#pragma once

// HC-loop: Newton's step with the loop Jacobian replaced by its diagonal. Each loop's flow changes by
//
//     x = -relaxation * (sum of its signed losses) / (sum of its gradients)
//
// The paper's form finds all the corrections from the same flows. The sequential form applies each before it finds the
// next, as a calculation by hand does.

#include "engine/solver/methods/correction.hpp"

namespace loopflow {

class HardyCross final : public Corrector {
 public:
  HardyCross(const FlowGraph& graph, CycleBasis basis, const SolverSettings& settings);

  void start(std::vector<double>& flow) override;
  Correction correct(std::vector<double>& flow) override;
  double stability_limit(const std::vector<double>& flow) const override;
  SolverFigures figures() const override;

 private:
  double stop_at_wall(Arc chord, double step, const std::vector<double>& flow) const;
  double keep_pumps_forward(std::span<const Arc> loop, double step, const std::vector<double>& flow) const;

  const FlowGraph& graph_;
  CycleBasis basis_;
  bool sequential_;
  double relaxation_;
  /// The branches that lie on a loop.
  std::vector<Index> looped_;
  /// Marks the running constant-power pumps; empty if there are none.
  std::vector<bool> has_pole_;
  std::vector<Loss> losses_;
};

}  // namespace loopflow
