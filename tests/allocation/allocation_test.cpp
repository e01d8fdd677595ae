// A program of its own, since it replaces the global operator new.

#include <doctest/doctest.h>

#include <cstdlib>
#include <new>

#include "engine/simulation/simulation.hpp"
#include "tests/support/valve_network.hpp"

namespace {
long allocations = 0;
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size + 1);
}
void* operator new(std::size_t size) {
  if (void* block = operator new(size, std::nothrow)) return block;
  throw std::bad_alloc();
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }

namespace loopflow::testing {

TEST_CASE("a trial allocates nothing, whatever switches") {
  struct Counter : SimulationObserver {
    void on_trial(const TrialEvent& trial) override {
      if (trial.trial > 1) within_trials += allocations - at_last_trial;
      at_last_trial = allocations;
    }
    void on_switch(const SwitchEvent& /*change*/) override { ++switches; }

    long at_last_trial = 0;
    long within_trials = 0;
    int switches = 0;
  } counter;
  for (int seed = 0; seed < 40; ++seed) {
    const Network network = valve_network(seed).network;
    Simulation(network, {.space = seed % 4 == 0 ? Space::nodes : Space::loops, .rescue = false}, counter).solve();
  }
  CHECK(allocations > 0);
  CHECK(counter.switches > 100);
  CHECK(counter.within_trials == 0);
}

}  // namespace loopflow::testing
