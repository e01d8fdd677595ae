#include "io/results/binary_reader.hpp"

#include <doctest/doctest.h>

#include <cstring>

#include "tests/compare/village.hpp"

namespace loopflow::testing {
namespace {

std::string village_binary(const std::string& model = village()) {
  const RunFolder folder;
  folder.run("a", model);
  return folder.read("a.out");
}

Period period_of(const ResultSet& results, std::size_t index) {
  Period period(results.contents().network.node_count(), results.contents().network.link_count());
  results.read(index, period);
  return period;
}

std::string binary_refusal(const std::string& bytes) {
  return refusal_of([&] { read_binary_results(bytes, "a.out"); });
}

std::string with_word(std::string bytes, std::size_t index, std::int32_t value) {
  std::memcpy(bytes.data() + index * sizeof value, &value, sizeof value);
  return bytes;
}

TEST_CASE("A binary file gives the network, the times and the values") {
  const std::string bytes = village_binary();
  const auto results = read_binary_results(bytes, "a.out");
  const ResultContents& contents = results->contents();
  const Network& network = contents.network;
  CHECK(network.title[0] == "A village");
  CHECK(network.node_count() == 8);
  CHECK(network.nodes[network.find_node("Spring")].type == NodeType::reservoir);
  CHECK(network.nodes[network.find_node("Tower")].type == NodeType::tank);
  const Link& valve = network.links[network.find_link("Reducer")];
  CHECK(valve.type == LinkType::prv);
  CHECK(network.nodes[valve.to].id == "Weir");
  CHECK(contents.units.flow == FlowUnit::lps);
  CHECK(network.quality.kind == QualityKind::age);
  REQUIRE(contents.times.size() == 13);
  CHECK(contents.times.back() == 12 * 3600);
  REQUIRE(contents.energy.size() == 1);
  CHECK(contents.energy[0].usage == doctest::Approx(100.0 * 8 / 12));

  const Period period = period_of(*results, 6);
  CHECK(period[Field::demand][network.find_node("Green")] == doctest::Approx(4 * 1.5));
  CHECK(period[Field::pressure][network.find_node("Weir")] == doctest::Approx(20));
  CHECK(period[Field::flow][network.find_link("Lane")] == doctest::Approx(1.5));
}

TEST_CASE("The short IDs of versions before 2.00.11 are read") {
  const std::string bytes = village_binary();
  constexpr std::size_t first_id = 15 * 4 + 3 * 80 + 2 * 260;
  constexpr std::size_t ids = 2 + 8 + 8;  // the chemical, its unit, the nodes and the links
  std::string old = bytes.substr(0, first_id);
  for (std::size_t i = 0; i < ids; ++i) old += bytes.substr(first_id + 32 * i, 16);
  old += bytes.substr(first_id + 32 * ids);

  const auto results = read_binary_results(old, "old.out");
  const Network& network = results->contents().network;
  CHECK(network.links.back().id == "Reducer");
  CHECK(period_of(*results, 12)[Field::flow][network.find_link("Lane")] == doctest::Approx(1.5));
}

TEST_CASE("A statistic is one period") {
  const std::string bytes = village_binary(edited(village(), "Duration", "Statistic Maximum\nDuration"));
  const auto results = read_binary_results(bytes, "a.out");
  REQUIRE(results->contents().times.size() == 1);
  CHECK(period_of(*results, 0)[Field::demand][results->contents().network.find_node("Green")] == doctest::Approx(6));
}

TEST_CASE("A binary file that is cut anywhere is refused") {
  const std::string bytes = village_binary();
  for (std::size_t size = 4; size < bytes.size(); size += 37) {
    CHECK(contains(binary_refusal(bytes.substr(0, size)), "a.out is truncated"));
  }
  const std::string without_middle = bytes.substr(0, 3000) + bytes.substr(3400);
  CHECK(contains(binary_refusal(without_middle), "do not make 13 periods of 8 nodes and 8 links"));
}

TEST_CASE("A damaged binary file is refused with the cause") {
  const std::string bytes = village_binary();
  CHECK(contains(binary_refusal(with_word(bytes, 0, 1)), "is not an EPANET binary output file"));
  CHECK(contains(binary_refusal(with_word(bytes, 2, -8)), "-8 for the number of nodes"));
  CHECK(contains(binary_refusal(with_word(bytes, 2, 2'000'000'000)), "truncated or damaged"));
  CHECK(contains(binary_refusal(with_word(bytes, 9, 40)), "40 for the flow unit"));
  CHECK(contains(binary_refusal(with_word(bytes, 13, 0)), "its times do not advance"));
  constexpr std::size_t first_link_end = 221 + 8 * 16;
  CHECK(contains(binary_refusal(with_word(bytes, first_link_end, 9)), "9 for a link's end"));
}

}  // namespace
}  // namespace loopflow::testing
