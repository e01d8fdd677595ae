#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

class EditedNetwork;

/// What a scenario can change. The values are those of LF_Property.
enum class ScenarioProperty : std::uint8_t {
  /// The sum of a junction's base demands. Several keep their proportions.
  demand,
  emitter,
  /// A tank's level at the start, or a reservoir's head.
  level,
  /// Of all a junction's demands, or of a reservoir's head. The value is the pattern's index plus 1, or 0 for none.
  pattern,
  diameter,
  roughness,
  /// At the start, so that controls may change it. The value is a ScenarioStatus.
  status,
  /// A pump's speed or a valve's setting, at the start.
  setting,
  /// Of a pump, given as `pattern` is.
  speed_pattern,
  demand_multiplier,
};

enum class ScenarioStatus : std::uint8_t { closed, open, active };

constexpr bool is_node_property(ScenarioProperty property) { return property <= ScenarioProperty::pattern; }

/// Whether a node or link has the property.
bool has_property(const Network& network, ScenarioProperty property, Index element);

/// What "all" means: the junctions, tanks or pipes, the pumps for a pattern, and for a setting all that have one.
std::vector<Index> all_with_property(const Network& network, ScenarioProperty property);

struct Change {
  ScenarioProperty property = ScenarioProperty::demand;
  /// The value is a factor.
  bool scales = false;
  bool is_group = false;
  /// A node, a link or one of the list's groups. The demand multiplier has none.
  Index target = no_index;
  /// In the model's own units.
  double value = 0;
};

/// Whether a change's value will do for an element that has the property. A level that is scaled is judged only when
/// its scenario is run.
bool has_valid_value(const Network& network, const Change& change, Index element);

struct ScenarioList {
  std::size_t size() const { return first.size() - 1; }
  void end_scenario() { first.push_back(changes.size()); }
  std::span<const Index> targets(const Change& change) const {
    return change.is_group ? std::span<const Index>(groups[change.target]) : std::span(&change.target, 1);
  }

  /// Makes one scenario's changes, in their order. Throws an Error for a level that a tank cannot have.
  void apply(std::size_t scenario, EditedNetwork& network) const;

  std::vector<Change> changes;
  /// Where each scenario's start, and where the last one's end.
  std::vector<std::size_t> first{0};
  std::vector<std::vector<Index>> groups;
};

}  // namespace loopflow
