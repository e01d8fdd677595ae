#pragma once

// A small model, and a folder in which variants of it are run.

#include <memory>
#include <string>

#include "analysis/compare/matchup.hpp"
#include "tests/support/model_run.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/program.hpp"

namespace loopflow::testing {

/// 8 nodes and 8 links over 12 hours, with a pump, a tank, a PRV, a timed control, water age and full tables.
std::string village();

/// `text` with its one `from` replaced.
std::string edited(std::string text, const std::string& from, const std::string& to);

/// What a call throws, or nothing.
template <class Call>
std::string refusal_of(const Call& call) {
  try {
    call();
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return {};
}

class RunFolder : public ScratchFolder {
 public:
  /// Writes NAME.inp, and runs it to NAME.rpt and NAME.out.
  void run(const std::string& name, const std::string& model) const;
  std::string read(const std::string& name) const { return read_file(path(name)); }
  /// Two files of results here, with or without their model.
  std::unique_ptr<Matchup> match(const std::string& first, const std::string& second,
                                 const std::string& model = {}) const;
  /// Runs the program here. The shell splits the arguments, and knows the program as $LOOPFLOW.
  Reply loopflow(const std::string& arguments) const;
};

}  // namespace loopflow::testing
