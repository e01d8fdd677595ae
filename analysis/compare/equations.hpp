#pragma once

// How far one period of results is from satisfying a model's equations. No solver takes part: the errors come from the
// model and the results alone.

#include <optional>
#include <vector>

#include "analysis/compare/aligned_results.hpp"
#include "engine/laws/link_law.hpp"
#include "engine/laws/outflow.hpp"
#include "engine/model/units.hpp"

namespace loopflow {

enum class Equation : std::uint8_t {
  continuity,  ///< what enters a junction leaves it
  head_loss,   ///< an open link loses the head that its law gives, and an active PRV or PSV holds its setting
  outflow,     ///< a junction draws its demand, emitter flow and leakage
};
inline constexpr std::array all_equations{Equation::continuity, Equation::head_loss, Equation::outflow};

/// The field whose elements and unit an equation's errors have.
constexpr Field element_field(Equation equation) {
  return equation == Equation::head_loss ? Field::flow : Field::demand;
}
constexpr Field unit_field(Equation equation) { return equation == Equation::head_loss ? Field::head : Field::flow; }

/// What an error can be, given the rounding of the results.
struct ErrorRange {
  double least = 0;
  double most = 0;
};

/// Nothing for an element about which the results tell too little.
using EquationErrors = std::vector<std::optional<ErrorRange>>;

class ModelEquations {
 public:
  /// The model must be valid, and outlive this.
  explicit ModelEquations(const Network& model);

  /// In the model's units, for each junction or each link, in the current period of results aligned to the model.
  EquationErrors errors(Equation equation, const AlignedResults& results) const;

 private:
  EquationErrors continuity_errors(const AlignedResults& results) const;
  std::optional<ErrorRange> head_loss_error(const AlignedResults& results, Index index) const;
  EquationErrors outflow_errors(const AlignedResults& results) const;
  double outflow_at(Index junction, double full_demand, double pressure_head) const;

  const Network* model_;
  Units units_;
  std::vector<LinkLaw> laws_;
  std::vector<Leak> leaks_;
};

}  // namespace loopflow
