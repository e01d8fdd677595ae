#pragma once

// How far one period of results is from satisfying a model's equations. No solver takes part: the errors come from the
// model and the results alone.

#include <array>
#include <optional>
#include <vector>

#include "analysis/compare/aligned_results.hpp"
#include "engine/laws/link_law.hpp"
#include "engine/laws/outflow.hpp"
#include "engine/model/units.hpp"

namespace loopflow {

enum class Equation : std::uint8_t {
  continuity,   ///< what enters a junction leaves it
  head_loss,    ///< an open link loses the head that its law gives, and an active PRV or PSV holds its setting
  outflow,      ///< a junction draws its demand, emitter flow and leakage
  tank_volume,  ///< a tank holds the water that has flowed into it
};
inline constexpr std::array all_equations{Equation::continuity, Equation::head_loss, Equation::outflow,
                                          Equation::tank_volume};

constexpr std::size_t place_of(Equation equation) { return static_cast<std::size_t>(equation); }

/// A field of the elements that an equation's errors have.
constexpr Field element_field(Equation equation) {
  return equation == Equation::head_loss ? Field::flow : Field::demand;
}
/// A field with their unit. That of a tank's volume is the cube of this one's.
constexpr Field unit_field(Equation equation) {
  return equation == Equation::head_loss || equation == Equation::tank_volume ? Field::head : Field::flow;
}

/// What an error can be, given the rounding of the results.
struct ErrorRange {
  double least = 0;
  double most = 0;
  /// What a run may leave that stops at the model's ACCURACY.
  double allowed = 0;
  /// The part of that which the element's own flow or level accounts for.
  double allowed_locally = 0;
};

/// Nothing for an element about which the results tell too little.
using EquationErrors = std::vector<std::optional<ErrorRange>>;

/// ACCURACY is the share of the sum of all flows by which they may still change. This is that flow in a period.
double flow_accuracy(const Network& model, const Period& period);

class ModelEquations {
 public:
  /// The model must be valid, and outlive this. Flows that differ by `flow_tolerance` count as the same.
  explicit ModelEquations(const Network& model, double flow_tolerance = 0);

  /// In the model's units, for each junction or each link, in the current period of results aligned to the model. The
  /// tanks' volumes need more than one period, and are left to TankBalance.
  EquationErrors errors(Equation equation, const AlignedResults& results) const;

 private:
  EquationErrors continuity_errors(const AlignedResults& results) const;
  std::optional<ErrorRange> head_loss_error(const AlignedResults& results, Index index) const;
  std::optional<std::array<double, 2>> tank_heads(const AlignedResults& results, Index index, Seconds later) const;
  bool nears_limit(const AlignedResults& results, Index index, bool full) const;
  double rise_in_a_second(const AlignedResults& results, Index index) const;
  EquationErrors outflow_errors(const AlignedResults& results) const;
  double outflow_at(Index junction, double full_demand, double pressure_head) const;

  const Network* model_;
  Units units_;
  double flow_tolerance_;
  std::vector<LinkLaw> laws_;
  std::vector<Leak> leaks_;
};

}  // namespace loopflow
