#include "tests/support/paths.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace loopflow::testing {

std::string source_path(const std::string& relative) { return LOOPFLOW_SOURCE_DIR "/" + relative; }

std::string build_path(const std::string& relative) { return LOOPFLOW_BINARY_DIR "/" + relative; }

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string ScratchFolder::path(const std::string& name) const { return folder_.path() + "/" + name; }

std::string ScratchFolder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

}  // namespace loopflow::testing
