// The examples of Luu and Chrobak's paper.

#include <doctest/doctest.h>

#include <cmath>

#include "io/convergence/certificate_output.hpp"
#include "io/report/failure_text.hpp"
#include "tests/paper/support.hpp"
#include "tests/support/random_network.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

const std::vector<double> four_node_flows{-0.384499157, 0.542631310, 0.382895726,
                                          0.925527037,  1.001603431, 1.072869533};

bool rounds_to(double value, double printed, double last_digit) { return std::abs(value - printed) <= last_digit / 2; }

}  // namespace

TEST_CASE("four nodes: every method finds the paper's flows") {
  Network network = paper_model("paper-four-nodes");
  network.hydraulics.accuracy = 1e-11;
  for (const Method method : {Method::newton, Method::hardy_cross, Method::hardy_cross_sequential, Method::newton_flow,
                              Method::newton_node, Method::hardy_cross_node}) {
    CAPTURE(static_cast<int>(method));
    const FirstState solved(network, {.method = method, .relaxation = balances_nodes(method) ? 0.5 : 1});
    CHECK(solved.outcome.balanced);
    CHECK(largest_difference(solved.state.flow, four_node_flows) < 1e-9);
  }
}

TEST_CASE("four nodes: the Kantorovich conditions hold at the paper's start") {
  const Network network = paper_model("paper-four-nodes");
  const Certificate certificate = certify(network, {}, paper_start(network, "paper-four-nodes"));
  REQUIRE(certificate.iterates.size() == 3);
  const Assessment& planar = assessment_of(certificate.iterates[0], ConstantSet::planar);
  CHECK(rounds_to(planar.constants.beta, 0.79274, 1e-5));
  CHECK(rounds_to(planar.constants.eta, 0.004493, 1e-6));
  CHECK(rounds_to(planar.constants.jacobian_lipschitz, 32, 1e-8));
  CHECK(rounds_to(planar.verdict.h, 0.11398, 1e-5));
  CHECK(rounds_to(planar.verdict.radius, 0.004784, 1e-6));
  CHECK(planar.guarantees());
  CHECK(rounds_to(certificate.iterates[1].residual_norm, 6.6e-5, 1e-6));
  CHECK(rounds_to(certificate.iterates[2].residual_norm, 3.3e-10, 1e-11));
  REQUIRE(certificate.guarantee);
  CHECK(certificate.guarantee->trial == 0);

  // 2k(l - k + 1) with k = 3 and l = 9; and from A itself, 2 (4 + 4 + 1) for each face.
  const auto lipschitz = [&](ConstantSet set) {
    return assessment_of(certificate.iterates[0], set).constants.jacobian_lipschitz;
  };
  CHECK(rounds_to(lipschitz(ConstantSet::general), 42, 1e-8));
  CHECK(rounds_to(lipschitz(ConstantSet::computed), 18, 1e-8));
}

TEST_CASE("four nodes: a run has the residuals that the certificate has") {
  Network network = paper_model("paper-four-nodes");
  network.hydraulics.accuracy = 1e-8;
  const FirstState run(network, {.basis = BasisKind::face}, paper_start(network, "paper-four-nodes"));
  REQUIRE(run.trials.size() == 3);
  CHECK(rounds_to(run.trials[0].step_norm, 0.004493, 1e-6));
  CHECK(rounds_to(run.trials[1].residual_norm, 6.6e-5, 1e-6));
  CHECK(rounds_to(run.trials[2].residual_norm, 3.3e-10, 1e-11));
}

TEST_CASE("four nodes: Hardy Cross converges at the predicted rate") {
  Network network = paper_model("paper-four-nodes");
  network.hydraulics.accuracy = 1e-11;
  const SolverSettings settings{.method = Method::hardy_cross};
  const std::vector<InitialFlow> start = paper_start(network, "paper-four-nodes");
  const Certificate certificate = certify(network, settings, start);
  REQUIRE(certificate.rate);
  CHECK(rounds_to(certificate.rate->at_solution, 0.6046, 1e-4));

  const std::vector<TrialEvent> trials = FirstState(network, settings, start).trials;
  REQUIRE(trials.size() > 26);
  CHECK(trials[26].step_norm / trials[25].step_norm == doctest::Approx(0.6046).epsilon(1e-3));

  // The paper's constants, with l - k - 2 = 4 and a largest flow of 1.07, are too coarse to certify its own example.
  const Assessment& general = assessment_of(certificate.iterates[0], ConstantSet::general);
  CHECK(general.constants.diagonal_lipschitz == doctest::Approx(14));
  CHECK(general.constants.delta0 == doctest::Approx(2 * 4 * 1.07));
  CHECK(general.constants.delta1 == doctest::Approx(24));
  CHECK_FALSE(general.verdict.holds);
  const Assessment& planar = assessment_of(certificate.iterates[0], ConstantSet::planar);
  CHECK(planar.constants.diagonal_lipschitz == doctest::Approx(16));
  CHECK(planar.constants.delta1 == doctest::Approx(16));
  REQUIRE(certificate.guarantee);
  CHECK(certificate.guarantee->assessment.set == ConstantSet::scaled);
}

TEST_CASE("three parallel pipes: the Hardy Cross error halves and changes sign") {
  const Network network = paper_model("paper-parallel-pipes");
  const std::vector<InitialFlow> start = paper_start(network, "paper-parallel-pipes");
  double expected = 0.01;
  for (int trials = 1; trials <= 8; ++trials) {
    expected /= -2;
    const FirstState run(network, {.method = Method::hardy_cross, .max_trials = trials}, start);
    for (const char* pipe : {"1", "2"}) {
      CHECK(std::abs(run.state.flow[network.find_link(pipe)] - 1 - expected) < 1e-13);
    }
  }
}

TEST_CASE("three parallel pipes: the paper's delta0 of zero is not used") {
  const Network network = paper_model("paper-parallel-pipes");
  const Certificate certificate =
      certify(network, {.method = Method::hardy_cross}, paper_start(network, "paper-parallel-pipes"));
  CHECK(certificate.shape.total_length - certificate.shape.loops - 2 == 0);
  const double true_norm = 2 * 0.98;
  for (const ConstantSet set : {ConstantSet::general, ConstantSet::planar, ConstantSet::computed}) {
    CHECK(assessment_of(certificate.iterates[0], set).constants.delta0 > true_norm - 1e-9);
  }
  CHECK(mentions(certificate_text(network, certificate), "assume loops of three links or more"));
  REQUIRE(certificate.rate);
  CHECK(certificate.rate->at_solution == doctest::Approx(0.5));
}

TEST_CASE("a single pipe: newton-node oscillates between x and -x, and says so") {
  const Network network = paper_model("paper-single-pipe");
  const FirstState run(network, {.method = Method::newton_node}, {{0, 2}});
  CHECK_FALSE(run.outcome.balanced);
  REQUIRE(run.outcome.failure);
  const IterationFailure& failure = *run.outcome.failure;
  CHECK(failure.kind == FailureKind::alternates);
  CHECK(std::abs(failure.head_before) == doctest::Approx(4));
  CHECK(failure.head_after == doctest::Approx(-failure.head_before));
  const std::vector<std::string> lines = failure_lines(network, failure);
  REQUIRE(lines.size() == 3);
  CHECK(mentions(lines[0], "newton-node oscillates between two states"));
  CHECK(mentions(lines[1], "from 4 to -4 ft"));
  CHECK(mentions(lines[2], "--relaxation 0.5"));

  CHECK(FirstState(network, {.method = Method::newton_node, .relaxation = 0.5}, {{0, 2}}).outcome.balanced);
}

TEST_CASE("Proposition 1: Newton's flows at each trial are the same under every basis") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Network network = random_network(
        seed, {.extra_pipes = 5 + seed, .reservoirs = 1 + seed % 4, .formula = static_cast<HeadLossFormula>(seed % 3)});
    network.hydraulics.accuracy = 1e-12;
    for (int trials = 1; trials <= 5; ++trials) {
      const auto flows = [&](Method method, BasisKind basis) {
        const FirstState run(
            network, {.method = method, .basis = basis, .space = Space::loops, .rescue = false, .max_trials = trials});
        REQUIRE(std::ssize(run.trials) == trials);
        return run.state.flow;
      };
      const std::vector<double> by_faces = flows(Method::newton, BasisKind::face);
      CHECK(largest_difference(by_faces, flows(Method::newton, BasisKind::short_loops)) < 1e-8);
      CHECK(largest_difference(by_faces, flows(Method::newton, BasisKind::fundamental)) < 1e-8);
      CHECK(largest_difference(by_faces, flows(Method::newton_flow, BasisKind::fundamental)) < 1e-8);
    }
  }
}
