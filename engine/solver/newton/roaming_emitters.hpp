#pragma once

// A search for a leak moves an emitter before each solve, which must not cost a new basis. So such an emitter gets no
// branch. It enters the step as a fixed demand, and the step is then corrected for the change of its flow. With H the
// heads of that step at the emitters, Z how far a unit of flow at each lowers the heads at all, and h and G their laws,
//
//     (G + Z) dq = H - elevation - h
//
// Each column of Z takes one more solve with the same factor. The result is the step that branches would give.

#include <vector>

#include "engine/solver/newton/plain_links.hpp"

namespace loopflow {

class RoamingEmitters {
 public:
  /// Beyond so many, a new basis soon pays.
  static constexpr std::size_t most = 4;

  RoamingEmitters(const Network& network, const Graph& graph)
      : network_(&network), branches_(padded_branches(graph)), vertices_(graph.vertex_count()) {}

  bool empty() const { return emitters_.empty(); }
  /// The demands must be loaded afresh after this.
  void place(const std::vector<Index>& junctions, const PlainLinks& plain);
  /// To be called when they have been.
  void forget_draws();

  /// Before a step is solved.
  void draw(const HydraulicState& state, PlainLinks& plain, Linearisation& problem);
  /// After it is solved, and before the other links take it.
  void correct(StepSystem& system, PlainLinks& plain, Linearisation& problem, Step& step, const HydraulicState& state);
  void take_step(double relaxation, HydraulicState& state, FlowSums& sums);
  /// Raises `imbalance` to the largest flow change among these.
  void measure(Imbalance& imbalance) const;
  /// Sets the outflows of their junctions.
  void publish(HydraulicState& state) const;

 private:
  struct Emitter {
    Index node = no_index;
    PlainLinks::Route route;
    /// What the links have been told that it draws.
    double drawn = 0;
    double change = 0;
    /// To a unit of its flow.
    Step response;
  };

  void find_response(Emitter& emitter, StepSystem& system, const PlainLinks& plain);
  static double lowering(const Emitter& at, const Emitter& by, const PlainLinks& plain);

  const Network* network_;
  std::size_t branches_;
  std::size_t vertices_;
  std::vector<Emitter> emitters_;
  /// Without flows, losses or demands, except while a response is found.
  Linearisation unit_;
};

}  // namespace loopflow
