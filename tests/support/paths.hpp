#pragma once

#include <string>

#include "platform/file_system.hpp"

namespace loopflow::testing {

#ifdef _WIN32
constexpr bool is_windows = true;
#else
constexpr bool is_windows = false;
#endif

/// A path in the source tree, such as "networks/town.inp".
std::string source_path(const std::string& relative);

/// A path in the build tree, such as "bin/loopflow", or what stands for it on this system.
std::string build_path(const std::string& relative);

std::string read_bytes(const std::string& path);
/// The same, but that a text's lines end in LF on every system.
std::string read_file(const std::string& path);

/// A fresh folder that is removed, with its contents, at the end of the scope.
class ScratchFolder {
 public:
  std::string path(const std::string& name = "") const;
  /// Writes a file in the folder and returns its path.
  std::string write(const std::string& name, const std::string& bytes) const;

 private:
  TemporaryFolder folder_;
};

}  // namespace loopflow::testing
