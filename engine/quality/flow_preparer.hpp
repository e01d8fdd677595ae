#pragma once

#include <span>
#include <vector>

#include "engine/quality/kinetics.hpp"
#include "engine/quality/routing_plan.hpp"

namespace loopflow {

/// The part of a hydraulic step's quality work that depends on its flows alone.
struct FlowPreparation {
  bool is_made = false;
  RoutingPlan::Itinerary itinerary;
  /// For each link with a wall reaction.
  std::vector<PipeRates> rates;
};

/// Lets another thread do that part ahead of time. The results are the same with it and without.
class FlowPreparer {
 public:
  /// The network must outlive it, and not change.
  explicit FlowPreparer(const Network& network);
  FlowPreparer(const FlowPreparer&) = delete;
  FlowPreparer& operator=(const FlowPreparer&) = delete;

  void prepare(std::span<const float> flows, FlowPreparation& preparation);

 private:
  const Network* network_;
  Kinetics kinetics_;
  FlowDirections directions_;
  RoutingPlan plan_;
  std::vector<Index> reacting_walls_;
};

}  // namespace loopflow
