#pragma once

// Sends each case of a study the cheapest way that can solve it: the lanes with as few outlets as will do, or the
// ordinary solver. Which way that is depends on the case alone.

#include <memory>

#include "engine/study/cases/case_queue.hpp"
#include "engine/study/lanes/lane_case.hpp"

namespace loopflow {

/// A study's own part in solving its cases. Each thread has one.
class CaseWorker {
 public:
  virtual ~CaseWorker() = default;

  /// Fills in an empty variation. Returns false if the case is not one for the lanes.
  virtual bool describe(std::size_t /*index*/, Variation& /*variation*/) { return false; }
  virtual CaseQueue::Delivery read(std::size_t /*index*/, const LaneCase& /*solved*/) { return {}; }
  /// May throw an Error.
  virtual CaseQueue::Delivery solve_alone(std::size_t index) = 0;
  virtual CaseQueue::Delivery failure(std::size_t index) = 0;
};

/// What the lanes start from.
struct LaneBase {
  const Network& network;
  const SteadyCase& steady;
  LaneAims aims;
  bool is_wanted = true;
};

/// Works through the queue, and counts in the report. Whole runs have no `base`.
void solve_cases(CaseQueue& queue, const LaneBase* base,
                 const std::function<std::unique_ptr<CaseWorker>()>& make_worker, StudyReport& report);

/// What a steady study reports of its base case. Throws error 110 if that has no solution at all.
StudyReport report_of(const Network& network, const SteadyCase& base);

}  // namespace loopflow
