#pragma once

// The available fire flow as one more unknown of Newton's step. Its equation is that some limit's margin is just used
// up. The step is solved for a second right-hand side, one ft3/s more at the hydrant, which tells how each use
// responds.
//
// Far from the solution the iterate is a poor guide to which limit binds. So the flow has to suit all that have seemed
// to.

#include <algorithm>
#include <vector>

#include "engine/study/lanes/lane.hpp"
#include "engine/study/lanes/lane_kernels.hpp"

namespace loopflow {

class FireSearch {
 public:
  explicit FireSearch(Lane& lane) : lane_(&lane) {}

  /// The hydrant's pressure must be above its limit.
  void begin(Index hydrant, double cap);
  /// Finds the limit that binds at the iterate.
  void observe(const Survey& survey);
  /// Whether the flow is at the cap, or uses up that limit's margin to within a share.
  bool is_near(double share) const;
  /// Whether the flow is the one sought, if the lane is balanced.
  bool is_found() const;
  /// Puts the second right-hand side into the lane, which has been factorised.
  void load_unit_flow();
  /// Chooses the change of flow from the two solutions.
  double steer();
  /// The step has been taken.
  void follow();

  double flow() const { return flow_; }
  /// Ft: an error in a head loss that hardly moves the result.
  double head_tolerance() const;
  AvailableFlow result() const;

 private:
  /// A change in the present step, and for each ft3/s more.
  struct Response {
    double to_step = 0;
    double to_flow = 0;
  };

  struct Constraint {
    FireLimit limit;
    /// A slot, or for a velocity a row.
    Index place;
    /// The share of its margin that each ft, or ft3/s, of change uses up.
    double use_per_unit;

    bool operator==(const Constraint&) const = default;
  };

  double use_of(const Constraint& constraint) const;
  void consider(const Constraint& constraint);
  void draw(double flow);
  bool is_capped() const;
  double fall() const;
  /// Below 1 where a small error in the use is a large one in the flow.
  double sensitivity() const { return std::min(exponent_, 1.0); }
  /// How a row's own flow changes with the fire flow.
  int share_of(Index row) const;
  Response flow_response(Index row) const;
  Response head_response(Index slot) const;

  Lane* lane_;
  Index hydrant_ = no_index;
  double cap_ = 0;
  /// The dead ends that lead to the hydrant, in falling order; the rows of its chain beyond them; and the vertex.
  std::vector<Index> dead_ends_;
  Index first_chain_row_ = 0;
  Index end_chain_row_ = 0;
  Index vertex_ = no_index;
  /// The second right-hand side's push in that chain.
  double unit_push_ = 0;

  double flow_ = 0;
  double change_ = 0;
  /// The hydrant's own comes first.
  std::vector<Constraint> constraints_;
  /// The one that is most used at the iterate, and by how much.
  Constraint binding_{};
  double use_ = 0;
  /// The power of the flow with which the use grew that set the last step.
  double exponent_ = 1;
};

}  // namespace loopflow
