#include "engine/study/fire_flow.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/units.hpp"
#include "engine/study/cases/starting_point.hpp"
#include "engine/study/fire_probe.hpp"
#include "engine/study/lanes/case_runner.hpp"

namespace loopflow {
namespace {

/// A hydrant is one case for its available flow and, in a study with needed flows, a second for the pressure at its
/// own.
struct FireStudy {
  /// Joins a hydrant's cases. One whose other half was never finished is dropped.
  void deliver(std::size_t index, const FireFlow& part) {
    if (index % parts == 0) {
      first_part = part;
      first_index = index;
    } else {
      first_part.needed_pressure = part.needed_pressure;
      first_part.outcome = std::max(first_part.outcome, part.outcome);
    }
    if (first_index + parts == index + 1) take(index / parts, first_part);
  }

  const Network& network;
  const SteadyCase& base;
  const FireFlowOptions& options;
  std::span<const Hydrant> hydrants;
  std::size_t parts;
  CaseQueue& queue;
  const std::function<void(std::size_t, const FireFlow&)>& take;
  FireFlow first_part;
  std::size_t first_index = hydrants.size() * parts;
};

class FireWorker final : public CaseWorker {
 public:
  explicit FireWorker(FireStudy& study) : study_(study) {}

  bool describe(std::size_t index, Variation& variation) override {
    const Hydrant& hydrant = hydrant_of(index);
    const Index node = hydrant.junction;
    if (seeks_flow(index)) variation.fire = {node, cap_of(hydrant)};
    if (seeks_pressure(index))
      variation.demands.push_back({node, study_.base.state.full_demand[node] + hydrant.needed.value_or(0)});
    return true;
  }

  CaseQueue::Delivery read(std::size_t index, const LaneCase& solved) override {
    FireFlow result = before_fire(index);
    if (seeks_flow(index)) result.available = solved.fire.result();
    if (seeks_pressure(index)) result.needed_pressure = solved.lane.pressure(hydrant_of(index).junction);
    return delivery(index, result);
  }

  CaseQueue::Delivery solve_alone(std::size_t index) override {
    const Hydrant& hydrant = hydrant_of(index);
    FireFlow result = before_fire(index);
    FireProbe probe(study_.network, study_.base, study_.options.limits, hydrant.junction);
    FireProbe::Reading reading;
    if (seeks_flow(index)) result.available = reading = probe.available(cap_of(hydrant), study_.queue);
    if (seeks_pressure(index))
      result.needed_pressure = (reading = probe.at(hydrant.needed.value_or(0))).hydrant_pressure;
    // That a needed flow would have to be forced is the answer, and no fault.
    if (seeks_pressure(index) && reading.outcome == Outcome::forced) {
      result.needed_pressure = NAN;
    } else {
      result.outcome = std::max(result.outcome, reading.outcome);
    }
    return delivery(index, result);
  }

  CaseQueue::Delivery failure(std::size_t index) override {
    return delivery(index, {Outcome::failed, NAN, {.flow = NAN, .hydrant_pressure = NAN}, NAN});
  }

 private:
  const Hydrant& hydrant_of(std::size_t index) const { return study_.hydrants[index / study_.parts]; }
  double cap_of(const Hydrant& hydrant) const { return std::max(study_.options.cap, hydrant.needed.value_or(0)); }

  double static_pressure(std::size_t index) const {
    const Index node = hydrant_of(index).junction;
    return study_.base.reach.reaches(node) ? study_.base.state.head[node] - study_.network.nodes[node].elevation : NAN;
  }
  bool seeks_flow(std::size_t index) const {
    return index % study_.parts == 0 &&
           margin_above(study_.options.limits.hydrant_pressure, static_pressure(index)) > 0;
  }
  bool seeks_pressure(std::size_t index) const {
    return index % study_.parts == 1 && hydrant_of(index).needed && !std::isnan(static_pressure(index));
  }

  /// The result of a hydrant that has nothing to give.
  FireFlow before_fire(std::size_t index) const {
    const double pressure = static_pressure(index);
    const FireLimit limit = std::isnan(pressure) ? FireLimit::cut_off : FireLimit::hydrant_pressure;
    return {best_after(study_.base.outcome), pressure, {0, limit, hydrant_of(index).junction, pressure}, NAN};
  }

  CaseQueue::Delivery delivery(std::size_t index, const FireFlow& result) const {
    return [study = &study_, index, result] { study->deliver(index, result); };
  }

  FireStudy& study_;
};

}  // namespace

FireFlowOptions::FireFlowOptions(const Network& network)
    : limits{usual_least_pressure(network), usual_least_pressure(network)}, cap(10'000 / flow_factor(FlowUnit::gpm)) {}

StudyReport study_fire_flow(const Network& model, const StudyOptions& study, const FireFlowOptions& options,
                            std::span<const Hydrant> hydrants,
                            const std::function<void(std::size_t, const FireFlow&)>& take) {
  constexpr double head_tolerance = 1e-4;  // ft, besides a share of the fall at the hydrant
  const std::size_t parts =
      std::ranges::any_of(hydrants, [](const Hydrant& one) { return one.needed.has_value(); }) ? 2 : 1;
  StudyOptions counted = study;
  if (study.progress)
    counted.progress = [&](std::size_t done, std::size_t total) { return study.progress(done / parts, total / parts); };
  CaseQueue queue(hydrants.size() * parts, counted);

  Network network = network_at(model, study.time, false, queue);
  run_accurately_until(0, network);
  network.hydraulics.demand_model = DemandModel::demand_driven;
  const SteadyCase base(network, study.time);
  StudyReport report = report_of(network, base);
  base.drop_cut_off_demands(network);
  FireStudy shared{network, base, options, hydrants, parts, queue, take};
  const LaneBase lanes{network, base, {.head_tolerance = head_tolerance, .fire = options.limits}, study.uses_lanes};
  solve_cases(
      queue, &lanes, [&] { return std::make_unique<FireWorker>(shared); }, report);
  return report;
}

}  // namespace loopflow
