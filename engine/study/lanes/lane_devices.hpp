#pragma once

#include <vector>

#include "engine/solver/rescue/audit.hpp"
#include "engine/study/lanes/lane.hpp"

namespace loopflow {

/// The links of one lane that can switch. They are few, and go by the ordinary solver's laws and rules, one at a time.
class LaneDevices {
 public:
  /// The status rules, or those and then the controls on pressures.
  enum class Check : std::uint8_t { links, controls };

  /// The lanes of a thread share one.
  struct Scratch {
    /// At first a copy of the base case's.
    HydraulicState state;
    Audit audit;
  };

  LaneDevices(Lane& lane, Scratch& scratch) : lane_(&lane), state_(&scratch.state), audit_(&scratch.audit) {}

  /// Back to the base case.
  void reset();
  void set_mode(Index row, LinkStatus status, double setting);
  void set_hair_thin(Index row, bool is_thin);
  void shut(Index row);

  /// Puts the machines' laws at the iterate into the lane. Returns false if it had to move a flow to do so.
  bool linearise();
  /// Applies the status rules, and returns the last kind that switched a link.
  std::optional<Check> check(Check depth);
  /// Whether it takes a further, shorter step to tell which way some link flows.
  bool has_doubtful_direction() const;
  /// Whether the ordinary solver would look further, and might rescue this state.
  bool is_suspect() const;

  LinkStatus status(Index link) const { return modes_[lane_->layout.row_of_link[link].edge()].status; }
  /// A state that is right for these links and their ends.
  const HydraulicState& state() const;

 private:
  struct Mode {
    LinkStatus status;
    double setting;
    /// It passes no more than it did in the base case, whatever its status.
    bool is_choked;
    bool is_shut = false;
    /// Of a machine, as last linearised.
    double flow = 0;
  };

  struct RoundedFlow {
    double value;
    /// What the last step may have left in it.
    double rounding;
  };

  /// Blocks a branch or frees it, to suit its mode.
  void enforce(Index row);
  RoundedFlow flow_for_rules(Index row) const;
  void show(Index row) const;
  bool apply_controls();
  bool is_suspect(Index row) const;

  Lane* lane_;
  HydraulicState* state_;
  Audit* audit_;
  std::vector<Mode> modes_;
  bool has_switched_ = false;
};

}  // namespace loopflow
