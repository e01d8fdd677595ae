#include <doctest/doctest.h>

#include "engine/solver/linear/backend.hpp"
#include "io/version.hpp"
#include "tests/cli/session.hpp"

namespace loopflow::testing {

TEST_CASE_FIXTURE(Session, "runepanet's form writes both files and a summary") {
  CHECK(shell("loopflow town.inp a.rpt a.out") == 0);
  CHECK(listing() == std::set<std::string>{"town.inp", "a.rpt", "a.out"});
  CHECK(contains(out, "25 nodes, 31 links"));
  CHECK(contains(out, "to 72:00:00 hrs, 82 steps, 276 trials"));
  CHECK(contains(out, "Warnings  none"));
  CHECK(err.empty());
}

TEST_CASE_FIXTURE(Session, "the run command writes only what is asked for, and the same") {
  CHECK(shell("loopflow run town.inp") == 0);
  CHECK(listing().size() == 1);
  CHECK(shell("loopflow town.inp a.rpt a.out && loopflow run town.inp --report b.rpt --output b.out") == 0);
  CHECK(undated(file("a.rpt")) == undated(file("b.rpt")));
  CHECK((file("a.out") == file("b.out")));
}

TEST_CASE_FIXTURE(Session, "options may stand anywhere, and --quiet prints nothing") {
  CHECK(shell("loopflow --quiet town.inp --threads 2 a.rpt --space nodes") == 0);
  CHECK(out + err == "");
  CHECK(shell("loopflow run town.inp --threads 2 --space nodes") == 0);
  CHECK(contains(out, "node space"));
  CHECK(contains(out, "on 2 threads"));
}

TEST_CASE_FIXTURE(Session, "loops and bench tell CHOLMOD's share for each --factor") {
  CHECK(shell("loopflow loops town.inp --factor cholmod") == (has_cholmod() ? 0 : 100));
  CHECK(contains(out + err, has_cholmod() ? "100% of the multiply-adds" : "--factor"));
  CHECK(shell("loopflow bench town.inp --repeats 1 --factor builtin") == 0);
  CHECK(contains(out, "CHOLMOD does 0%") == has_cholmod());
}

TEST_CASE_FIXTURE(Session, "warnings are shown, and leave the exit status 0") {
  folder.write("high.inp", town_with("[JUNCTIONS]\nPeak 140 1\n[PIPES]\nUp Farm Peak 100 100 100"));
  CHECK(shell("loopflow high.inp a.rpt") == 0);
  CHECK(contains(out, "WARNING: Negative pressures at 0:00:00 hrs."));
}

TEST_CASE_FIXTURE(Session, "an error in the model is exit status 100, with its place") {
  folder.write("bad.inp", "[RESERVOIRS]\nR 9\n[PIPES]\nP R X 1 1 1\n");
  CHECK(shell("loopflow -q bad.inp a.rpt a.out") == 100);
  CHECK(contains(err, "bad.inp:4: error 203"));
  CHECK(contains(file("a.rpt"), "Error 203"));
  CHECK(!listing().contains("a.out"));
}

TEST_CASE_FIXTURE(Session, "a missing model is error 302, and no file is written") {
  CHECK(shell("loopflow absent.inp a.rpt a.out") == 100);
  CHECK(contains(err, "Error 302"));
  CHECK(contains(err, "absent.inp"));
  CHECK(listing().size() == 1);
}

TEST_CASE_FIXTURE(Session, "wrong arguments are exit status 100") {
  for (const std::string arguments :
       {"", "town.inp", "town.inp a b c", "run", "run town.inp --fast", "run town.inp --threads -1",
        "run town.inp --threads two", "run town.inp --space outer", "run town.inp --factor dense"}) {
    CAPTURE(arguments);
    CHECK(shell("loopflow " + arguments) == 100);
    CHECK(err.starts_with("loopflow: "));
    CHECK(listing().size() == 1);
  }
}

TEST_CASE_FIXTURE(Session, "--help and --version") {
  CHECK(shell("loopflow --help") == 0);
  CHECK(contains(out, "IN.inp OUT.rpt [OUT.out]"));
  CHECK(contains(out, "\n  run "));
  CHECK(shell("loopflow run --help") == 0);
  CHECK(contains(out, "--report"));
  CHECK(shell("loopflow --version") == 0);
  CHECK(out.starts_with("loopflow " + std::string(version()) + "\n"));
  CHECK(contains(out, has_cholmod() ? "\nLinear algebra: SuiteSparse" : "\nLinear algebra: Eigen"));
  CHECK(contains(out, "\nVector kernels: "));
}

TEST_CASE_FIXTURE(Session, "paths may hold blanks and any script") {
  CHECK(shell("mkdir 'réseau 水' && cp town.inp 'réseau 水/м.inp' && loopflow 'réseau 水/м.inp' 'réseau 水/м.rpt'") ==
        0);
  CHECK(contains(file("réseau 水/м.rpt"), "Node Results"));
}

TEST_CASE_FIXTURE(Session, "a file sent to standard output is all that goes there") {
  REQUIRE(shell("loopflow town.inp a.rpt a.out") == 0);
  CHECK(shell("loopflow town.inp /dev/stdout | cat") == 0);
  CHECK(undated(out) == undated(file("a.rpt")));
  CHECK(shell("loopflow town.inp /dev/null /dev/stdout | cat") == 0);
  CHECK((out == file("a.out")));
  CHECK(shell("echo before; loopflow town.inp /dev/null /dev/stdout; echo after") == 0);
  CHECK((out == "before\n" + file("a.out") + "after\n"));
}

}  // namespace loopflow::testing
