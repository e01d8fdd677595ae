#pragma once

// What is lost while a link, or its whole isolation segment, is shut. Demand is pressure-driven: by the model's
// settings if it is so already, and otherwise as the square root of the pressure from 0 to 20 psi. Values are in ft and
// ft3/s.

#include <optional>
#include <span>

#include "engine/study/cases/service.hpp"
#include "engine/study/cases/study_options.hpp"
#include "engine/study/segments.hpp"

namespace loopflow {

struct CriticalityOptions {
  const Segments* segments = nullptr;
  /// How long each outage lasts; 0 for a steady state.
  Seconds duration = 0;
  /// In place of the above.
  std::optional<double> required_pressure;
};

/// The model's options with that demand. Throws error 208 if the required pressure is too low.
HydraulicOptions outage_hydraulics(const Network& model, const CriticalityOptions& options);

/// All but the lowest pressure count only what the base case does not have as well.
struct OutageLoss {
  Outcome outcome = Outcome::solved;
  /// In ft3 if the outage lasts.
  double unmet_demand = 0;
  /// Of all the demand.
  double unmet_share = 0;
  Index cut_off = 0;
  /// Consumers that are still supplied, but under the required pressure.
  Index short_of_pressure = 0;
  LowestPressure lowest;
  Seconds lowest_at = 0;
};

/// Passes on the results in the order of the links, each with its position among them.
StudyReport study_criticality(const Network& model, const StudyOptions& study, const CriticalityOptions& options,
                              std::span<const Index> links,
                              const std::function<void(std::size_t, const OutageLoss&)>& take);

}  // namespace loopflow
