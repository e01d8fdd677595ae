#include "tests/support/paths.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

#include "platform/native_path.hpp"

namespace loopflow::testing {

namespace {

// On Windows they gain a drive letter, which they need once the working folder is on another drive.
const std::string source_folder = absolute_path(LOOPFLOW_SOURCE_DIR);
const std::string binary_folder = absolute_path(LOOPFLOW_BINARY_DIR);

}  // namespace

std::string source_path(const std::string& relative) { return source_folder + "/" + relative; }

std::string build_path(const std::string& relative) {
  if (is_windows)
    return binary_folder + (relative == "lib/libepanet2.so" ? "/bin/epanet2.dll" : "/" + relative + ".exe");
  const std::string emulated = binary_folder + "/emulated/" + relative;
  return path_exists(emulated) ? emulated : binary_folder + "/" + relative;
}

std::string read_bytes(const std::string& path) {
  const std::ifstream file(native_path(path), std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string read_file(const std::string& path) {
  std::string bytes = read_bytes(path);
  if (is_windows && bytes.find('\0') == std::string::npos) std::erase(bytes, '\r');
  return bytes;
}

std::string ScratchFolder::path(const std::string& name) const { return folder_.path() + "/" + name; }

std::string ScratchFolder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(native_path(path(name)), std::ios::binary) << bytes;
  return path(name);
}

}  // namespace loopflow::testing
