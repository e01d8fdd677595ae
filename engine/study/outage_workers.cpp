#include "engine/study/outage_workers.hpp"

#include <algorithm>
#include <cmath>

#include "engine/simulation/demands.hpp"
#include "engine/study/cases/edited_network.hpp"

namespace loopflow {
namespace {

class OutageWorker : public CaseWorker {
 public:
  explicit OutageWorker(const OutageCases& cases) : cases_(cases) {}

  CaseQueue::Delivery failure(std::size_t index) override { return delivery(index, {Outcome::failed, NAN, NAN}); }

 protected:
  const Outage& outage_of(std::size_t index) { return cases_.outage_of(index, outage_); }

  /// The network with the outage. A junction that is drained keeps its demand, which goes unmet, but brings no water.
  const Network& edited(std::size_t index) {
    if (!edited_) edited_.emplace(cases_.network);
    edited_->undo();
    const Outage& outage = outage_of(index);
    for (const Index link : outage.links) edited_->shut(link);
    for (const Index node : outage.nodes) {
      std::vector<Demand>& demands = edited_->node(node).demands;
      if (junction_demand(cases_.network, node, cases_.time) < 0) demands.clear();
    }
    return edited_->get();
  }

  bool is_short(double pressure) const {
    // Ft. A valve may hold a junction at exactly the required pressure.
    constexpr double play = 1e-3;
    return pressure < cases_.network.hydraulics.required_pressure - play;
  }

  CaseQueue::Delivery delivery(std::size_t index, const OutageLoss& loss) const {
    return [cases = &cases_, index, loss] { cases->take(index, loss); };
  }

  const OutageCases& cases_;

 private:
  Outage outage_;
  std::optional<EditedNetwork> edited_;
};

class SteadyOutageWorker final : public OutageWorker {
 public:
  SteadyOutageWorker(const OutageCases& cases, const SteadyCase& base)
      : OutageWorker(cases), base_(base), base_shortfall_(base.state.head.size()), total_demand_(base.cut_off_demand) {
    for_each_consumer(cases.network, base.state, [&](const Consumer& consumer) {
      base_shortfall_[consumer.node] = consumer.shortfall;
      total_shortfall_ += consumer.shortfall;
      total_demand_ += base.state.full_demand[consumer.node];
    });
  }

  bool describe(std::size_t index, Variation& variation) override {
    const Outage& outage = outage_of(index);
    variation.shut = outage.links;
    base_.reach.cut_off_by(outage.links, outage.nodes, scratch_, variation.cut_off);
    return true;
  }

  CaseQueue::Delivery read(std::size_t index, const LaneCase& solved) override {
    OutageLoss loss{.lowest = solved.lowest_pressure()};
    solved.lane.for_each_outlet_consumer([&](const Consumer& consumer) { count(consumer, loss); });
    return conclude(index, solved.variation.cut_off, loss);
  }

  CaseQueue::Delivery solve_alone(std::size_t index) override {
    const Network& network = edited(index);
    const SteadyCase solved(network, cases_.time);
    if (solved.outcome == Outcome::failed) return failure(index);
    OutageLoss loss{.outcome = solved.outcome};
    for_each_consumer(network, solved.state, [&](const Consumer& consumer) { count(consumer, loss); });
    std::vector<Index> cut_off = solved.reach.unreached();
    std::erase_if(cut_off, [&](Index node) { return !base_.reach.reaches(node); });
    return conclude(index, cut_off, loss);
  }

 private:
  void count(const Consumer& consumer, OutageLoss& loss) const {
    loss.unmet_demand += consumer.shortfall;
    loss.lowest.lower_to(consumer);
    if (!is_short(consumer.pressure)) return;
    if (!is_short(base_.state.head[consumer.node] - cases_.network.nodes[consumer.node].elevation))
      ++loss.short_of_pressure;
  }

  /// So far the loss has the shortfall of the consumers that are supplied.
  CaseQueue::Delivery conclude(std::size_t index, const std::vector<Index>& cut_off, OutageLoss loss) const {
    constexpr double least_change = 1e-5;  // ft3/s
    constexpr double rounding = 2e-6;
    double lost_with_supply = 0;
    loss.unmet_demand -= total_shortfall_;
    for (const Index node : cut_off) {
      lost_with_supply += std::max(base_.state.full_demand[node], 0.0) - base_shortfall_[node];
      loss.unmet_demand += base_shortfall_[node];
    }
    if (std::abs(loss.unmet_demand) < least_change + rounding * total_shortfall_) loss.unmet_demand = 0;
    loss.unmet_demand += lost_with_supply;
    loss.unmet_share = total_demand_ > 0 ? loss.unmet_demand / total_demand_ : 0;
    loss.cut_off = static_cast<Index>(cut_off.size());
    loss.lowest_at = cases_.time;
    return delivery(index, loss);
  }

  const SteadyCase& base_;
  std::vector<double> base_shortfall_;
  double total_shortfall_ = 0;
  double total_demand_;
  Reach::Scratch scratch_;
};

class LastingOutageWorker final : public OutageWorker {
 public:
  LastingOutageWorker(const OutageCases& cases, const RunService& base) : OutageWorker(cases), base_(base) {}

  CaseQueue::Delivery solve_alone(std::size_t index) override {
    // Of all the demand: what the accuracy of two runs leaves open.
    constexpr double least_share = 1e-8;
    const RunService run = run_from(edited(index), outage_settings, cases_.time, cases_.queue);
    if (run.outcome == Outcome::failed) return failure(index);
    OutageLoss loss{
        .outcome = std::max(run.outcome, best_after(base_.outcome)), .lowest = run.lowest, .lowest_at = run.lowest_at};
    if (std::abs(run.unmet_demand - base_.unmet_demand) > least_share * base_.demand) {
      loss.unmet_demand = run.unmet_demand - base_.unmet_demand;
      loss.unmet_share = loss.unmet_demand / base_.demand;
    }
    for (Index node = 0; node < cases_.network.junction_count; ++node) {
      if (run.was_cut_off[node] != 0) {
        if (base_.was_cut_off[node] == 0) ++loss.cut_off;
      } else if (is_short(run.lowest_pressures[node]) && !is_short(base_.lowest_pressures[node])) {
        ++loss.short_of_pressure;
      }
    }
    return delivery(index, loss);
  }

 private:
  const RunService& base_;
};

}  // namespace

std::unique_ptr<CaseWorker> steady_outage_worker(const OutageCases& cases, const SteadyCase& base) {
  return std::make_unique<SteadyOutageWorker>(cases, base);
}

std::unique_ptr<CaseWorker> lasting_outage_worker(const OutageCases& cases, const RunService& base) {
  return std::make_unique<LastingOutageWorker>(cases, base);
}

}  // namespace loopflow
