#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <utility>

#include "engine/convergence/order.hpp"
#include "engine/model/error.hpp"
#include "io/convergence/certificate_output.hpp"
#include "io/report/failure_text.hpp"
#include "tests/paper/support.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"
#include "tests/support/state_check.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

double total_magnitude(const std::vector<double>& values) {
  double total = 0;
  for (const double value : values) total += std::abs(value);
  return total;
}

/// The total error of the flows, as the model's ACCURACY measures it.
double relative_error(std::vector<double> flow, const std::vector<double>& exact) {
  for (std::size_t link = 0; link < flow.size(); ++link) flow[link] -= exact[link];
  return total_magnitude(flow) / total_magnitude(exact);
}

/// A source that feeds a ring through `feed`, which gets junctions 0 and 1 to join, and a tank on the ring.
Network ring_fed_through(const std::function<void(NetworkBuilder&)>& feed, double source_head) {
  NetworkBuilder builder;
  builder.network.times.duration = 6 * seconds_per_hour;
  const Index pattern = builder.pattern({0.5, 1.5, 1});
  for (Index i = 0; i < 5; ++i) {
    builder.junction(10.0 * i, i < 2 ? 0 : 0.4 * i);
    builder.network.nodes.back().demands[0].pattern = pattern;
  }
  builder.pipe(builder.reservoir(source_head), 0, 500, 1);
  for (Index i = 1; i < 5; ++i) builder.pipe(i, i % 4 + 1, 1000 + 100 * i, 0.8);
  builder.pipe(1, 3, 2500, 0.5);
  builder.pipe(builder.tank(100, 10, 14, 50), 3, 1500, 0.8);
  feed(builder);
  builder.network.hydraulics.accuracy = 1e-6;
  return std::move(builder.network);
}

void check_follows_newton(const Network& network) {
  for (const SolverSettings& settings :
       {SolverSettings{.method = Method::hardy_cross, .relaxation = 0.5},
        SolverSettings{.method = Method::hardy_cross, .relaxation = automatic_relaxation},
        SolverSettings{.method = Method::hardy_cross_sequential}}) {
    SimulationObserver silent;
    Simulation expected(network, {}, silent);
    Simulation actual(network, settings, silent);
    do {
      CAPTURE(expected.state().time);
      REQUIRE(expected.solve().solve.balanced);
      REQUIRE(actual.solve().solve.balanced);
      REQUIRE(actual.state().time == expected.state().time);
      CHECK(StateCheck(network).imbalance(actual.state()) == "");
      CHECK(actual.state().status == expected.state().status);
      CHECK(largest_difference(actual.state().flow, expected.state().flow) < 1e-3);
      CHECK(largest_difference(actual.state().outflow, expected.state().outflow) < 1e-3);
      CHECK(largest_difference(actual.state().head, expected.state().head) < 1e-2);
      actual.advance();
    } while (expected.advance() > 0);
  }
}

/// Parallel pipes, whose fundamental loops all pass through the first.
Network pipe_bundle(int pipes) {
  NetworkBuilder builder;
  const Index junction = builder.junction(0, pipes);
  const Index source = builder.reservoir(100);
  for (int i = 0; i < pipes; ++i) builder.pipe(source, junction, 1000 + i, 1);
  return std::move(builder.network);
}

}  // namespace

TEST_CASE("whatever the method and basis, a balanced state is within the accuracy of the solution") {
  std::array<int, 6> converged{};
  constexpr int networks = 45;
  for (int seed = 0; seed < networks; ++seed) {
    Network network = random_network(seed, {.junctions = 12,
                                            .extra_pipes = 3 + seed % 7,
                                            .reservoirs = 1 + seed % 2,
                                            .formula = static_cast<HeadLossFormula>(seed % 3)});
    network.hydraulics.accuracy = 1e-9;
    const std::vector<double> exact = FirstState(network, {}).state.flow;
    network.hydraulics.accuracy = 1e-3;
    for (std::size_t method = 1; method < converged.size(); ++method) {
      CAPTURE(seed);
      CAPTURE(method);
      const FirstState run(network, {.method = static_cast<Method>(method),
                                     .basis = static_cast<BasisKind>(seed % 4),
                                     .max_trials = 5000,
                                     .relaxation = balances_nodes(static_cast<Method>(method)) ? 0.5 : 1});
      CHECK(run.outcome.balanced != run.outcome.failure.has_value());
      if (!run.outcome.balanced) continue;
      ++converged[method];
      CHECK(StateCheck(network).imbalance(run.state) == "");
      // Towards zero flow Newton's step, which is the estimate, covers only half of the way.
      CHECK(relative_error(run.state.flow, exact) <= 2 * network.hydraulics.accuracy);
    }
  }
  for (const Method sure : {Method::hardy_cross_sequential, Method::newton_flow, Method::newton_node}) {
    CHECK(converged[static_cast<std::size_t>(sure)] == networks);
  }
  CHECK(converged[static_cast<std::size_t>(Method::hardy_cross)] > networks / 2);
  CHECK(converged[static_cast<std::size_t>(Method::hardy_cross_node)] > 0);
}

TEST_CASE("the audit finds each kind of imbalance") {
  Network network = pipe_bundle(2);
  network.links[1].type = LinkType::check_valve_pipe;
  HydraulicState state = FirstState(network, {}).state;
  const StateCheck audit(network);
  REQUIRE(audit.imbalance(state) == "");
  SUBCASE("energy") {
    state.head[0] += 0.01;
    CHECK(audit.imbalance(state) == "the head loss of link L1");
  }
  SUBCASE("continuity") {
    state.full_demand[0] = state.delivered_demand[0] += 1e-5;
    CHECK(audit.imbalance(state) == "continuity at node J1");
  }
  SUBCASE("an outflow") {
    network.nodes[0].emitter = 1e-3;
    CHECK(audit.imbalance(state) == "the outflow at node J1");
  }
  SUBCASE("a status") {
    Network shut = pipe_bundle(2);
    shut.links[1].initial_status = LinkStatus::closed;
    CHECK(audit.imbalance(FirstState(shut, {}).state) == "the status of link L2");
  }
}

TEST_CASE("Hardy Cross does not take a small step for a small error") {
  // Two faces that share a thin pipe move together only slowly.
  NetworkBuilder builder;
  const Index first = builder.junction(0, 0.5);
  const Index second = builder.junction(0, 0);
  const Index last = builder.junction(0, 3);
  const Index source = builder.reservoir(100);
  for (const Edge ends : {Edge{source, first}, {source, second}, {first, last}, {second, last}}) {
    builder.pipe(ends.from, ends.to, 500 + 300 * ends.to, 1);
  }
  builder.pipe(first, second, 5000, 0.15);
  const FirstState run(builder.network, {.method = Method::hardy_cross});
  REQUIRE(run.outcome.balanced);
  CHECK(run.trials[run.trials.size() / 2].relative_flow_change < builder.network.hydraulics.accuracy);
  const double accuracy = std::exchange(builder.network.hydraulics.accuracy, 1e-9);
  CHECK(relative_error(run.state.flow, FirstState(builder.network, {}).state.flow) <= accuracy);
}

TEST_CASE("both Hardy Cross methods follow Newton through a run with") {
  const auto valve = [](LinkType type, double setting) {
    return [=](NetworkBuilder& builder) { builder.valve(type, 0, 1, 1, setting); };
  };
  const auto pump = [](NetworkBuilder& builder) { builder.pump(0, 1, 4, 80); };
  SUBCASE("a pump that fills the tank") { check_follows_newton(ring_fed_through(pump, 70)); }
  SUBCASE("a pump that cannot lift") { check_follows_newton(ring_fed_through(pump, -40)); }
  SUBCASE("a constant-power pump") {
    check_follows_newton(ring_fed_through([](NetworkBuilder& builder) { builder.power_pump(0, 1, 15); }, 70));
  }
  SUBCASE("a PRV") { check_follows_newton(ring_fed_through(valve(LinkType::prv, 105), 200)); }
  SUBCASE("a PSV") { check_follows_newton(ring_fed_through(valve(LinkType::psv, 197), 200)); }
  SUBCASE("an FCV") { check_follows_newton(ring_fed_through(valve(LinkType::fcv, 3), 200)); }
  SUBCASE("a TCV") { check_follows_newton(ring_fed_through(valve(LinkType::tcv, 200), 200)); }
  SUBCASE("a check valve") {
    Network network = ring_fed_through([](NetworkBuilder& builder) { builder.pipe(0, 1, 100, 1); }, 105);
    network.links.back().type = LinkType::check_valve_pipe;
    check_follows_newton(network);
  }
  SUBCASE("emitters and leaks") {
    Network network = ring_fed_through(pump, 50);
    network.nodes[2].emitter = 0.03;
    network.links[2].leak_area = 5;
    network.links[3].leak_expansion = 0.1;
    check_follows_newton(network);
  }
  SUBCASE("pressure-driven demand") {
    Network network = ring_fed_through(pump, 50);
    network.hydraulics.demand_model = DemandModel::pressure_driven;
    network.hydraulics.required_pressure = 80;
    check_follows_newton(network);
  }
}

TEST_CASE("Hardy Cross solves a design model, whose pipes have token diameters") {
  Network network = random_network(3, {.junctions = 12, .extra_pipes = 6, .reservoirs = 1});
  constexpr double token_diameter = 1e-6;
  SUBCASE("some of them") {
    for (Index link = 11; link < 17; link += 2) network.links[link].diameter = token_diameter;
  }
  SUBCASE("all of them") {
    for (Link& link : network.links) link.diameter = token_diameter;
  }
  const FirstState run(network, {.method = Method::hardy_cross, .relaxation = 0.5});
  REQUIRE(run.outcome.balanced);
  CHECK(StateCheck(network).imbalance(run.state) == "");
  network.hydraulics.accuracy = 1e-9;
  for (const BasisKind basis : {BasisKind::face, BasisKind::short_loops, BasisKind::fundamental}) {
    const FirstState exact(network, {.basis = basis, .rescue = false});
    CHECK(exact.outcome.balanced);
    CHECK(relative_error(run.state.flow, exact.state.flow) < 1e-3);
  }
}

TEST_CASE("Hardy Cross gives up statuses that admit no balance") {
  // The pump's lift drives ever more flow back through the PSV, for as long as that holds its setting.
  NetworkBuilder builder;
  const Index suction = builder.junction(0, 1);
  const Index outlet = builder.junction(0, 0.5);
  builder.pipe(builder.reservoir(100), suction, 1000, 1);
  const Index valve = builder.valve(LinkType::psv, suction, outlet, 1, 10);
  builder.pump(suction, outlet, 1, 50);
  const FirstState run(builder.network, {.method = Method::hardy_cross_sequential});
  REQUIRE(run.outcome.balanced);
  CHECK(run.state.status[valve] == LinkStatus::closed);
  CHECK(StateCheck(builder.network).imbalance(run.state) == "");
}

TEST_CASE("under pressure-driven demand, following the advice leads to a balance") {
  for (int seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    Network network = random_network(seed, {.junctions = 8, .extra_pipes = 2, .reservoirs = 1});
    network.hydraulics.demand_model = DemandModel::pressure_driven;
    network.hydraulics.required_pressure = 150;
    network.hydraulics.demand_multiplier = 20;
    SolverSettings settings{.method = Method::hardy_cross};
    FirstState run(network, settings);
    for (int attempt = 0; attempt < 3 && run.outcome.failure; ++attempt) {
      CHECK(run.outcome.failure->kind != FailureKind::out_of_trials);
      settings.relaxation = run.outcome.failure->advised_relaxation;
      run = FirstState(network, settings);
    }
    REQUIRE(run.outcome.balanced);
    CHECK(StateCheck(network).imbalance(run.state) == "");
  }
}

TEST_CASE("divergence is reported with the worst loop, and each remedy works") {
  const Network network = pipe_bundle(8);
  const FirstState run(network, {.method = Method::hardy_cross, .basis = BasisKind::fundamental});
  CHECK_FALSE(run.outcome.balanced);
  REQUIRE(run.outcome.failure);
  CHECK(run.outcome.failure->kind == FailureKind::diverges);
  CHECK(run.outcome.trials <= 400);
  CHECK(std::isfinite(largest_magnitude(run.state.head)));
  const std::vector<std::string> lines = failure_lines(network, *run.outcome.failure);
  REQUIRE(lines.size() == 3);
  CHECK(mentions(lines[1], "The worst loop"));
  CHECK(mentions(lines[1], " L1."));
  CHECK(lines[2] ==
        "Try --relaxation auto, --relaxation 0.2, --basis face, --method hardy-cross-sequential, or --method newton.");

  for (const SolverSettings& remedy :
       {SolverSettings{.method = Method::hardy_cross, .basis = BasisKind::fundamental, .relaxation = 0.2},
        SolverSettings{
            .method = Method::hardy_cross, .basis = BasisKind::fundamental, .relaxation = automatic_relaxation},
        SolverSettings{.method = Method::hardy_cross, .basis = BasisKind::face},
        SolverSettings{.method = Method::hardy_cross_sequential, .basis = BasisKind::fundamental}}) {
    CHECK(FirstState(network, remedy).outcome.balanced);
  }
  const Certificate certificate =
      certify(network, {.method = Method::hardy_cross, .basis = BasisKind::fundamental}, {});
  CHECK(certificate.rate.value().at_solution == doctest::Approx(3).epsilon(0.01));
  CHECK(mentions(certificate_conclusion(network, certificate), "the solution repels the iteration"));

  const FirstState mild(pipe_bundle(5), {.method = Method::hardy_cross, .basis = BasisKind::fundamental});
  REQUIRE(mild.outcome.failure);
  CHECK(mild.outcome.failure->kind == FailureKind::oscillates);
}

TEST_CASE("the trial limit is the method's own, not the model's") {
  Network network = pipe_bundle(8);
  network.hydraulics.max_trials = 2;
  CHECK(FirstState(network, {.method = Method::hardy_cross}).outcome.balanced);
  const FirstState cut(network, {.method = Method::hardy_cross, .max_trials = 3});
  CHECK(cut.trials.size() == 3);
  REQUIRE(cut.outcome.failure);
  CHECK(cut.outcome.failure->kind == FailureKind::out_of_trials);
}

TEST_CASE("the comparison formulations refuse what they cannot solve") {
  const Network pumped = ring_fed_through([](NetworkBuilder& builder) { builder.pump(0, 1, 4, 80); }, 70);
  Network leaky = pipe_bundle(2);
  leaky.nodes[0].emitter = 1;
  for (const Method method : {Method::newton_flow, Method::newton_node, Method::hardy_cross_node}) {
    CHECK_THROWS_WITH_AS(FirstState(pumped, {.method = method}), doctest::Contains("link L8 is a pump"), Error);
    CHECK_THROWS_WITH_AS(FirstState(leaky, {.method = method}), doctest::Contains("outflow at J1"), Error);
  }
}

TEST_CASE("an island is reported, not iterated on") {
  NetworkBuilder builder;
  for (int i = 0; i < 3; ++i) builder.junction(0, 1);
  builder.pipe(builder.reservoir(100), 0, 100, 1);
  builder.pipe(1, 2, 100, 1);
  CHECK(FirstState(builder.network, {.method = Method::hardy_cross}).outcome.undetermined_node == 1);
}

TEST_CASE("order and rate are measured from the steps") {
  const auto quadratic = measure_convergence(std::vector{0.5, 1e-1, 1e-2, 1e-4, 1e-8, 3e-17, 0.0}).value();
  CHECK(quadratic.order.value() == doctest::Approx(2));
  CHECK(quadratic.rate == doctest::Approx(1e-4));

  std::vector<double> uneven;
  uneven.reserve(40);
  for (int trial = 0; trial < 40; ++trial) uneven.push_back(std::pow(0.8, trial) * (1 + trial % 2));
  const auto linear = measure_convergence(uneven).value();
  CHECK(linear.order.value() == doctest::Approx(1));
  CHECK(linear.rate == doctest::Approx(0.8));

  const auto stuck = measure_convergence(std::vector{2.0, 2.0, 2.0}).value();
  CHECK_FALSE(stuck.order);
  CHECK(stuck.rate == 1);
  CHECK_FALSE(measure_convergence(std::vector{1.0, 0.0}));
}
