#pragma once

#include <vector>

#include "engine/laws/conduit.hpp"
#include "engine/laws/outflow.hpp"
#include "engine/topology/cycle_basis.hpp"
#include "engine/topology/reduction.hpp"

namespace loopflow {

/// An anchor is a closed link to the junction's own elevation, which gives an island a head. Storage is what a tank
/// with a StorageLaw takes in.
enum class OutflowKind : std::uint8_t { emitter, demand, fixed_area_leak, variable_area_leak, anchor, storage };

struct Outflow {
  Index node = no_index;
  OutflowKind kind = OutflowKind::emitter;
  double coefficient = 0;  ///< unused for a demand
};

/// What each link and junction is to the solver, before any reduction.
struct Roles {
  /// With `anchor_islands`, an island without demand is not stranded. The emitters at `roaming` are left out.
  Roles(const Network& network, const HydraulicState& state, bool anchor_islands = false,
        std::span<const Index> roaming = {});

  /// Links that can close, change their law or become stiff. The others are plain, and can join chains.
  std::vector<char> is_device;
  std::vector<Conduit> conduits;
  std::vector<Outflow> outflows;
  /// A junction that no link and no outflow ties to a fixed head, if there is one.
  Index stranded_node = no_index;
  Index anchored_node = no_index;
  /// Tanks are vertices, as junctions are, and not part of the ground.
  bool frees_tanks = false;

  bool has_free_head(const Network& network, Index node) const {
    return network.is_junction(node) || (frees_tanks && network.nodes[node].tank);
  }
};

/// Design models give such pipes to routes that are not built.
inline bool is_hair_thin(const Conduit& conduit) {
  constexpr double least_resistance = 1e12;
  return conduit.resistance + conduit.minor_resistance > least_resistance;
}

/// Whether an open link that nothing switches can be plain, as it is now.
bool can_be_plain(const Link& link, const Conduit& conduit);

/// The reduced network. Its branches are, in this order: the devices; for each PRV and PSV a hold, which ties the node
/// that the valve controls to the ground; the outflows, demands first; and the chains, longest first.
struct Layout {
  /// No junction may be stranded.
  Layout(const Network& network, const Roles& roles);

  /// A branch's end at a tank or reservoir; `sign` is 1 at its `to` end and -1 at its `from` end.
  struct FixedEnd {
    Index branch;
    Index node;
    double sign;
  };

  std::vector<Index> devices;
  std::vector<Index> pressure_valves;
  Index first_hold = 0;
  Index first_outflow = 0;
  Index first_chain = 0;

  Graph links;
  /// Nodes whose heads are needed after every trial.
  std::vector<char> pinned;
  Reduction reduction;
  /// The reduction's chains in the order of their branches.
  std::vector<Index> chains;

  GroundedGraph grounded;
  std::vector<bool> hair_thin;
  /// For each node; `no_index` for one that the reduction removed.
  std::vector<Index> vertex_of;
  std::vector<FixedEnd> fixed_ends;
  /// A link that stands for each branch in messages; `no_index` for an outflow.
  std::vector<Index> link_of;
};

}  // namespace loopflow
