#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/model/findings.hpp"
#include "engine/quality/snapshot.hpp"
#include "engine/quality/totals.hpp"

namespace loopflow {

class Transport;
struct FlowPreparation;

/// Carries a chemical, water age or a trace through the network, one hydraulic step after another:
///
///     quality.set_hydraulics(snapshot);
///     quality.advance(snapshot.duration);
///
/// It starts at time 0 with the initial qualities; to start again, make a new one. Qualities are in the unit of
/// Node::initial_quality (see Units::quality). The network must outlive the simulation and keep its nodes and links.
class QualitySimulation {
 public:
  /// Without `enabled`, or if the model asks for no quality, nodes keep their initial quality and links have none.
  explicit QualitySimulation(const Network& network, bool enabled = true);
  ~QualitySimulation();
  QualitySimulation(const QualitySimulation&) = delete;
  QualitySimulation& operator=(const QualitySimulation&) = delete;

  bool enabled() const { return transport_ != nullptr; }
  Seconds time() const { return time_; }
  void set_time(Seconds time) { time_ = time; }

  /// The flows that hold from now on. The snapshot is not kept.
  void set_hydraulics(const HydraulicSnapshot& hydraulics);
  /// After that, takes over the work that has been done ahead for these flows.
  void take(FlowPreparation& preparation);
  /// Moves on by any length of time, in steps of at most the model's quality step. Source patterns keep the factor that
  /// they have at the start of the call.
  void advance(Seconds duration);
  /// A reaction coefficient or option, a tank, or which nodes have a source changed. It is cheap to call: the network
  /// is read again at the next step. Source strengths, patterns and times need no notice.
  void network_changed();

  double node_quality(Index node) const;
  /// The mean over the link's volume.
  double link_quality(Index link) const;
  /// How fast a pipe's quality changed in the last step, per day.
  double reaction_rate(Index link) const;
  /// All of the three above at once, each times `unit`.
  void report(double unit, std::span<float> nodes, std::span<float> links, std::span<float> reaction_rates) const;
  /// The mass that a node's source has added so far.
  double source_mass(Index node) const;
  MassBalance mass_balance() const;
  ReactionTotals reaction_totals() const;
  /// All so far, if the run were to end now.
  std::vector<Finding> findings() const;

 private:
  Seconds time_ = 0;
  std::unique_ptr<Transport> transport_;
  /// Without transport, each node keeps the quality that it started with. It ends at the last that is not zero.
  std::vector<double> starting_quality_;
};

}  // namespace loopflow
