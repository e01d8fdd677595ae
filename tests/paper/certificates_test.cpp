#include <doctest/doctest.h>

#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "engine/convergence/curvature.hpp"
#include "engine/convergence/rate.hpp"
#include "io/convergence/certificate_output.hpp"
#include "tests/paper/support.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

/// A small network of any formula, in some of which pipes give way to pumps, valves and check valves.
Network varied_network(Dice& dice, int seed) {
  NetworkBuilder builder;
  Network& network = builder.network = random_network(seed, {.junctions = 2 + dice.below(7),
                                                             .extra_pipes = 1 + dice.below(4),
                                                             .reservoirs = 1 + dice.below(2),
                                                             .formula = static_cast<HeadLossFormula>(seed % 3)});
  // Small demands bring Darcy-Weisbach pipes into transitional flow.
  network.hydraulics.demand_multiplier = dice.chance(0.3) ? 0.3 : 5;
  network.hydraulics.accuracy = 1e-8;
  if (dice.chance(0.3)) network.links[network.junction_count - 1].type = LinkType::check_valve_pipe;
  if (dice.chance(0.2)) network.nodes[0].emitter = 0.02;
  if (dice.chance(0.2)) builder.pump(builder.reservoir(150), 1, 0.5, dice.between(30, 60));
  if (dice.chance(0.1)) builder.power_pump(builder.reservoir(150), 0, 3);
  if (dice.chance(0.1)) builder.valve(LinkType::tcv, 0, 1, 0.5, 20);
  return std::move(network);
}

/// Gaussian elimination of a positive definite matrix, whose last column is the right-hand side.
std::vector<double> solve_dense(std::vector<std::vector<double>> rows) {
  const std::size_t size = rows.size();
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    for (std::size_t row = 0; row < size; ++row) {
      const double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
      for (std::size_t column = 0; factor != 0 && column <= size; ++column) {
        rows[row][column] -= factor * rows[pivot][column];
      }
    }
  }
  std::vector<double> solution(size);
  for (std::size_t row = 0; row < size; ++row) solution[row] = rows[row][size] / rows[row][row];
  return solution;
}

/// The paper's iterations, written out afresh with dense matrices.
struct PlainIteration {
  const FlowGraph& graph;
  const CycleBasis& basis;
  Theorem theorem;
  double relaxation;

  void move(std::vector<double>& flow, const std::vector<double>& step) const {
    for (Index loop = 0; loop < basis.size(); ++loop) {
      for (const Arc arc : basis.loop(loop)) flow[arc.edge()] += arc.sign() * step[loop];
    }
  }

  std::vector<double> step(const std::vector<double>& flow) const {
    std::vector<std::vector<double>> rows(basis.size(), std::vector<double>(basis.size() + 1));
    for (Index loop = 0; loop < basis.size(); ++loop) {
      for (const Arc arc : basis.loop(loop)) {
        const Loss loss = graph.loss(arc.edge(), flow[arc.edge()]);
        rows[loop].back() -= relaxation * arc.sign() * loss.head;
        rows[loop][loop] += loss.gradient;
        for (Index other = 0; theorem == Theorem::kantorovich && other < basis.size(); ++other) {
          for (const Arc shared : basis.loop(other)) {
            if (other != loop && shared.edge() == arc.edge())
              rows[loop][other] += arc.sign() * shared.sign() * loss.gradient;
          }
        }
      }
    }
    return solve_dense(std::move(rows));
  }

  /// It must stay within the radius, switch no status, and end where the solver does.
  void check_promise(std::vector<double> flow, double radius, const HydraulicState& solution) const {
    const StatusRules rules(graph.network());
    SolverObserver silent;
    HydraulicState state = solution;
    std::vector<double> travelled(basis.size());
    constexpr int trial_limit = 100'000;
    for (int trial = 0; trial < trial_limit; ++trial) {
      const std::vector<double> change = step(flow);
      move(flow, change);
      for (Index loop = 0; loop < basis.size(); ++loop) travelled[loop] += change[loop];
      REQUIRE(largest_magnitude(travelled) <= radius);
      graph.store(flow, state);
      REQUIRE_FALSE(rules.check_links(state, silent));
      if (largest_magnitude(change) < 1e-10) break;
    }
    REQUIRE(largest_difference(state.flow, solution.flow) < 1e-6);
  }
};

/// A ring whose cross pipe carries nothing, by symmetry.
Network symmetric_ring(HeadLossFormula formula) {
  NetworkBuilder builder;
  builder.network.hydraulics.formula = formula;
  for (const double demand : {1, 1, 2}) builder.junction(0, demand);
  const Index source = builder.reservoir(100);
  for (const Edge ends : {Edge{source, 0}, {source, 1}, {0, 2}, {1, 2}, {0, 1}})
    builder.pipe(ends.from, ends.to, 1000, 1);
  return std::move(builder.network);
}

}  // namespace

TEST_CASE("no certified iteration leaves its ball, switches a status or fails to converge") {
  constexpr int networks = 1200;
  std::map<std::pair<Theorem, ConstantSet>, int> certified;
  int near_the_limit = 0;
  for (int seed = 0; seed < networks; ++seed) {
    CAPTURE(seed);
    Dice dice(seed + networks);
    const Network network = varied_network(dice, seed);
    const FirstState solved(network, {});
    REQUIRE(solved.outcome.balanced);
    const FlowGraph graph(network, solved.state);
    const CycleBasis basis = graph.loops(static_cast<BasisKind>(1 + dice.below(3)));
    for (const Theorem theorem : {Theorem::kantorovich, Theorem::rheinboldt}) {
      const double relaxation = theorem == Theorem::rheinboldt && dice.chance(0.3) ? dice.between(0.5, 1.2) : 1;
      const PlainIteration iteration{graph, basis, theorem, relaxation};
      Examiner examiner(graph, solved.state, basis, theorem, relaxation);
      std::vector<double> direction(basis.size());
      for (double& part : direction) part = dice.between(-1, 1);

      // The start closes in on the solution, and each set of constants is put to the test as soon as it holds.
      std::map<ConstantSet, bool> tested;
      for (int approach = 0; approach < 14; ++approach) {
        std::vector<double> start = graph.flows_in(solved.state);
        graph.restore_continuity(start);
        iteration.move(start, direction);
        for (double& part : direction) part /= 3;
        examiner.move_to(start);
        for (const Assessment& assessment : examiner.assess()) {
          if (!assessment.guarantees() || std::exchange(tested[assessment.set], true)) continue;
          iteration.check_promise(start, assessment.verdict.radius, solved.state);
          ++certified[{theorem, assessment.set}];
          if (assessment.verdict.h > 0.4) ++near_the_limit;
        }
      }
    }
  }
  CHECK(certified.size() == 8);
  for (const auto& counted : certified) CHECK(counted.second > 50);
  CHECK(certified[{Theorem::kantorovich, ConstantSet::scaled}] > 900);
  CHECK(certified[{Theorem::rheinboldt, ConstantSet::scaled}] > 500);
  CHECK(near_the_limit > 500);
}

TEST_CASE("a curvature bound is a Lipschitz constant of the gradient") {
  for (int seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    NetworkBuilder builder;
    Network& network = builder.network;
    network.hydraulics.formula = static_cast<HeadLossFormula>(seed % 3);
    network.hydraulics.demand_model = DemandModel::pressure_driven;
    network.hydraulics.emitter_exponent = dice.between(0.3, 1.5);
    network.hydraulics.emitter_backflow = dice.chance(0.5);
    network.nodes[builder.junction(0, 1)].emitter = 0.1;
    const Index source = builder.reservoir(100);
    Link& pipe = network.links[builder.pipe(source, 0, 1000, dice.between(0.2, 2))];
    pipe.minor_loss = dice.chance(0.5) ? 5 : 0;
    pipe.leak_area = pipe.leak_expansion = 1;
    builder.pump(source, 0, 1, 50);
    builder.power_pump(source, 0, 5);
    const Index curve = builder.curve({0.1, 0.5, 1, 2}, {60, 55, 40, 5});
    network.links[builder.power_pump(source, 0, 0)].pump->head_curve = curve;
    for (const LinkType type : {LinkType::tcv, LinkType::pbv}) {
      network.links[builder.valve(type, source, 0, 0.5, 3)].minor_loss = 20;
    }
    SimulationObserver silent;
    HydraulicState state = Simulation(network, {}, silent).state();
    state.full_demand[0] = 1;
    const FlowGraph graph(network, state);
    REQUIRE(graph.branch_count() == 10);

    for (Index branch = 0; branch < graph.branch_count(); ++branch) {
      int bounded = 0;
      for (int range = 0; range < 60; ++range) {
        const double middle = std::pow(10, dice.between(-3, 0.7)) * (dice.chance(0.8) ? 1 : -1);
        const double width = std::abs(middle) * dice.between(0.01, 2.5);
        const auto bound = curvature_bound(graph, branch, middle - width / 2, middle + width / 2);
        if (!std::holds_alternative<double>(bound)) continue;
        ++bounded;
        constexpr int pieces = 20;
        const auto gradient = [&](int piece) {
          return graph.law(branch, middle + width * (piece - 10) / pieces).gradient;
        };
        for (int piece = 0; piece < pieces; ++piece) {
          CAPTURE(branch);
          REQUIRE(std::abs(gradient(piece + 1) - gradient(piece)) <=
                  std::get<double>(bound) * width / pieces + 1e-12 * gradient(piece));
        }
      }
      CHECK(bounded > 10);
    }
  }
}

TEST_CASE("zero flow defeats the theorem under Hazen-Williams, but not under a quadratic law") {
  const Network network = symmetric_ring(HeadLossFormula::hazen_williams);
  const Certificate certificate = certify(network, {}, {});
  CHECK_FALSE(certificate.guarantee);
  CHECK(mentions(certificate_conclusion(network, certificate), "zero flow in link L5"));
  CHECK(certify(symmetric_ring(HeadLossFormula::chezy_manning), {}, {}).guarantee);
}

TEST_CASE("a ball within which a status may switch is not certified") {
  Network network = symmetric_ring(HeadLossFormula::chezy_manning);
  network.nodes[1].demands[0].base = 1.01;
  const std::vector<InitialFlow> start{{0, 2.05}, {1, 1.96}, {2, 1}, {3, 1}, {4, 0.05}};
  REQUIRE(certify(network, {}, start).guarantee.value().trial == 0);

  SUBCASE("a check valve") { network.links[4].type = LinkType::check_valve_pipe; }
  SUBCASE("a control on pressure") {
    const double head = FirstState(network, {}).state.head[2];
    network.controls.push_back({4, LinkStatus::closed, no_setting, Trigger::below, 2, head - 0.2});
  }
  const Certificate certificate = certify(network, {}, start);
  const Assessment& first = assessment_of(certificate.iterates[0], ConstantSet::scaled);
  CHECK(first.verdict.holds);
  CHECK(first.obstacle.value().kind == ObstacleKind::status_switch);
  CHECK(first.obstacle.value().link == 4);
  CHECK(certificate.guarantee.value().trial > 0);
}

TEST_CASE("where a theorem does not apply, the certificate says why") {
  NetworkBuilder builder;
  for (const double demand : {0, 1, 1}) builder.junction(0, demand);
  builder.pipe(builder.reservoir(200), 0, 1000, 1);
  builder.valve(LinkType::prv, 0, 1, 1, 100);
  builder.pipe(1, 2, 1000, 1);
  builder.pipe(1, 2, 2000, 1);
  const auto obstacle = [&](Method method) { return certify(builder.network, {.method = method}, {}).obstacle; };
  CHECK(obstacle(Method::hardy_cross_sequential).value().kind == ObstacleKind::sequential_method);
  CHECK(obstacle(Method::newton_node).value().kind == ObstacleKind::node_method);
  // The only feed of a zone has a constant flow, so its lag does no harm.
  CHECK(certify(builder.network, {}, {}).guarantee);
  builder.pipe(0, 2, 9000, 0.3);
  CHECK(obstacle(Method::newton).value().kind == ObstacleKind::lagging_valve);
}

TEST_CASE("flows that break continuity are not a point to certify") {
  const Certificate certificate = certify(paper_model("paper-four-nodes"), {}, {});
  CHECK(certificate.iterates[0].obstacle.value().kind == ObstacleKind::continuity);
  CHECK(certificate.guarantee.value().trial > 0);
}

TEST_CASE("a norm too costly to compute is estimated, labelled, and proves nothing") {
  const Network network =
      random_network(1, {.junctions = 3000, .extra_pipes = 7000, .formula = HeadLossFormula::chezy_manning});
  const Certificate certificate = certify(network, {.basis = BasisKind::short_loops, .max_trials = 1}, {});
  const Assessment& assessment = assessment_of(certificate.iterates[1], ConstantSet::computed);
  CHECK(assessment.estimated);
  CHECK(assessment.constants.beta > 0);
  CHECK(mentions(certificate_text(network, certificate), "is an estimate"));
  CHECK_FALSE(Assessment{.verdict = {.holds = true}, .estimated = true}.guarantees());
}

TEST_CASE("the predicted rates are those of a chain of faces") {
  // Jacobi's rate on the second difference is cos(pi / n), and that of Gauss-Seidel is its square.
  constexpr Index pipes = 6;
  CycleBasis basis;
  for (Index i = 1; i < pipes; ++i) basis.add(std::vector{Arc(i - 1, false), Arc(i, true)});
  LoopJacobian jacobian(basis, pipes);
  const std::vector<double> gradient(pipes, 3);
  jacobian.assemble(gradient);
  const double rate = std::cos(std::numbers::pi / pipes);
  CHECK(simultaneous_rate(jacobian, 1) == doctest::Approx(rate));
  CHECK(simultaneous_rate(jacobian, 0.5) == doctest::Approx((1 + rate) / 2));
  CHECK(estimate_sequential_rate(jacobian, gradient, 1) == doctest::Approx(rate * rate));
}
