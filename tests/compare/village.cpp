#include "tests/compare/village.hpp"

#include <stdexcept>

#include "platform/process.hpp"

namespace loopflow::testing {

std::string village() {
  return R"([TITLE]
A village
[JUNCTIONS]
Outlet 10 0
Green 20 4 Day
Chapel 25 3 Day
Forge 22 2 Day
Weir 5 0
Mill 2 1.5
[RESERVOIRS]
Spring 12
[TANKS]
Tower 60 4 0 10 12 0
[PIPES]
Main Outlet Green 600 150 120
North Green Chapel 400 100 110
South Green Forge 500 100 100
Cross Chapel Forge 300 80 100
Riser Chapel Tower 200 150 130
Lane Weir Mill 350 80 120
[PUMPS]
Lift Spring Outlet HEAD Duty
[VALVES]
Reducer Forge Weir 80 PRV 20
[CURVES]
Duty 15 60
[PATTERNS]
Day 0.6 0.8 1.2 1.5 1.1 0.8
[CONTROLS]
LINK Lift CLOSED AT TIME 8
[TIMES]
Duration 12:00
Pattern Timestep 2:00
[REPORT]
Status Yes
Page 0
Nodes All
Links All
[OPTIONS]
Units LPS
Quality Age
Accuracy 0.00001
[COORDINATES]
Spring 0 0
Outlet 100 0
Green 600 100
Chapel 900 400
Forge 1000 0
Tower 900 600
Weir 1100 -100
Mill 1400 -200
[VERTICES]
South 800 -50
[END]
)";
}

std::string edited(std::string text, const std::string& from, const std::string& to) {
  const std::size_t at = text.find(from);
  if (at == std::string::npos || at != text.rfind(from)) throw std::logic_error("not exactly once: " + from);
  return text.replace(at, from.size(), to);
}

void RunFolder::run(const std::string& name, const std::string& model) const {
  const RunOptions options{write(name + ".inp", model), path(name + ".rpt"), path(name + ".out")};
  if (!run_model(options).ok()) throw std::logic_error("the run failed:\n" + read_file(options.report));
}

std::unique_ptr<Matchup> RunFolder::match(const std::string& first, const std::string& second,
                                          const std::string& model) const {
  return std::make_unique<Matchup>(path(first), path(second), model.empty() ? model : path(model), ReadOptions{});
}

Reply RunFolder::loopflow(const std::string& arguments) const { return run_loopflow(*this, arguments); }

}  // namespace loopflow::testing
