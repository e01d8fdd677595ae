#include "tests/cli/session.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>

namespace loopflow::testing {

Session::Session() { folder.write("town.inp", town_with("")); }

int Session::shell(const std::string& script) {
  const std::string command = "cd '" + folder.path() + "' && PATH='" + build_path("bin") + "':$PATH && (" + script +
                              ") >'" + streams_.path("out") + "' 2>'" + streams_.path("err") + "'";
  const int status = std::system(command.c_str());
  out = read_file(streams_.path("out"));
  err = read_file(streams_.path("err"));
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

std::set<std::string> Session::listing() const {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder.path())) names.insert(entry.path().filename());
  return names;
}

}  // namespace loopflow::testing
