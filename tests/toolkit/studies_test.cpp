#include <array>
#include <cmath>
#include <vector>

#include "loopflow.h"
#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

/// A reservoir at 100 m, a wide main to A, and a lane on to B. The reservoir is defined first.
constexpr const char* lane_model =
    "[RESERVOIRS]\nR 100\n[JUNCTIONS]\nA 0 10\nB 50 4\n[PIPES]\nMain R A 1 999 140\nLane A B 1000 100 100\n"
    "[TIMES]\nDuration 2\n[OPTIONS]\nUnits LPS\n";
enum LaneNode { node_a = 1, node_b, node_r };
enum LaneLink { main_pipe = 1, lane_pipe };

/// In m, for L/s.
double lane_loss(double flow) { return 10.667 * 1000 * std::pow(flow / 1000 / 100, 1.852) / std::pow(0.1, 4.871); }

doctest::Approx roughly(double value) { return doctest::Approx(value).epsilon(2e-3); }

}  // namespace

TEST_CASE("LF_fireflow fills as many columns as the caller has") {
  HandleClient api(lane_model);
  const std::array junctions{int{node_b}, int{node_a}};
  const std::array<double, 2> needed{6, NAN};
  const std::array<double, 4> limits{500, 20, NAN, INFINITY};
  std::array<std::array<double, 9>, 2> rows{};
  REQUIRE(LF_fireflow(api.handle, 0, limits.data(), 2, junctions.data(), needed.data(), 9, rows[0].data()) == 0);
  CHECK(rows[0][LF_FIRE_OUTCOME] == LF_SOLVED);
  CHECK(rows[0][LF_FIRE_STATIC_PRESSURE] == roughly(50 - lane_loss(4)));
  CHECK(lane_loss(4 + rows[0][LF_FIRE_AVAILABLE_FLOW]) == roughly(30));
  CHECK(rows[0][LF_FIRE_LIMIT] == LF_LIMIT_HYDRANT_PRESSURE);
  CHECK(rows[0][LF_FIRE_LIMIT_AT] == node_b);
  CHECK(rows[0][LF_FIRE_NEEDED_PRESSURE] == roughly(50 - lane_loss(10)));
  CHECK(rows[0][LF_FIRE_VERDICT] == 0);
  CHECK(std::isnan(rows[0][8]));
  CHECK(rows[1][LF_FIRE_AVAILABLE_FLOW] == roughly(500));
  CHECK(std::isnan(rows[1][LF_FIRE_NEEDED_PRESSURE]));

  std::array<double, 3> outcomes{9, 9, 9};
  REQUIRE(LF_fireflow(api.handle, 3600, nullptr, 2, junctions.data(), nullptr, 1, outcomes.data()) == 0);
  CHECK(outcomes == std::array<double, 3>{LF_SOLVED, LF_SOLVED, 9});
  const int reservoir = node_r;
  CHECK(LF_fireflow(api.handle, 0, nullptr, 1, &reservoir, nullptr, 1, outcomes.data()) == 203);
  CHECK(LF_fireflow(api.handle, 9999, nullptr, 2, junctions.data(), nullptr, 1, outcomes.data()) == 213);
  CHECK(LF_fireflow(api.handle, 0, nullptr, 2, nullptr, nullptr, 1, outcomes.data()) == 251);
  CHECK(LF_fireflow(api.handle, 0, nullptr, 2, junctions.data(), nullptr, 1, nullptr) == 251);
  CHECK(LF_fireflow(HandleClient().handle, 0, nullptr, 0, nullptr, nullptr, 0, nullptr) == 102);
}

TEST_CASE("LF_criticality shuts links and segments, and leaves an open solver as it was") {
  HandleClient api(lane_model);
  api.solve_first_step();
  const double pressure = api.node(node_b, EN_PRESSURE);
  const std::array links{int{lane_pipe}, int{main_pipe}};
  std::array<std::array<double, 8>, 2> rows{};
  REQUIRE(LF_criticality(api.handle, 0, 0, 0, 0, nullptr, nullptr, 2, links.data(), 8, rows[0].data()) == 0);
  CHECK(rows[0][LF_OUTAGE_UNMET_DEMAND] == roughly(4));
  CHECK(rows[0][LF_OUTAGE_LOWEST_AT] == node_a);
  CHECK(rows[1][LF_OUTAGE_UNMET_SHARE] == roughly(100));
  CHECK(std::isnan(rows[1][LF_OUTAGE_LOWEST_PRESSURE]));

  const int valve_link = main_pipe;
  const int valve_node = node_a;
  REQUIRE(LF_criticality(api.handle, 0, 1800, 0, 1, &valve_link, &valve_node, 1, links.data(), 8, rows[0].data()) == 0);
  CHECK(rows[0][LF_OUTAGE_UNMET_DEMAND] == roughly(14 * 1.8));
  std::array<int, 2> of_links{};
  std::array<int, 3> of_nodes{};
  REQUIRE(LF_getsegments(api.handle, 1, &valve_link, &valve_node, of_links.data(), of_nodes.data()) == 0);
  CHECK(of_links == std::array{1, 2});
  CHECK(of_nodes == std::array{2, 2, 1});
  const int far_node = node_b;
  CHECK(LF_getsegments(api.handle, 1, &valve_link, &far_node, of_links.data(), of_nodes.data()) == 203);
  CHECK(api.node(node_b, EN_PRESSURE) == pressure);
}

TEST_CASE("LF_batch takes the project as it has been edited, and gives series") {
  HandleClient api(lane_model);
  OK(setnodevalue, node_b, EN_ELEVATION, 40);
  const std::array counts{0, 2};
  const std::array<int, 2> properties{LF_DEMAND, LF_LEVEL};
  const std::array<int, 2> elements{0, node_r};
  const std::array scales{1, 0};
  std::array<double, 2> values{2, 110};
  const std::array<int, 2> quantities{LF_WATCH_FLOW, LF_WATCH_HEAD};
  const std::array<int, 2> watched_elements{lane_pipe, node_a};
  std::array<long, 2> times{};
  int time_count = 0;
  REQUIRE(LF_getwatchtimes(api.handle, 0, 7200, 2, times.data(), &time_count) == 0);
  CHECK(time_count == 3);
  CHECK(times == std::array<long, 2>{0, 3600});

  std::array<std::array<double, 7>, 2> rows{};
  std::array<double, 12> watched{};
  const auto run = [&](long duration) {
    return LF_batch(api.handle, 0, duration, 2, counts.data(), properties.data(), elements.data(), scales.data(),
                    values.data(), 2, quantities.data(), watched_elements.data(), 7, rows[0].data(), watched.data());
  };
  REQUIRE(run(7200) == 0);
  CHECK(rows[0][LF_BATCH_LOWEST_PRESSURE] == roughly(60 - lane_loss(4)));
  CHECK(watched[8] == roughly(8));
  CHECK(watched[9] == roughly(110));
  REQUIRE(run(0) == 0);
  CHECK(rows[1][LF_BATCH_LOWEST_PRESSURE] == roughly(70 - lane_loss(8)));
  CHECK(rows[1][LF_BATCH_LOWEST_AT] == node_b);
  CHECK(watched[2] == roughly(8));
  values[0] = NAN;
  CHECK(run(0) == 209);
}

TEST_CASE("a progress callback can stop a study, of the shared project too") {
  const LegacyClient api(lane_model);
  int total_seen = 0;
  const auto stop = [](void* data, int /*done*/, int total) { return *static_cast<int*>(data) = total; };
  REQUIRE(LF_setprogress(nullptr, stop, &total_seen) == 0);
  const std::vector<int> junctions(5, node_b);
  std::vector<double> outcomes(5);
  CHECK(LF_fireflow(nullptr, 0, nullptr, 5, junctions.data(), nullptr, 1, outcomes.data()) == LF_STOPPED);
  CHECK(total_seen == 5);
  CHECK(std::isnan(outcomes.back()));
  REQUIRE(LF_setprogress(nullptr, nullptr, nullptr) == 0);
  CHECK(LF_fireflow(nullptr, 0, nullptr, 5, junctions.data(), nullptr, 1, outcomes.data()) == 0);
}
