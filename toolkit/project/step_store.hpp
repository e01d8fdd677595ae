#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/binary/hydraulics_file.hpp"

namespace loopflow::toolkit {

/// The hydraulic steps of one run, kept for water quality and reporting: in memory while they are few, beyond that in a
/// file without a name.
class StepStore {
 public:
  explicit StepStore(const Network& network) : network_(&network) {}

  /// Whether it holds a run up to its last step.
  bool is_complete() const { return complete_; }
  void clear();
  /// A step of duration 0 is the last.
  void append(const HydraulicSnapshot& step);

  /// Takes the steps of a hydraulics file in place of its own.
  void load(const std::string& path);
  void save(const std::string& path) const;

  void rewind();
  /// Fills a snapshot made for the network with the next step.
  void read(HydraulicSnapshot& step);

 private:
  void write_memory_to(HydraulicsWriter& writer) const;

  const Network* network_;
  bool complete_ = false;
  /// Only the first `count_` are in use; the others keep their storage for the next run.
  std::vector<HydraulicSnapshot> memory_;
  std::size_t count_ = 0;
  std::size_t next_ = 0;
  std::optional<File> file_;
  std::optional<HydraulicsWriter> writer_;
  std::optional<HydraulicsReader> first_step_;  ///< made at once, while the network still matches the file's header
  std::optional<HydraulicsReader> reader_;
};

}  // namespace loopflow::toolkit
