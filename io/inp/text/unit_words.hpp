#pragma once

// Units and formulas as engineers write them, where EPANET has one keyword for each.

#include <optional>
#include <string_view>

#include "engine/model/options.hpp"

namespace loopflow::inp {

/// A whole keyword such as LPS, or a volume over a time such as L/s or m3/h. Letter case is free.
std::optional<FlowUnit> flow_unit_spelt(std::string_view word);
/// Such as m, metres or ft.
std::optional<PressureUnit> pressure_unit_spelt(std::string_view word);
/// Such as HW or Darcy-Weisbach.
std::optional<HeadLossFormula> formula_spelt(std::string_view word);

}  // namespace loopflow::inp
