#pragma once

#include <vector>

#include "engine/study/cases/edited_network.hpp"
#include "engine/study/cases/steady_case.hpp"
#include "engine/study/lanes/variation.hpp"

namespace loopflow {

/// Tells the lanes how the steady state of an edited network differs from that of the original. Each thread has one.
class VariationFinder {
 public:
  /// The arguments must outlive it.
  VariationFinder(const Network& original, const SteadyCase& base);

  /// Returns false for a scenario that the lanes cannot take: one that resizes a valve, or reaches into a part that the
  /// base case has cut off.
  bool describe(const EditedNetwork& edited, Variation& variation);

 private:
  bool add_links(const EditedNetwork& edited, Variation& variation);
  void add_nodes(const EditedNetwork& edited, Variation& variation);
  bool add_operation(const Network& network, Variation& variation) const;

  const Network& original_;
  const SteadyCase& base_;
  const HydraulicState opening_;
  const std::vector<bool> is_operated_;
  /// Puts back what controls on pressures did in the base case, which they may not do in another.
  std::vector<Variation::NewMode> uncontrolled_;
  Reach::Scratch scratch_;

  // Of the scenario in hand.
  /// It takes the controls and patterns to tell which links are open.
  bool changes_operation_ = false;
  bool changes_sources_ = false;
};

}  // namespace loopflow
