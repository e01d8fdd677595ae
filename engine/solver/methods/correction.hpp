#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/solver/interface/solver.hpp"
#include "engine/solver/methods/flow_graph.hpp"

namespace loopflow {

/// What one trial found, in the method's own equations and unknowns.
struct Correction {
  double residual_norm = 0;
  double step_norm = 0;
  /// Residual times step, summed without sign. It falls steadily while an iteration converges, as the norms need not.
  double work = 0;
  /// The loop with the largest residual, valid while the method lasts.
  std::span<const Arc> worst_loop;
  /// For a node method, the junction with the largest residual and its head before and after.
  Index worst_junction = no_index;
  double head_before = 0;
  double head_after = 0;

  void note_loop(std::span<const Arc> loop, double residual) {
    if (!worst_loop.empty() && std::abs(residual) <= residual_norm) return;
    residual_norm = std::abs(residual);
    worst_loop = loop;
  }
  void note_step(double residual, double step) {
    step_norm = std::max(step_norm, std::abs(step));
    work += std::abs(residual * step);
  }
};

/// One of the paper's iterations on a flow graph. The graph must outlive it, and may change but for its shape.
class Corrector {
 public:
  virtual ~Corrector() = default;

  /// The share of each step that is taken.
  double relaxation() const { return relaxation_; }
  void set_relaxation(double share) { relaxation_ = share; }

  /// Prepares to start from these flows, which it may adjust.
  virtual void start(std::vector<double>& flow) = 0;
  virtual Correction correct(std::vector<double>& flow) = 0;
  /// The relaxation above which the iteration is unstable near these flows, where that is known.
  virtual double stability_limit(const std::vector<double>& /*flow*/) const { return 2; }
  virtual SolverFigures figures() const = 0;

  /// The greatest relaxation that is safe for a step from these flows. It is cheap, and sharpens as it is called at
  /// each trial.
  virtual double safe_relaxation(const std::vector<double>& /*flow*/) { return 1; }
  /// As `correct`. A method that works loop by loop also tells the observer its working.
  virtual Correction correct_aloud(std::vector<double>& flow, SolverObserver& /*observer*/) { return correct(flow); }

 protected:
  explicit Corrector(double relaxation) : relaxation_(relaxation) {}

 private:
  double relaxation_;
};

}  // namespace loopflow
