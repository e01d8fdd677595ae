#pragma once

// EPANET's hydraulics file: every solved step, for a later quality run.

#include <string>

#include "engine/quality/snapshot.hpp"
#include "platform/file.hpp"

namespace loopflow {

class HydraulicsWriter {
 public:
  /// Writes the header. `file` must be empty and outlive the writer.
  HydraulicsWriter(File& file, const Network& network);

  /// A step of duration 0 completes the file. Earlier ones may wait in a buffer until then, or until `flush`.
  void write(const HydraulicSnapshot& step);
  void flush();

 private:
  File* file_;
  std::string pending_;
  std::vector<float> statuses_;
};

class HydraulicsReader {
 public:
  /// Starts at the first step. Throws error 306 if the file is not one for this network. It must outlive the reader.
  HydraulicsReader(const File& file, const Network& network);

  /// Fills a snapshot made for the network with the next step. Throws error 307 if there is none, or it is damaged.
  void read(HydraulicSnapshot& step);

 private:
  const File* file_;
  std::uint64_t offset_ = 0;
  Seconds next_time_ = 0;
  std::vector<float> record_;
};

}  // namespace loopflow
