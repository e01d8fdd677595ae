#pragma once

// The results of one run, by any engine, as read back from a binary file or a report.

#include <array>
#include <bit>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/simulation/energy.hpp"
#include "io/binary/period.hpp"
#include "io/results/run_log.hpp"

namespace loopflow {

/// Stands for a value that a file leaves out. It is a NaN that no computation yields, since a NaN in results is itself
/// something to report.
constexpr std::uint32_t unlisted_bits = 0x7FD1'57EDU;
inline float unlisted() { return std::bit_cast<float>(unlisted_bits); }
inline bool is_listed(float value) { return std::bit_cast<std::uint32_t>(value) != unlisted_bits; }

/// A report names only the units of the columns that it has.
struct StatedUnits {
  std::optional<FlowUnit> flow;
  std::optional<PressureUnit> pressure;
  std::optional<bool> metric;
};

struct ResultContents {
  /// The file's name, for messages.
  std::string name;
  /// From a binary file: every element with its type, ends and dimensions, and the kinds of quality and statistic. From
  /// a report: the IDs that its tables list, and the statistic.
  Network network;
  bool is_binary = false;
  StatedUnits units;
  /// In increasing order. A statistic is one period, at time 0.
  std::vector<Seconds> times;
  /// How many decimals each field is printed with, if it is.
  std::array<std::optional<int>, field_count> decimals;
  /// The size of the model, if the file tells it.
  std::optional<Index> node_count;
  std::optional<Index> link_count;
  std::vector<PumpEnergy> energy;
  RunLog log;
};

class ResultSet {
 public:
  virtual ~ResultSet() = default;

  /// Fills a period that is sized for `contents().network`.
  virtual void read(std::size_t index, Period& period) const = 0;

  const ResultContents& contents() const { return contents_; }
  void set_encoding(const TextEncoding& encoding) { contents_.network.encoding = encoding; }

 protected:
  ResultContents contents_;
};

/// Whether a file's content or extension says that it holds results, not a model.
bool is_results_file(const std::string& path);

/// Opens a binary file or a report. Throws, calling the file `name`, if it is neither, or is damaged or incomplete.
/// Without an encoding, that of its IDs is guessed.
std::unique_ptr<ResultSet> open_results(const std::string& path, const std::string& name,
                                        const std::optional<TextEncoding>& encoding = {});

}  // namespace loopflow
