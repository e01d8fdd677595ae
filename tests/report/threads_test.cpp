#include <doctest/doctest.h>

#include "analysis/run/step_queue.hpp"
#include "engine/model/error.hpp"
#include "engine/simulation/simulation.hpp"
#include "tests/support/model_run.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/state_check.hpp"

namespace loopflow::testing {

TEST_CASE("the files do not depend on the number of threads") {
  const ScratchFolder folder;
  const std::string model = town_with("[TIMES]\nDuration 2000\n[REPORT]\nStatus Full");
  const ModelRun alone(folder, model, {.threads = 1});
  CHECK(alone.summary.threads == 1);
  for (const int threads : {2, 8}) {
    const ModelRun shared(folder, model, {.threads = threads});
    CHECK(shared.summary.threads == 2);
    CHECK((shared.results == alone.results));
    CHECK((undated(shared.report) == undated(alone.report)));
  }
}

TEST_CASE("the queue hands over every step in order, however many there are") {
  Network network = random_network(1);
  SUBCASE("with many slots") {}
  SUBCASE("with one slot, as for a very large network") { network.nodes.resize(150'000); }
  for (const Seconds count : {0, 1, 127, 128, 256, 257, 1000}) {
    Seconds consumed = 0;
    StepQueue queue(
        network, [] {}, [&](const HydraulicSnapshot& step) { consumed += step.time == consumed ? 1 : 0; }, true);
    for (Seconds time = 0; time < count; ++time) {
      queue.next().time = time;
      queue.push();
    }
    queue.finish();
    CHECK(consumed == count);
  }
}

TEST_CASE("a second thread that shares the trials of a very large network changes no digit") {
  Network network = random_network(1, {.junctions = 110'000, .extra_pipes = 40'000, .reservoirs = 200});
  network.hydraulics.accuracy = 1e-7;
  for (const Space space : {Space::loops, Space::nodes}) {
    StepQueue queue(
        network, [] {}, [](const HydraulicSnapshot&) {}, true);
    SimulationObserver observer;
    Simulation alone(network, {.space = space}, observer);
    Simulation helped(network, {.space = space, .helper = &queue}, observer);
    REQUIRE(alone.solve().solve.balanced);
    helped.solve();
    CHECK(StateCheck(network).violation(helped.state(), {}) == "");
    CHECK((helped.state().flow == alone.state().flow));
    CHECK((helped.state().head == alone.state().head));
  }
}

TEST_CASE("a failure on the second thread stops the first") {
  const Network network = random_network(1);
  StepQueue queue(
      network, [] {}, [](const HydraulicSnapshot&) { throw Error(308); }, true);
  const auto produce_for_ever = [&] {
    for (;; queue.push()) queue.next();
  };
  CHECK_THROWS_AS(produce_for_ever(), Error);
}

}  // namespace loopflow::testing
