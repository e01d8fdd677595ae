#pragma once

#include <optional>
#include <vector>

#include "engine/laws/link_law.hpp"
#include "engine/solver/trials/status_rules.hpp"
#include "engine/study/cases/steady_case.hpp"
#include "engine/study/lanes/lane_layout.hpp"
#include "engine/study/lanes/variation.hpp"

namespace loopflow {

/// What a study asks of the lanes.
struct LaneAims {
  /// Ft: the head loss error that a solved case may leave in a branch.
  double head_tolerance = 0;
  std::optional<FireLimits> fire;
  /// Links whose flows must have settled too.
  std::vector<Index> precise_links;
};

/// Which junctions have outlets. Each is a vertex, so a case should use the first that fits it.
enum class Detail : std::uint8_t {
  /// Under pressure-driven demand, only the consumers that are short of pressure in the base case, or nearly so. The
  /// others draw their full demands, which is right for as long as they keep the required pressure.
  weak_consumers,
  consumers,
  /// Every junction can have a pressure-driven demand and an emitter.
  junctions,
};

/// An outflow of coefficient * pressure^exponent, up to a limit.
struct Outlet {
  Index slot = no_index;
  OutflowKind kind = OutflowKind::demand;
  bool flows_back = false;
  float exponent = 0;
  // In the base case. The pressure counts from where the outflow starts.
  float coefficient = 0;
  float limit = 0;
  float pressure = 0;
  float flow = 0;
};

/// Stands for no limit and for no pressure of interest. Sums of it stay finite.
constexpr float lane_infinity = 1e30F;

/// The base case as the lanes read it. All threads share one.
struct LanePlan {
  /// The arguments must outlive it.
  LanePlan(const Network& model, const SteadyCase& base_case, const LaneAims& study_aims, Detail detail);

  /// A node's outlets, which lie together.
  std::span<const Outlet> outlets_at(Index node) const {
    return {outlets.data() + first_outlet[node], outlets.data() + first_outlet[node + 1]};
  }
  double base_pressure(Index node) const { return base.state.head[node] - network.nodes[node].elevation; }

  const Network& network;
  const SteadyCase& base;
  const LaneAims& aims;
  const Roles roles;
  const LaneLayout layout;
  const StatusRules rules;
  std::vector<LinkLaw> machine_laws;

  std::vector<Outlet> outlets;
  std::vector<Index> first_outlet;

  // By row, padded to whole vectors.
  std::vector<float> resistance;
  std::vector<float> minor_resistance;
  std::vector<float> roughness_term;
  std::vector<float> viscous_flow;
  std::vector<float> flow;
  /// The head at its near end less that at its far end.
  std::vector<float> drop;
  /// Under a limit on velocity, the share of a pipe's margin that each ft3/s more, or less, uses up.
  std::vector<float> forward_use;
  std::vector<float> backward_use;

  // By branch.
  std::vector<float> gradient;
  /// 1 if its flow does not follow the heads, else 0.
  std::vector<float> blocked;
  /// For the devices: a hair-thin pipe, or a constant-power pump that passes too little for its law to hold.
  std::vector<char> is_choked;

  /// By slot. The lanes look for the least (change of head + offset) * weight: a consumer's pressure, or under fire
  /// limits the share of its margin that is left.
  std::vector<float> offset;
  std::vector<float> weight;

 private:
  void add_outlets();
  void add_rows();
  void add_base_losses();
  void choose_watched_nodes();
};

/// Whether lanes can start from this base case.
bool suits_lanes(const Network& network, const SteadyCase& base);

/// The coefficient of an outlet for this full demand.
double demand_coefficient(const HydraulicOptions& options, double demand);

}  // namespace loopflow
