#include "tests/support/valve_network.hpp"

#include <algorithm>
#include <cmath>

#include "engine/laws/link_law.hpp"
#include "engine/model/geometry.hpp"
#include "engine/model/validate.hpp"
#include "engine/simulation/operations.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"

namespace loopflow::testing {
namespace {

class Planter {
 public:
  explicit Planter(std::uint64_t seed) : dice_(seed), junctions_(8 + dice_.below(53)) {}

  PlantedNetwork plant() {
    add_nodes();
    for (Index extra = junctions_ / 4 + dice_.below(junctions_ / 2); extra > 0; --extra) add_chord();
    for (Index node = junctions_ - 1; node >= 0; --node) {
      const double flow = needed_[node] + demand(node);
      needed_[parent_[node]] += flow;
      add_flowing(parent_[node], node, flow, has_second_feed_[node] != 0);
    }
    add_blocked_tank();
    network_.hydraulics.accuracy = 1e-6;
    HydraulicState solution(network_);
    solution.head = head_;
    solution.flow = flow_;
    solution.status = status_;
    for (Index node = 0; node < junctions_; ++node) solution.full_demand[node] = demand(node);
    for (Index link = 0; link < network_.link_count(); ++link) {
      if (has_setting(network_.links[link].type)) solution.setting[link] = network_.links[link].initial_setting;
    }
    return {std::move(network_), std::move(solution)};
  }

 private:
  double& demand(Index node) { return network_.nodes[node].demands[0].base; }
  Link& last() { return network_.links.back(); }
  Index earlier_than(Index node) { return node - 1 - dice_.below(std::min(node, 6)); }

  /// Each junction is fed by an earlier one or by a source, mostly downhill.
  void add_nodes() {
    const Index sources = 1 + dice_.below(3);
    head_.resize(junctions_ + sources);
    for (Index source = 0; source < sources; ++source) head_[junctions_ + source] = dice_.between(400, 500);
    for (Index node = 0; node < junctions_; ++node) {
      parent_.push_back(node < sources ? junctions_ + node : earlier_than(node));
      head_[node] = head_[parent_[node]] + (dice_.chance(0.12) ? dice_.between(20, 150) : -dice_.between(0.5, 30));
      const double elevation = head_[node] - dice_.between(80, 200);
      builder_.junction(elevation, dice_.chance(0.7) ? dice_.between(0.02, 0.5) : 0);
    }
    for (Index source = junctions_; source < junctions_ + sources; ++source) {
      dice_.chance(0.7) ? builder_.reservoir(head_[source]) : builder_.tank(head_[source] - 10, 10, 20, 50);
    }
    needed_.resize(head_.size());
    has_second_feed_.resize(head_.size());
    std::vector<char> feeds(head_.size());
    for (const Index parent : parent_) feeds[parent] = 1;
    for (Index node = 0; node < junctions_; ++node) {
      if (feeds[node] == 0 && demand(node) == 0) demand(node) = dice_.between(0.02, 0.5);
    }
  }

  /// Its flow is consumed where it arrives, so that every flow in the tree stays positive.
  void add_chord() {
    Index from = 1 + dice_.below(junctions_ - 1);
    Index to = dice_.chance(0.1) ? junctions_ + dice_.below(network_.node_count() - junctions_) : earlier_than(from);
    if (std::abs(head_[from] - head_[to]) < 0.1) return;
    if ((head_[from] < head_[to]) != dice_.chance(0.1)) std::swap(from, to);
    if (dice_.chance(0.3)) return add_closed(from, to);
    const double flow = dice_.between(0.02, 0.5);
    needed_[from] += flow;
    needed_[to] -= flow;
    if (to < junctions_) demand(to) += flow;
    if (add_flowing(from, to, flow, true) == LinkType::pipe && from < to) has_second_feed_[to] = 1;
  }

  bool try_valve(LinkType type, Index from, Index to, double diameter, double setting) {
    if (placement_.check(network_, type, from, to) != 0) return false;
    placement_.add(type, from, to);
    builder_.valve(type, from, to, diameter, setting);
    return true;
  }

  double pressure_setting(LinkType type, Index from, Index to, double margin) const {
    const Index held = type == LinkType::prv ? to : from;
    return head_[held] - network_.nodes[held].elevation + (type == LinkType::prv ? margin : -margin);
  }

  void add_closed(Index from, Index to) {
    const double difference = head_[from] - head_[to];
    const LinkType type = dice_.chance(0.5) ? LinkType::prv : LinkType::psv;
    const double margin = dice_.between(1, 40);
    const bool backwards = difference < 0;
    if (dice_.chance(0.5) &&
        try_valve(type, from, to, 0.5, pressure_setting(type, from, to, backwards ? margin : -margin))) {
      return record(0, LinkStatus::closed);
    }
    if (!backwards) std::swap(from, to);
    if (dice_.chance(0.4)) {
      const double design_flow = dice_.between(0.1, 1);
      builder_.pump(from, to, design_flow, std::abs(difference) * dice_.between(0.3, 0.7));
      return record(0, LinkStatus::cannot_deliver_head);
    }
    builder_.pipe(from, to, dice_.between(50, 2000), 0.5);
    last().type = LinkType::check_valve_pipe;
    record(0, LinkStatus::closed);
  }

  /// A PSV or FCV can be active only if what it feeds has another supply to fix its head.
  LinkType add_flowing(Index from, Index to, double flow, bool has_other_supply) {
    const double drop = head_[from] - head_[to];
    const double diameter = std::sqrt(flow / dice_.between(1, 6) / circle_area(1));
    LinkStatus status = LinkStatus::open;
    if (drop < 0) {
      add_pump(from, to, flow, -drop);
    } else if (!dice_.chance(0.35) || !add_valve(from, to, flow, diameter, has_other_supply, status)) {
      builder_.pipe(from, to, 1, diameter);
      last().length = drop / LinkLaw(network_, network_.link_count() - 1).loss(status, no_setting, flow).head;
      if (dice_.chance(0.2)) last().type = LinkType::check_valve_pipe;
    }
    record(flow, status);
    return last().type;
  }

  bool add_valve(Index from, Index to, double flow, double diameter, bool has_other_supply, LinkStatus& status) {
    constexpr std::array types{LinkType::prv, LinkType::prv, LinkType::psv,
                               LinkType::psv, LinkType::fcv, LinkType::tcv};
    const LinkType type = types[dice_.below(types.size())];
    const bool active = dice_.chance(0.6) && (type == LinkType::prv || has_other_supply);
    const double velocity_heads = (head_[from] - head_[to]) / minor_resistance(1, diameter) / (flow * flow);
    const double margin = active ? 0 : dice_.between(1, 40);
    const double setting = type == LinkType::tcv   ? velocity_heads
                           : type == LinkType::fcv ? flow * (1 + margin / 20)
                                                   : pressure_setting(type, from, to, margin);
    if (!try_valve(type, from, to, diameter, setting)) return false;
    if (type == LinkType::tcv) return true;
    last().minor_loss = !active ? velocity_heads : dice_.chance(0.5) ? 0 : dice_.between(0, 0.5) * velocity_heads;
    if (active) status = LinkStatus::active;
    return true;
  }

  void add_pump(Index from, Index to, double flow, double lift) {
    const double design_flow = flow * dice_.between(0.6, 2);
    const Index shape = dice_.below(4);
    if (shape == 0) {
      builder_.power_pump(from, to, lift * flow / lift_flow_per_horsepower);
      return;
    }
    builder_.pump(from, to, design_flow, 1);
    Curve& curve = network_.curves.back();
    if (shape == 2) curve.x = {0, design_flow, 2 * design_flow}, curve.y = {1.2, 1, 0.3};
    if (shape == 3) curve.x = {0, design_flow / 2, design_flow, 2 * design_flow}, curve.y = {1.5, 1.2, 1, 0.2};
    const double unit_lift = -LinkLaw(network_, network_.link_count() - 1).loss(LinkStatus::open, 1, flow).head;
    for (double& head : curve.y) head *= lift / unit_lift;
  }

  /// A full tank below a junction's head, or an empty one above it.
  void add_blocked_tank() {
    if (!dice_.chance(0.3)) return;
    const Index junction = dice_.below(junctions_);
    const bool full = dice_.chance(0.5);
    const double head = std::round(head_[junction] + (full ? -1 : 1) * dice_.between(2, 30));
    const Index tank = builder_.tank(head - (full ? 20 : 0), full ? 20 : 0, 20, 50);
    head_.push_back(head);
    builder_.pipe(junction, tank, 200, 0.75);
    record(0, LinkStatus::temporarily_closed);
  }

  void record(double flow, LinkStatus status) {
    flow_.push_back(flow);
    status_.push_back(status);
  }

  Dice dice_;
  Index junctions_;
  NetworkBuilder builder_;
  Network& network_ = builder_.network;
  ValvePlacement placement_;
  std::vector<Index> parent_;
  std::vector<char> has_second_feed_;
  /// What each node passes on, less what chords bring it.
  std::vector<double> needed_;
  std::vector<double> head_;
  std::vector<double> flow_;
  std::vector<LinkStatus> status_;
};

}  // namespace

PlantedNetwork valve_network(std::uint64_t seed) { return Planter(seed).plant(); }

}  // namespace loopflow::testing
