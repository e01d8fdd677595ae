// The files and commands, as a user meets them.

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <set>

#include "analysis/run/initial_flows.hpp"
#include "engine/model/error.hpp"
#include "engine/model/units.hpp"
#include "io/convergence/certificate_output.hpp"
#include "tests/paper/support.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/program.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

std::string example(const std::string& file) { return " '" + source_path("networks/paper-" + file) + "'"; }

/// Runs the program in a folder of its own.
struct Terminal {
  int run(const std::string& arguments) const {
    const Reply reply = run_loopflow(folder, arguments);
    folder.write("stdout", reply.output);
    folder.write("stderr", reply.errors);
    return reply.status;
  }
  std::string file(const std::string& name) const { return read_file(folder.path(name)); }

  ScratchFolder folder;
};

}  // namespace

TEST_CASE("initial flows are read as spreadsheets save them, in the model's unit") {
  Network network = paper_model("paper-four-nodes");
  network.hydraulics.flow_unit = FlowUnit::lps;
  const auto flows =
      parse_initial_flows(network, "\xEF\xBB\xBFLink,Flow (L/s)\r\n\r\n\"6\", 28.317,,\r\n 2 ,-0", "f.csv");
  REQUIRE(flows.size() == 2);
  CHECK(flows[0].link == 5);
  CHECK(flows[0].flow == doctest::Approx(1));
  CHECK(flows[1].link == 1);
  CHECK(parse_initial_flows(network,
                            "\xEF\xBB\xBF"
                            "1,2",
                            "f.csv")
            .size() == 1);
}

TEST_CASE("initial flows are read as spreadsheets and runs save them, in the unit of their heading") {
  Network network = paper_model("paper-four-nodes");
  network.hydraulics.flow_unit = FlowUnit::lps;
  for (const char* text : {"2;28,317\n", "Start\nRohr\tMenge [m3/h]\n2\t101.94\n", "Pipe 1,Q cfs\n2,1\n",
                           "note,q,pipe\nold,28.317,2", "time (s),id,type,flow (cfs)\n0,2,pipe,1\n3600,2,pipe,7\n"}) {
    CAPTURE(std::string(text));
    const auto flows = parse_initial_flows(network, text, "f.csv");
    REQUIRE(flows.size() == 1);
    CHECK(flows[0].link == 1);
    CHECK(flows[0].flow == doctest::Approx(1).epsilon(1e-4));
  }
}

TEST_CASE("a fault in the initial flows is named with its line") {
  const Network network = paper_model("paper-four-nodes");
  const auto check_refused = [&](const char* text, const char* message) {
    CHECK_THROWS_WITH_AS(parse_initial_flows(network, text, "f.csv"), doctest::Contains(message), Error);
  };
  check_refused("9,1\n", "f.csv:1: the model has no link 9");
  check_refused("1,1\n2,much\n", "f.csv:2:");
  check_refused("1,nan\n", "f.csv:1:");
  check_refused("1,0,5\n", "f.csv:1: expected a link's ID and its flow");
  check_refused("link,flow (m)\n1,5\n", "f.csv:1: m is not a unit of flow");
  check_refused("1,1\n\n1,2\n", "f.csv:3: link 1 already has a flow on line 1");
  check_refused("link,flow\n", "has no rows");
  check_refused("Rohr,Menge\n", "holds no flows");
  CHECK_THROWS_WITH_AS(read_initial_flows(network, "none.csv"), doctest::Contains("none.csv: "), Error);
}

TEST_CASE("the iteration log has a row for each trial, and the report the measured convergence") {
  const Terminal terminal;
  REQUIRE(terminal.run(example("parallel-pipes.inp") + " r.rpt --method hardy-cross --iteration-log log.csv" +
                       " --log-iterations --initial-flows" + example("parallel-pipes-start.csv")) == 0);
  const std::string log = terminal.file("log.csv");
  CHECK(
      log.starts_with("time,trial,residual_norm,step_norm,relative_flow_change,worst_loop,status_changes\n"
                      "0,1,0.0597,0.015,0.02,"));
  CHECK(mentions(log, "\n0,2,0.030075,0.0075,0.01,"));
  CHECK(mentions(terminal.file("r.rpt"), "Measured convergence: order 1.00, rate 0.5\n"));

  REQUIRE(terminal.run(example("four-nodes.inp") + " r.rpt --log-iterations") == 0);
  CHECK(mentions(terminal.file("r.rpt"), "Iterations at 0:00:00 hrs (newton):"));
}

TEST_CASE("a status change is logged with the trial that caused it") {
  const Terminal terminal;
  terminal.folder.write("m.inp",
                        "[JUNCTIONS]\nJ 0 100\n[RESERVOIRS]\nHigh 100\nLow 50\n"
                        "[PIPES]\nA High J 1000 12 100\nCheck Low J 1000 12 100 0 CV\n");
  REQUIRE(terminal.run("m.inp r.rpt --iteration-log log.csv --log-iterations --method hardy-cross") == 0);
  CHECK(mentions(terminal.file("log.csv"), ",1\n"));
  CHECK(mentions(terminal.file("r.rpt"), "  Check\n"));
}

TEST_CASE("an oscillation is told in the report and on the terminal") {
  const Terminal terminal;
  REQUIRE(terminal.run(example("single-pipe.inp") + " r.rpt --method newton-node") == 0);
  CHECK(mentions(terminal.file("r.rpt"), "System unbalanced"));
  for (const char* output : {"r.rpt", "stderr"}) {
    CHECK(mentions(terminal.file(output), "newton-node oscillates"));
    CHECK(mentions(terminal.file(output), "Try --relaxation auto, --relaxation 0.5"));
  }
}

TEST_CASE("wrong options are refused, and no input is overwritten") {
  const Terminal terminal;
  const std::string model = "run" + example("four-nodes.inp");
  terminal.folder.write("start.csv", "1,1\n");
  for (const char* options :
       {" --method gauss", " --basis long", " --max-trials -1", " --method hardy-cross --relaxation 0",
        " --method hardy-cross --relaxation nan", " --relaxation 0.5", " --relaxation auto",
        " --method hardy-cross --relaxation 0.5x", " --loop-table t.csv", " --method hardy-cross --log-loops",
        " --log-iterations", " --initial-flows none.csv", " --initial-flows start.csv --iteration-log start.csv",
        " --iteration-log no/folder.csv"}) {
    CAPTURE(options);
    CHECK(terminal.run(model + options) == 100);
    CHECK(terminal.file("stderr").starts_with("loopflow: "));
  }
  CHECK(terminal.file("start.csv") == "1,1\n");
  CHECK(terminal.run("loops none.inp") == 100);
  CHECK(terminal.run("certify none.inp") == 100);
}

TEST_CASE("loops lists the paper's basis") {
  const Terminal terminal;
  REQUIRE(terminal.run("loops --basis face --json" + example("four-nodes.inp")) == 0);
  const auto figures = nlohmann::json::parse(terminal.file("stdout"));
  CHECK(figures["loops"] == 3);
  CHECK(figures["total_length"] == 9);
  CHECK(figures["max_loops_per_link"] == 2);
  CHECK(figures["planar"] == true);
  CHECK(figures["crossings"] == 0);
  CHECK(figures["jacobian_nonzeros"] == 6);
  CHECK(figures["factor_nonzeros"] == 6);
  std::set<std::set<std::string>> faces;
  for (const auto& loop : figures["loop_list"]) faces.insert(loop["links"].get<std::set<std::string>>());
  CHECK(faces == std::set<std::set<std::string>>{{"1", "2", "3"}, {"3", "4", "5"}, {"2", "4", "6"}});

  REQUIRE(terminal.run("loops" + example("four-nodes.inp")) == 0);
  CHECK(mentions(terminal.file("stdout"), "Total length          9"));
}

TEST_CASE("certify prints the paper's figures") {
  const Terminal terminal;
  const std::string command =
      "certify" + example("four-nodes.inp") + " --initial-flows" + example("four-nodes-start.csv");
  REQUIRE(terminal.run(command) == 0);
  CHECK(mentions(terminal.file("stdout"), "0.79274"));
  CHECK(mentions(terminal.file("stdout"), "Quadratic convergence is guaranteed from trial 0"));

  REQUIRE(terminal.run(command + " --json --method hardy-cross") == 0);
  const auto certificate = nlohmann::json::parse(terminal.file("stdout"));
  CHECK(certificate["predicted_rate"].get<double>() == doctest::Approx(0.6046).epsilon(1e-4));
  CHECK(certificate["guaranteed_from"].is_number());
  CHECK(certificate["iterates"][0]["planar"]["K"].get<double>() == doctest::Approx(16));
  CHECK(certificate["iterates"][0]["planar"]["radius"].is_null());
}

TEST_CASE("h and the radius follow from the constants in any units") {
  Network network = paper_model("paper-parallel-pipes");
  const Certificate certificate =
      certify(network, {.method = Method::hardy_cross}, paper_start(network, "paper-parallel-pipes"));
  network.hydraulics.flow_unit = FlowUnit::cmh;
  for (const Assessment& inner : certificate.iterates.back().assessments) {
    const Assessment shown = in_model_units(network, inner);
    const TheoremVerdict verdict = apply_theorem(Theorem::rheinboldt, shown.constants);
    CHECK(verdict.h / inner.verdict.h == doctest::Approx(1));
    CHECK(verdict.radius / shown.verdict.radius == doctest::Approx(1));
    CHECK(shown.constants.eta / inner.constants.eta == doctest::Approx(flow_factor(FlowUnit::cmh)));
  }
}
