#pragma once

#include <set>
#include <string>

#include "tests/support/model_run.hpp"

namespace loopflow::testing {

/// A working folder that holds town.inp, and a shell in it that finds the built `loopflow`.
class Session {
 public:
  Session();

  /// Returns the script's exit status, and keeps what it printed.
  int shell(const std::string& script);

  std::string file(const std::string& name) const { return read_file(folder.path(name)); }
  /// The names in the folder, hidden ones too.
  std::set<std::string> listing() const;

  ScratchFolder folder;
  std::string out;
  std::string err;

 private:
  ScratchFolder streams_;
};

}  // namespace loopflow::testing
