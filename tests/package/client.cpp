// Prints the head at a model's first node at the end of its run.

#include <cstdio>

#include "engine/model/units.hpp"
#include "engine/model/validate.hpp"
#include "engine/simulation/simulation.hpp"
#include "io/inp/reader.hpp"

int main(int count, char** arguments) {
  if (count != 2) return 1;
  const loopflow::ReadResult model = loopflow::read_inp(arguments[1]);
  if (!model.ok() || loopflow::validate(model.network).code != 0) return 1;
  loopflow::SimulationObserver observer;
  loopflow::Simulation simulation(model.network, {}, observer);
  do simulation.solve();
  while (simulation.advance() > 0);
  std::printf("%.2f\n", simulation.state().head[0] * loopflow::Units(model.network).length);
  return 0;
}
