#pragma once

// The available fire flow as one more unknown of Newton's step. Its equation is the limit whose margin is most used up
// at the iterate. The step is solved for a second right-hand side, one ft3/s more at the hydrant, which tells how that
// use responds.

#include <vector>

#include "engine/study/lanes/lane_kernels.hpp"
#include "engine/study/lanes/lane_loader.hpp"

namespace loopflow {

class FireSearch {
 public:
  explicit FireSearch(Lane& lane) : lane_(&lane) {}

  /// The hydrant's pressure must be above its limit.
  void begin(Index hydrant, double cap, LaneLoader& loader);
  /// Finds the limit that binds at the iterate. Returns whether the flow is the one sought, if the lane is balanced.
  bool observe(const Survey& survey);
  /// Puts the second right-hand side into the lane, which has been factorised.
  void load_unit_flow();
  /// Chooses the change of flow from the two solutions.
  double steer();
  /// The step has been taken.
  void follow();

  double flow() const { return flow_; }
  /// Ft: the fall of head that sets the scale for errors.
  double fall() const;
  AvailableFlow result() const;

 private:
  /// A change in the present step, and for each ft3/s more.
  struct Response {
    double to_step = 0;
    double to_flow = 0;
  };

  void draw(double flow);
  bool is_capped() const;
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
  bool has_observed_ = false;
  FireLimit limit_ = FireLimit::cap;
  /// A slot, or for a velocity a row.
  Index place_ = no_index;
  /// The share of the margin that is used there, and what each ft or ft3/s adds to it.
  double use_ = 0;
  double use_per_unit_ = 0;
  /// The power of the flow with which that use last grew.
  double exponent_ = 1;
};

}  // namespace loopflow
