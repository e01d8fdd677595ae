#include "engine/study/criticality.hpp"

#include <utility>

#include "engine/model/error_codes.hpp"
#include "engine/study/cases/starting_point.hpp"
#include "engine/study/outage_workers.hpp"

namespace loopflow {
namespace {

/// The links of one segment are one case.
class OutageList {
 public:
  using Take = std::function<void(std::size_t, const OutageLoss&)>;

  OutageList(const Network& network, std::span<const Index> links, const Segments* segments, const Take& take)
      : links_(links), segments_(segments), take_(take) {
    if (segments == nullptr) return;
    std::vector<char> is_listed(network.links.size());
    for (const Index link : links) {
      if (std::exchange(is_listed[segments->of_link(link)], 1) == 0)
        segment_of_case_.push_back(segments->of_link(link));
    }
    losses_.resize(network.links.size());
  }

  std::size_t size() const { return segments_ != nullptr ? segment_of_case_.size() : links_.size(); }

  const Outage& outage(std::size_t index, Outage& single) const {
    if (segments_ != nullptr) return segments_->outage(segment_of_case_[index]);
    single.links.assign(1, links_[index]);
    return single;
  }

  void deliver(std::size_t index, const OutageLoss& loss) {
    if (segments_ == nullptr) return take_(index, loss);
    losses_[segment_of_case_[index]] = loss;
    while (next_ < links_.size() && pass_on(next_)) ++next_;
  }

  /// After a stop: the links whose segments were finished, but which were waiting for others.
  void flush() {
    for (; segments_ != nullptr && next_ < links_.size(); ++next_) pass_on(next_);
  }

 private:
  bool pass_on(std::size_t position) const {
    const std::optional<OutageLoss>& loss = losses_[segments_->of_link(links_[position])];
    if (loss) take_(position, *loss);
    return loss.has_value();
  }

  std::span<const Index> links_;
  const Segments* segments_;
  const Take& take_;
  std::vector<Index> segment_of_case_;
  std::vector<std::optional<OutageLoss>> losses_;
  std::size_t next_ = 0;
};

StudyReport study_steady_outages(Network& network, const OutageCases& cases, bool uses_lanes) {
  constexpr double head_tolerance = 2e-3;  // ft
  run_accurately_until(0, network);
  const SteadyCase base(network, cases.time);
  StudyReport report = report_of(network, base);
  // An outage befalls the network as its controls on pressures have left it.
  start_from(base.state, network);
  const LaneBase lanes{network, base, {.head_tolerance = head_tolerance}, uses_lanes};
  solve_cases(
      cases.queue, &lanes, [&] { return steady_outage_worker(cases, base); }, report);
  return report;
}

StudyReport study_lasting_outages(Network& network, const OutageCases& cases, Seconds duration) {
  run_accurately_until(cases.time + duration, network);
  const RunService base = run_from(network, outage_settings, cases.time, cases.queue);
  if (base.outcome == Outcome::failed) throw Error(errc::cannot_solve, "the network as it is has no solution");
  StudyReport report{.base = base.outcome, .cut_off = base.cut_off_count(), .unmet_demand = base.unmet_demand};
  solve_cases(
      cases.queue, nullptr, [&] { return lasting_outage_worker(cases, base); }, report);
  return report;
}

}  // namespace

HydraulicOptions outage_hydraulics(const Network& model, const CriticalityOptions& options) {
  HydraulicOptions hydraulics = model.hydraulics;
  if (std::exchange(hydraulics.demand_model, DemandModel::pressure_driven) != DemandModel::pressure_driven) {
    hydraulics.minimum_pressure = 0;
    hydraulics.required_pressure = usual_least_pressure(model);
    hydraulics.pressure_exponent = HydraulicOptions().pressure_exponent;
  }
  hydraulics.required_pressure = options.required_pressure.value_or(hydraulics.required_pressure);
  if (!(hydraulics.required_pressure > hydraulics.minimum_pressure)) {
    throw Error(errc::bad_pressure_limits, "the required pressure must lie above the minimum one");
  }
  return hydraulics;
}

StudyReport study_criticality(const Network& model, const StudyOptions& study, const CriticalityOptions& options,
                              std::span<const Index> links,
                              const std::function<void(std::size_t, const OutageLoss&)>& take) {
  OutageList list(model, links, options.segments, take);
  CaseQueue queue(list.size(), study);
  Network network = network_at(model, study.time, false, queue);
  network.hydraulics = outage_hydraulics(model, options);
  const OutageCases cases{
      network, study.time, queue,
      [&](std::size_t index, Outage& single) -> const Outage& { return list.outage(index, single); },
      [&](std::size_t index, const OutageLoss& loss) { list.deliver(index, loss); }};
  try {
    return options.duration > 0 ? study_lasting_outages(network, cases, options.duration)
                                : study_steady_outages(network, cases, study.uses_lanes);
  } catch (const Error& error) {
    if (error.code() == errc::stopped) list.flush();
    throw;
  }
}

}  // namespace loopflow
