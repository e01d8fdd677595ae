#pragma once

#include <optional>
#include <string>

#include "engine/quality/totals.hpp"
#include "engine/simulation/energy.hpp"
#include "io/binary/period.hpp"
#include "io/binary/statistic.hpp"
#include "platform/file.hpp"

namespace loopflow {

/// An energy table of zeros, for a run that solved no hydraulics.
EnergyUse idle_pumps(const Network& network);

/// EPANET's binary output file (.out), written period by period. Once finished, it gives its periods back for the
/// report's tables. If the model asks for a statistic, the file holds that as its only period.
class ResultsFile : public PeriodConsumer {
 public:
  /// Writes the prolog. `file` must be empty, allow random access, and outlive this; the network is not kept.
  ResultsFile(File& file, const Network& network, const std::string& input_path, bool with_quality = true);

  void on_period(const Period& period) override;
  /// `energy` may be empty, if the hydraulics came from a file. `warning` is the code of the run's last one, or 0.
  void finish(const EnergyUse& energy, const ReactionTotals& reactions, int warning);

  Index node_count() const { return node_count_; }
  Index link_count() const { return link_count_; }
  int period_count() const { return period_count_; }
  /// Fills a period of this file's node and link counts.
  void read_period(int index, Period& period) const;
  /// As given to `finish`, with a row for every pump.
  const EnergyUse& energy() const { return energy_; }

 private:
  void append_elements(const Network& network);
  void append(const Period& period);
  void reserve_for(std::size_t period_bytes);
  void flush();
  std::uint64_t size() const { return written_ + pending_.size(); }

  File* file_;
  Index node_count_;
  Index link_count_;
  Times times_;
  double demand_charge_;
  EnergyUse energy_;
  std::optional<PeriodStatistic> statistic_;
  std::uint64_t energy_offset_ = 0;
  std::uint64_t periods_offset_ = 0;
  std::uint64_t written_ = 0;
  std::uint64_t reserved_ = 0;
  int period_count_ = 0;
  std::string pending_;
};

}  // namespace loopflow
