#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "engine/solver/settings.hpp"
#include "io/inp/reader.hpp"

namespace loopflow::cli {

/// The options of every command that reads and solves a model.
class SolverOptions {
 public:
  /// Appends the options, which point into this object.
  void add_to(std::vector<Argument>& arguments);

  ReadOptions reading() const { return reading_; }
  SolverSettings settings() const;

 private:
  ReadOptions reading_;
  std::string space_ = "auto";
  bool no_rescue_ = false;
};

}  // namespace loopflow::cli
