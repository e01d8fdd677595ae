#pragma once

#include <span>
#include <vector>

#include "engine/model/findings.hpp"
#include "engine/quality/kinetics.hpp"

namespace loopflow {

/// Notices, from the nodes' qualities, where a check valve's volume or a fractional reaction order moves the result.
class QualityWatch {
 public:
  /// All arguments must outlive it.
  QualityWatch(const Network& network, const Kinetics& kinetics, FindingLog& findings);

  void before_step(Seconds time, std::span<const double> qualities);
  void after_step(Seconds start, Seconds duration, std::span<const float> flows, std::span<const double> qualities);

 private:
  struct CheckValve {
    Index link;
    /// The quality that it holds, or would if it had a volume.
    double held = 0;
  };

  const Network* network_;
  const Kinetics* kinetics_;
  FindingLog* findings_;
  /// Those without a finding so far.
  std::vector<CheckValve> check_valves_;
  bool started_ = false;
};

}  // namespace loopflow
