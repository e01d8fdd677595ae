#include "tests/support/program.hpp"

#include <algorithm>
#include <cstdlib>

#include "platform/native_path.hpp"
#include "platform/process.hpp"

namespace loopflow::testing {

void set_variable(const std::string& name, const std::string& value) {
#ifdef _WIN32
  _wputenv_s(native_path(name).c_str(), native_path(value).c_str());
#else
  setenv(name.c_str(), value.c_str(), 1);
#endif
}

Reply run_loopflow(const ScratchFolder& folder, const std::string& arguments) {
  const ScratchFolder streams;
  std::string line = "'" + build_path("bin/loopflow") + "' " + arguments + " >'" + streams.path("output") + "' 2>'" +
                     streams.path("errors") + "'";
  std::vector<std::string> command{"sh", "-c", line};
  if (is_windows) {
    // A batch file is read in the console's code page, but a variable expands to any text.
    std::replace(line.begin(), line.end(), '\'', '"');
    set_variable("LOOPFLOW_LINE", line);
    command = {"cmd", "/c", streams.write("line.bat", "@%LOOPFLOW_LINE%\r\n@exit %ERRORLEVEL%\r\n")};
  }
  const int status = run_program(command, folder.path()).exit_status;
  return {status, read_file(streams.path("output")), read_file(streams.path("errors"))};
}

}  // namespace loopflow::testing
