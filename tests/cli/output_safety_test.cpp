// No failure may cost the user a model or an earlier result.

#include <doctest/doctest.h>

#include <csignal>

#include "tests/cli/session.hpp"

namespace loopflow::testing {
namespace {

class EarlierResults : public Session {
 public:
  EarlierResults() {
    folder.write("a.rpt", "earlier report");
    folder.write("a.out", "earlier results");
  }

  void check_untouched() const {
    CHECK(file("a.rpt") == "earlier report");
    CHECK(file("a.out") == "earlier results");
    for (const std::string& name : listing()) CHECK(!name.starts_with("."));
  }

  /// Signals an endless run once its report, a pipe, shows that it is under way. Returns the run's exit status.
  int signal_a_run(const std::string& signal) {
    folder.write("long.inp", town_with("[TIMES]\nDuration 500000\nHydraulic Timestep 0:01\nReport Timestep 1000"));
    // In the foreground, since a shell's background jobs ignore Ctrl-C.
    return shell("mkfifo pipe; { head -c 1; kill -" + signal + " $(cat pid); cat; } <pipe >/dev/null &" +
                 "sh -c 'echo $$ >pid; exec env --default-signal loopflow long.inp pipe a.out'; exit $?");
  }
};

}  // namespace

TEST_CASE_FIXTURE(EarlierResults, "a good run replaces both files, through links, and keeps their permissions") {
  CHECK(shell("chmod 640 a.out && ln -s a.rpt link.rpt && loopflow -q town.inp link.rpt a.out && stat -c %a a.out") ==
        0);
  CHECK(out == "640\n");
  CHECK(contains(file("a.rpt"), "Node Results"));
  CHECK(file("a.out").size() > 100'000);
}

TEST_CASE_FIXTURE(EarlierResults, "an output that is the model, or the other output, is refused") {
  REQUIRE(shell("cp town.inp model && ln -s model soft && ln model hard && cp town.inp OLD.Inp") == 0);
  for (const std::string arguments :
       {"model model", "model ./model", "model a.rpt model", "model soft", "model hard", "model a.rpt a.rpt",
        "model new ./new", "a.rpt town.inp", "absent town.inp", "model OLD.Inp"}) {
    CAPTURE(arguments);
    CHECK(shell("loopflow " + arguments) == 100);
    CHECK(contains(err, "Error 301"));
    for (const char* name : {"model", "town.inp", "OLD.Inp"}) CHECK((file(name) == town_with("")));
    check_untouched();
  }
}

TEST_CASE_FIXTURE(EarlierResults, "a path that cannot be written is an error that names it") {
  CHECK(shell("loopflow town.inp nowhere/b.rpt a.out") == 100);
  CHECK(contains(err, "Error 303: cannot open report file: nowhere/b.rpt: No such file or directory"));
  CHECK(shell("mkdir folder && loopflow town.inp a.rpt folder") == 100);
  CHECK(contains(err, "Error 304: cannot open binary output file: folder: Is a directory"));
  check_untouched();
}

TEST_CASE_FIXTURE(EarlierResults, "a full disk is an error, and replaces nothing") {
  SUBCASE("for the report") {
    CHECK(shell("loopflow town.inp /dev/full a.out") == 100);
    CHECK(contains(err, "Error 309"));
  }
  SUBCASE("for the binary file") {
    CHECK(shell("loopflow town.inp a.rpt /dev/full") == 100);
    CHECK(contains(err, "Error 308"));
  }
  SUBCASE("in the middle of a run, on either thread") {
    folder.write("long.inp", town_with("[TIMES]\nDuration 2000\n[REPORT]\nStatus No\nNodes None\nLinks None"));
    for (const std::string threads : {"1", "2"}) {
      CHECK(shell("ulimit -f 1000 && loopflow long.inp a.rpt a.out --threads " + threads) == 100);
      CHECK(contains(err, "Error 308"));
    }
  }
  check_untouched();
}

TEST_CASE_FIXTURE(EarlierResults, "a signal ends a run, and replaces nothing") {
  constexpr int shell_signal_base = 128;
  SUBCASE("Ctrl-C") {
    CHECK(signal_a_run("INT") == shell_signal_base + SIGINT);
    CHECK(contains(err, "interrupted; no file was replaced"));
  }
  SUBCASE("a request to terminate") { CHECK(signal_a_run("TERM") == shell_signal_base + SIGTERM); }
  check_untouched();
}

TEST_CASE_FIXTURE(EarlierResults, "a signal is heard within a solve or a step of quality that would last for hours") {
  constexpr int stopped_by_first_signal = 124;
  folder.write("cases.csv", "scenario,property,element,value\nA,status,P1,closed\n");
  folder.write("trials.inp", town_with("[OPTIONS]\nTrials 1000000000\nHeaderror 1e-300"));
  folder.write("quality.inp", town_with("[TIMES]\nDuration 500000\nHydraulic Timestep 500000\nPattern Timestep 500000\n"
                                        "Report Timestep 500000\nQuality Timestep 1 sec\n[OPTIONS]\nQuality Age"));
  for (const std::string command : {"trials.inp a.rpt a.out", "quality.inp a.rpt a.out",
                                    "batch quality.inp cases.csv --watch quality:Farm -o a.out", "bench trials.inp",
                                    "compare trials.inp --against ./peer"}) {
    CAPTURE(command);
    CHECK(shell("mkdir -p scratch && echo '#!/bin/sh' >peer && TMPDIR=$PWD/scratch timeout -k 3 0.5 loopflow " +
                command) == stopped_by_first_signal);
    CHECK(shell("rmdir scratch") == 0);
    check_untouched();
  }
}

TEST_CASE_FIXTURE(EarlierResults, "a file with two names gets the results under both") {
  CHECK(shell("head -c 9000000 /dev/zero >a.out && ln a.out b.out && loopflow -q town.inp a.rpt a.out && "
              "loopflow -q town.inp c.rpt c.out && cmp b.out c.out") == 0);
}

TEST_CASE_FIXTURE(Session, "a failed write to standard output is an error") {
  REQUIRE(shell("loopflow -q town.inp a.rpt a.out") == 0);
  for (const std::string command : {"run town.inp", "check town.inp", "loops town.inp", "--version",
                                    "compare a.out a.out", "criticality town.inp -o a.csv"}) {
    CAPTURE(command);
    CHECK(shell("loopflow " + command + " >/dev/full") == (command.starts_with("compare") ? 2 : 100));
    CHECK(contains(err, "standard output"));
  }
}

TEST_CASE_FIXTURE(EarlierResults, "a model cannot have a file outside its own and the report's folder overwritten") {
  REQUIRE(shell("mkdir sub && ln -s .. sub/up && ln -s ../a.rpt sub/link") == 0);
  for (const std::string option : {"[REPORT]\nFile ", "[OPTIONS]\nHydraulics Save "}) {
    for (const std::string& path :
         {std::string("../a.rpt"), std::string("up/a.rpt"), std::string("link"), '"' + folder.path("a.rpt") + '"'}) {
      CAPTURE(path);
      folder.write("sub/m.inp", town_with(option + path));
      CHECK(shell("cd sub && loopflow m.inp m.rpt") == 100);
      CHECK(contains(err, "--allow-outside-paths"));
      check_untouched();
    }
  }
  folder.write("sub/m.inp", town_with("[REPORT]\nFile ../a.rpt"));
  CHECK(shell("cd sub && loopflow m.inp m.rpt --allow-outside-paths") == 0);
  CHECK(contains(file("a.rpt"), "Node Results"));
}

TEST_CASE_FIXTURE(EarlierResults, "a model's relative path goes beside the report if the working folder is elsewhere") {
  REQUIRE(shell("mkdir sub") == 0);
  folder.write("sub/m.inp", town_with("[REPORT]\nFile a.rpt"));
  CHECK(shell("loopflow sub/m.inp sub/m.rpt") == 0);
  CHECK(contains(file("sub/a.rpt"), "Node Results"));
  check_untouched();
}

TEST_CASE_FIXTURE(EarlierResults, "a model cannot have itself, another model or another output overwritten") {
  for (const std::string sections : {"[OPTIONS]\nHydraulics Save m.inp", "[OPTIONS]\nHydraulics Save a.out",
                                     "[REPORT]\nFile town.inp", "[OPTIONS]\nHydraulics Use a.out"}) {
    CAPTURE(sections);
    folder.write("m.inp", town_with(sections));
    CHECK(shell("loopflow m.inp a.rpt a.out") == 100);
    CHECK(contains(err, "Error 301"));
    check_untouched();
  }
}

}  // namespace loopflow::testing
