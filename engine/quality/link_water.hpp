#pragma once

#include <vector>

#include "engine/model/compiler.hpp"
#include "engine/quality/kinetics.hpp"

namespace loopflow {

/// Some quality steps of one link, at constant flow.
struct Passage {
  int steps = 1;
  double seconds = 0;  ///< of each step
  /// The quality that enters in each step; null if the caller adds that water later, by `LinkWater::fill`.
  const double* inlet = nullptr;
  /// The mass that leaves in each step is added here, times `weight`. If null, the water only reacts.
  double* outlet = nullptr;
  double weight = 1;
  /// If given, water leaves before it enters, and so may run short. The volume that does leave is added here.
  double* delivered = nullptr;
};

/// A link that feeds a junction promptly, in a step that is taken by itself.
struct Hop {
  Index link = no_index;
  /// The places of its two ends among the qualities that nodes release.
  Index inlet = no_index;
  Index outlet = no_index;
  Index junction = no_index;
  /// Of the junction's links.
  bool is_first = false;
  /// The junction's, at its last link.
  float demand = 0;
  /// One over the junction's whole inflow.
  double inverse_inflow = 0;
};

/// The water in every link, as parcels from the downstream end to the upstream end. As in EPANET, only a plain pipe has
/// a volume and reacts: water passes a pump, a valve or, unless that is corrected, a pipe with a check valve at once.
class LinkWater {
 public:
  /// Fills each pipe with the quality of its end node. The kinetics and the tally must outlive this.
  LinkWater(const Network& network, std::span<const double> node_quality, const Kinetics& kinetics,
            ReactionTally& tally);

  /// Takes the size of each flow, and with it the reaction coefficients, which are worked out if `rates` is empty.
  void set_flows(std::span<const float> flows, std::span<const PipeRates> rates);
  /// Reads the coefficients and the tolerance again.
  void network_changed();
  void reverse(Index link);

  /// Reacts the water and moves it along.
  void carry(Index link, const Passage& passage);
  /// Takes links through one step, and mixes their water at the junctions. Returns the mass that the demands draw.
  double hop(std::span<const Hop> hops, double seconds, double* released, double* node_quality);
  /// Adds one step's inflow.
  void fill(Index link, double quality, double seconds);
  /// Adds water to the upstream end of a link, of which only the last parcel is given.
  void blend(Parcel& newest, const Parcel& water) const;
  /// Reacts a copy of one of a link's parcels, without counting it.
  void preview_reaction(Index link, Parcel& parcel, double seconds) const {
    ReactionTally ignored;
    if (links_[link].is_pipe) kinetics_->react_in_pipe(parcel, links_[link].rates, seconds, ignored);
  }

  LOOPFLOW_ALWAYS_INLINE void prefetch_link(Index link) const { prefetch(&links_[link]); }
  LOOPFLOW_ALWAYS_INLINE void prefetch_parcels(Index link) const { prefetch(links_[link].parcels.data()); }

  bool is_pipe(Index link) const { return links_[link].is_pipe; }
  const PipeRates& rates(Index link) const { return links_[link].rates; }
  double flow(Index link) const { return links_[link].flow; }
  std::span<const Parcel> parcels(Index link) const { return links_[link].parcels; }
  /// The mean change of quality per second in the last step.
  double reaction_rate(Index link) const { return links_[link].reaction_rate; }

 private:
  struct alignas(64) Conduit {  // one cache line
    std::vector<Parcel> parcels;
    PipeRates rates;
    float flow = 0;
    float reaction_rate = 0;
    bool is_pipe = false;
    bool wall_reacts = false;

    /// Whether it holds a single parcel, and water enters it before any leaves.
    bool flushes_one_parcel(const Passage& passage) const {
      return passage.outlet != nullptr && passage.delivered == nullptr && parcels.size() == 1;
    }
    /// `changed` has the link's volume, and the mass that a step's reaction added or removed.
    void note_change(const Contents& changed, double seconds) {
      reaction_rate = changed.mass > 0 ? static_cast<float>(changed.mass / (changed.volume * seconds)) : 0;
    }
  };

  /// The sums over some steps, and the last step's value, of the mass that a linear reaction acted on.
  struct Exposure {
    double mass_steps = 0;
    double volume_steps = 0;
    Contents last;
  };

  int carry_single_parcel(Conduit& conduit, const Passage& passage, const LinearChange& change,
                          Exposure& exposure) const;
  void carry_linear(Conduit& conduit, const Passage& passage, const LinearChange& change);
  template <class Change>
  void carry_nonlinear(Conduit& conduit, const Passage& passage, Change change);
  static void limit_parcels(Conduit& conduit);
  void react_once(Conduit& conduit, double seconds, ReactionTally& tally) const;
  double move_once(Conduit& conduit, const Parcel& water, double weight, double sum) const;
  template <class React>
  void convey(Conduit& conduit, const Passage& passage, int first_step, React react);

  const Network* network_;
  const Kinetics* kinetics_;
  ReactionTally* tally_;
  double tolerance_ = 0;
  std::vector<Conduit> links_;
  std::vector<Parcel> work_;
};

}  // namespace loopflow
