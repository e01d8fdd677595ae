#pragma once

#include <optional>
#include <vector>

#include "engine/convergence/loop_jacobian.hpp"
#include "engine/convergence/paper_constants.hpp"
#include "engine/convergence/status_guard.hpp"

namespace loopflow {

enum class ConstantSet : std::uint8_t {
  general,   ///< the paper's, for any basis
  planar,    ///< the paper's, for a basis with each link on two loops at most
  computed,  ///< the same norms, bounded link by link from A
  /// The same again for the equations multiplied by the inverse of the iteration's matrix, which have the same iterates
  /// and beta = 1. For Hardy Cross the norm is weighted too; its ball lies within the plain one of the same radius.
  scaled,
};

/// One theorem at one iterate with one set of constants.
struct Assessment {
  ConstantSet set = ConstantSet::general;
  TheoremConstants constants;
  TheoremVerdict verdict;
  std::optional<Obstacle> obstacle;
  /// A norm of the inverse Jacobian is an estimate, so the verdict is no proof.
  bool estimated = false;

  bool conditions_hold() const { return verdict.holds && !obstacle; }
  bool guarantees() const { return conditions_hold() && !estimated; }
};

/// Evaluates a theorem's conditions at any flows that satisfy continuity.
class Examiner {
 public:
  /// `state` is the one that the graph was made from. The graph must outlive the examiner.
  Examiner(const FlowGraph& graph, const HydraulicState& state, CycleBasis basis, Theorem theorem, double relaxation);

  const BasisShape& shape() const { return shape_; }
  LoopJacobian& jacobian() { return jacobian_; }
  const std::vector<double>& gradients() const { return gradient_; }

  /// Linearises the network at these flows, and returns the infinity norm of F.
  double move_to(const std::vector<double>& flow);
  /// One for each set of constants that suits the basis; none if the iteration's matrix is singular.
  std::vector<Assessment> assess();

 private:
  /// The loop flows within `radius` times their weights of the iterate, and the laws' bounds there.
  struct Ball {
    double radius = 0;
    /// By branch, the sum of the weights of its loops: its flow moves by up to this times the radius.
    std::vector<double> spread;
    std::vector<double> curvature;
    std::optional<Obstacle> obstacle;
  };

  std::vector<Assessment> assess_newton();
  std::vector<Assessment> assess_hardy_cross();
  std::vector<Assessment> assess_closed_forms(double beta, double eta, bool estimated) const;
  Assessment assess_diagonal(ConstantSet set, const std::vector<double>& row_scale,
                             const std::vector<double>& weight) const;
  std::vector<double> dominance_weights();

  Ball ball_for(const TheoremConstants& constants, const std::vector<double>& weight) const;
  /// By loop, the sum over its branches of curvature times spread to a power.
  std::vector<double> curvature_sums(const Ball& ball, int power) const;
  Assessment conclude(ConstantSet set, const TheoremConstants& constants, const Ball& ball, bool estimated) const;

  const FlowGraph& graph_;
  Theorem theorem_;
  double relaxation_;
  LoopJacobian jacobian_;
  BasisShape shape_;
  StatusGuard guard_;
  std::vector<double> ones_;

  std::vector<double> flow_;
  std::vector<double> gradient_;
  std::vector<double> residual_;
  /// By loop, how far rounding may have moved the residual. It goes into eta, so that no radius is below the noise.
  std::vector<double> rounding_;
};

}  // namespace loopflow
