#pragma once

// The user's own EPANET, as a program or as a library, run in a process of its own.

#include <optional>
#include <string>

#include "analysis/peer/workspace.hpp"
#include "platform/process.hpp"

namespace loopflow {

/// What only the library tells.
struct PeerDetails {
  /// 0 trials from a library older than 2.1, which does not count them.
  std::int64_t steps = 0;
  std::int64_t trials = 0;
  // Seconds. The library writes its binary file while it routes quality.
  double read = 0;
  double hydraulics = 0;
  double quality = 0;
  double report = 0;

  double total() const { return read + hydraulics + quality + report; }
};

struct PeerRun {
  ProcessCost cost;
  std::optional<PeerDetails> details;
};

/// A program that uses a Peer must serve it.
extern const ChildTask peer_library_task;

class Peer {
 public:
  /// The files that a run leaves in its workspace.
  static constexpr const char* report_name = "epanet.rpt";
  static constexpr const char* results_name = "epanet.out";

  /// Nothing if the path leads to neither a program nor a shared library. A bare name that is no file here is looked
  /// for where the system looks for programs or libraries.
  static std::optional<Peer> at(const std::string& path);

  /// Runs the workspace's model as runepanet does. With `log_status`, a library keeps a plain status log whatever the
  /// model asks for. Throws, with EPANET's own message, if the run fails.
  PeerRun run(const Workspace& workspace, bool log_status = false) const;

 private:
  Peer(std::string path, bool is_library) : path_(std::move(path)), is_library_(is_library) {}

  std::string path_;
  bool is_library_;
};

}  // namespace loopflow
