#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "engine/solver/interface/settings.hpp"
#include "io/inp/reader.hpp"

namespace loopflow::cli {

/// `--basis`, for a command that takes none of the other options.
Argument basis_argument(std::string& name);

/// `--factor`, likewise.
Argument factor_argument(std::string& name);

/// `--encoding`, likewise.
Argument encoding_argument(ReadOptions& reading);

/// `--corrected`, `--strict`, `--rated-power` and `--encoding`, likewise.
void add_reading_options(ReadOptions& reading, std::vector<Argument>& arguments);

/// The options of every command that reads and solves a model.
class SolverOptions {
 public:
  /// Appends the options, which point into this object.
  void add_to(std::vector<Argument>& arguments);

  ReadOptions reading() const { return reading_; }
  /// Throws std::invalid_argument for a value out of range.
  SolverSettings settings() const;

 private:
  ReadOptions reading_;
  std::string method_ = "newton";
  std::string basis_ = "auto";
  int max_trials_ = 0;
  std::string relaxation_ = "1";
  std::string space_ = "auto";
  std::string factor_ = "auto";
  bool restart_pumps_ = false;
  bool no_rescue_ = false;
};

}  // namespace loopflow::cli
