#pragma once

// A tank's lag is the difference between its volumes in two runs, as seconds of its largest flow so far. Rounding moves
// the end of a step by a second, and so gives a lag of that order, which later steps may widen by degrees. Another
// control or level gives a long lag at once, or switches a link while no tank is near a level at which it should.

#include <array>
#include <vector>

#include "analysis/compare/aligned_results.hpp"
#include "engine/model/units.hpp"

namespace loopflow {

class TankLags {
 public:
  /// In seconds: the lag that may appear from nothing.
  static constexpr double sudden_lag = 10;

  struct Lag {
    Index node = no_index;
    /// In ft3 and ft3/s.
    std::array<double, 2> volumes{};
    double peak_flow = 0;
    double seconds = 0;
  };

  /// Follows the runs up to `time`, which stays loaded. The model must outlive this.
  TankLags(const Network& model, std::array<AlignedResults, 2>& runs, Seconds time, double flow_tolerance);

  bool are_of_rounding() const;
  const Lag& longest() const { return longest_; }
  /// A tank that is within seconds of a level at which the link switches, or `no_index`.
  Index tank_switching(Index link) const;

 private:
  void measure(Lag& lag, const std::array<AlignedResults, 2>& runs) const;
  bool is_at(const Lag& lag, double head) const;
  std::vector<double> switching_heads(Index link, Index tank) const;

  const Network* model_;
  Units units_;
  std::vector<Lag> lags_;
  Lag longest_;
  /// The longest lag of the earlier periods.
  double earlier_ = 0;
  /// The water (ft3) that flows within the model's accuracy can misplace from the last period to this one.
  double misplaced_ = 0;
};

}  // namespace loopflow
