#pragma once

#include <array>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "engine/quality/flow_preparer.hpp"
#include "engine/quality/link_water.hpp"
#include "engine/quality/quality_watch.hpp"
#include "engine/quality/routing_plan.hpp"
#include "engine/quality/snapshot.hpp"
#include "engine/quality/still_water.hpp"
#include "engine/quality/tank_water.hpp"
#include "engine/quality/totals.hpp"

namespace loopflow {

/// Lagrangian transport, behind QualitySimulation.
///
/// In each quality step the water reacts; then each node, from upstream to downstream, mixes what its links deliver and
/// releases the mixture into the links that it feeds. The loops are turned inside out: a node is taken through a whole
/// batch of steps before the next node is, and leaves the series of its qualities for those downstream. A link's
/// parcels are thus fetched once a batch and not once a step. RoutingPlan says why the result is the same.
class Transport {
 public:
  explicit Transport(const Network& network);
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;

  void set_hydraulics(const HydraulicSnapshot& hydraulics);
  void take(FlowPreparation& preparation) { std::swap(prepared_, preparation); }
  void advance(Seconds start, Seconds duration);
  void network_changed() { network_is_stale_ = true; }

  /// Whether there is none of the substance anywhere yet.
  bool is_blank() const { return blank_; }
  double node_quality(Index node) const { return quality_[node]; }
  double link_quality(Index link) const;
  double reaction_rate(Index link) const { return links_.reaction_rate(link) * seconds_per_day; }
  void report_links(double unit, std::span<float> qualities, std::span<float> reaction_rates) const;
  double source_mass(Index node) const;
  MassBalance mass_balance() const;
  std::vector<Finding> findings(Seconds now) const;
  ReactionTotals reaction_totals() const { return totals_; }

 private:
  static constexpr int longest_batch = 64;

  /// Consecutive steps of a batch.
  struct Steps {
    int first = 0;
    int count = 0;
    double seconds = 0;
  };

  /// A stop of the plan that is no mere mixing of hops, and how many hops come before it.
  struct Halt {
    std::size_t hops_before = 0;
    std::size_t stop = 0;
  };

  const Graph& graph() const { return directions_.graph(); }
  void find_sources();
  void read_network();
  void follow_flows();
  bool stays_blank() const;
  void move_tank_volumes(const Steps& steps);
  void react_in_place(const Steps& steps);
  void react_in_tank(Index node, double seconds);
  void route(const Steps& steps);
  void route_batch(const Steps& steps);
  void route_single_step(const Steps& step);
  void list_hops();
  void route_group(std::size_t first_stop, const Steps& steps);
  double prompt_inflow(const RoutingPlan::Stop& stop) const;
  bool only_mixes(const RoutingPlan::Stop& stop, double inflow) const;
  void fetch_ahead(std::size_t at) const;
  void route_circulation(std::span<const RoutingPlan::Stop> group, const Steps& steps);
  void visit(const RoutingPlan::Stop& stop, const Steps& steps);
  void collect(const RoutingPlan::Stop& stop, const Steps& steps, double weight);
  void release(const RoutingPlan::Stop& stop, const Steps& steps);
  void mix_at_junction(const RoutingPlan::Stop& stop, const Steps& steps);
  bool is_still(Index node) const;
  void keep_still_water(const RoutingPlan::Stop& stop, const Steps& steps);
  void check_for_stopped_source(Index reservoir);
  void mix_in_tank(const RoutingPlan::Stop& stop, TankWater& tank, const Steps& steps);
  void add_sources(const RoutingPlan::Stop& stop, const Steps& steps);
  double link_flow_at(Index node, bool inward) const;
  double* series(Index slot, const Steps& steps) {
    return &series_[static_cast<std::size_t>(slot) * batch_length_ + steps.first];
  }

  const Network* network_;
  FlowDirections directions_;
  Kinetics kinetics_;
  ReactionTally tally_;
  std::vector<double> quality_;
  LinkWater links_;
  /// By node less the junction count; nothing for a reservoir.
  std::vector<std::optional<TankWater>> tanks_;
  RoutingPlan plan_;
  StillWater still_;
  FindingLog findings_;
  QualityWatch watch_;

  FlowPreparation prepared_;
  std::vector<float> flow_;
  std::vector<float> demand_;
  std::vector<LinkStatus> statuses_;
  /// For each node, whether water has flowed through it.
  std::vector<char> has_own_water_;
  bool flows_are_stale_ = true;
  bool network_is_stale_ = false;
  bool blank_ = false;
  bool has_flowed_ = false;
  /// Junctions without a source, other than the traced one.
  std::vector<bool> is_plain_;
  std::vector<Index> source_nodes_;

  /// The plan for single steps at the present flows, made when first needed.
  std::vector<Hop> hops_;
  std::vector<Halt> halts_;
  bool has_hops_ = false;

  Seconds pattern_time_ = 0;
  int batch_length_ = 0;
  std::vector<double> series_;
  /// The volume that reaches the node being visited, in each step.
  std::array<double, longest_batch> arriving_{};

  MassBalance balance_;
  ReactionTotals totals_;
  double dosed_mass_ = 0;
  std::unordered_map<Index, double> source_mass_;
};

}  // namespace loopflow
