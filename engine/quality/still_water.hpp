#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "engine/quality/flow_directions.hpp"
#include "engine/quality/link_water.hpp"
#include "engine/quality/routing_plan.hpp"

namespace loopflow {

/// The quality at a junction that no flow reaches.
///
/// EPANET gives it that of the water in its pipes: of those whose trickle it takes to run towards the junction, or else
/// the mean of all. That may be the water of a dead end, which has never been there. So once water has flowed through a
/// junction, it keeps that water, which goes on reacting.
class StillWater {
 public:
  /// All arguments must outlive it.
  StillWater(const Network& network, const FlowDirections& directions, const RoutingPlan& plan, const LinkWater& links,
             const Kinetics& kinetics)
      : network_(&network), directions_(&directions), plan_(&plan), links_(&links), kinetics_(&kinetics) {}

  /// Takes copies of the parcels that touch a junction, since its links have not been taken through the batch yet.
  void approach(Index node, double seconds);
  /// After `approach`, one step by EPANET's rule for a junction without even a trickle.
  double next_mean(double seconds);

  /// Before a link's course changes to one without steady flow.
  void note_stop(Index link, std::span<const double> qualities);
  /// A node's quality is the mean over the last step, and new water may have reached it within that step. These are the
  /// nodes where it plainly has, with the quality that the stopped links were about to bring.
  std::vector<std::pair<Index, double>> take_arrivals(std::span<const double> qualities);

  /// Fills in a junction's own water, step by step. Returns its last quality.
  double keep(Index node, double quality, double seconds, std::span<double> series) const;
  /// Whether EPANET would now give the junction a plainly different quality.
  bool differs_from_epanet(Index node, double quality, std::span<const LinkStatus> statuses) const;

 private:
  struct Neighbour {
    Index link = no_index;
    Parcel parcel;
  };

  bool plainly_differ(double quality, double other) const;

  const Network* network_;
  const FlowDirections* directions_;
  const RoutingPlan* plan_;
  const LinkWater* links_;
  const Kinetics* kinetics_;
  std::vector<Neighbour> neighbours_;
  /// By node, the stopped inflows, with flows for volumes.
  std::map<Index, Parcel> arrivals_;
};

}  // namespace loopflow
