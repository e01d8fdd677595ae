#include "loopflow.h"
#include "tests/support/paths.hpp"
#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

/// Tanks that would swing, behind a pipe with a check valve.
constexpr const char* swinging_model =
    "[JUNCTIONS]\nTee 0 0\nTown 0 1\n[TANKS]\nA 20 5 0 6 5\nB 20 2 0 6 5\n[PIPES]\nPA A Tee 30 250 120\n"
    "PB Tee B 30 250 120\nMain Tee Town 100 100 120 0 CV\n[OPTIONS]\nUnits LPS\nQuality Age\n[TIMES]\nDuration 2\n";

struct SwingingProject {
  SwingingProject() { EN_createproject(&handle); }
  ~SwingingProject() { EN_deleteproject(handle); }
  SwingingProject(const SwingingProject&) = delete;
  SwingingProject& operator=(const SwingingProject&) = delete;

  double departures() const {
    double count = -1;
    REQUIRE(LF_getstatistic(handle, LF_DEPARTURES, &count) == 0);
    return count;
  }

  ScratchFolder folder;
  std::string model = folder.write("model.inp", swinging_model);
  std::string report = folder.path("model.rpt");
  EN_Project handle = nullptr;
};

}  // namespace

TEST_CASE_FIXTURE(SwingingProject, "the departures of the last run are counted") {
  REQUIRE(EN_open(handle, model.c_str(), report.c_str(), "") == 0);
  CHECK(departures() == 0);
  for (int run = 0; run < 2; ++run) {
    REQUIRE(EN_solveH(handle) == 0);
    CHECK(departures() == 1);
  }
  REQUIRE(LF_setoption(handle, LF_RESCUE, 0) == 0);
  REQUIRE(EN_solveH(handle) == 0);
  CHECK(departures() == 0);
}

TEST_CASE_FIXTURE(SwingingProject, "and those of a whole run, though it closes the project") {
  REQUIRE(EN_runproject(handle, model.c_str(), report.c_str(), "", nullptr) == 0);
  CHECK(departures() == 1);
}

TEST_CASE_FIXTURE(SwingingProject, "LF_CORRECTED holds whether it is set before or after the opening") {
  const auto age_in_town = [&] {
    double age = -1;
    REQUIRE(EN_solveH(handle) == 0);
    REQUIRE(EN_solveQ(handle) == 0);
    REQUIRE(EN_getnodevalue(handle, 2, EN_QUALITY, &age) == 0);
    return age;
  };
  REQUIRE(LF_setoption(handle, LF_CORRECTED, 1) == 0);
  CHECK(LF_setoption(handle, LF_RESCUE, 0) == 213);
  REQUIRE(EN_open(handle, model.c_str(), report.c_str(), "") == 0);
  const double age = age_in_town();
  const double count = departures();
  CHECK(count > 1);
  REQUIRE(LF_setoption(handle, LF_CORRECTED, 0) == 0);
  age_in_town();
  CHECK(departures() == 1);
  REQUIRE(LF_setoption(handle, LF_CORRECTED, 1) == 0);
  CHECK(age_in_town() == age);
  CHECK(departures() == count);
}
