#include "io/inp/writer.hpp"

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <utility>

#include "engine/model/error.hpp"
#include "engine/model/units.hpp"
#include "tests/inp/samples.hpp"
#include "tests/support/paths.hpp"

namespace loopflow::testing {
namespace {

void check_round_trip(const Network& network, const ReadOptions& options) {
  const std::string text = inp_text(network);
  const Network again = network_of(text, options);
  CHECK(first_difference(network, again) == "");
}

/// A file cannot ask for a metric pump's true rating, so the writer gives the power that EPANET 2.3.5 makes that of.
void fold_rated_power(Network& network) {
  if (std::exchange(network.hydraulics.inflate_metric_power, true)) return;
  for (Link& link : network.links) {
    if (link.pump) link.pump->power *= Units(network).power;
  }
}

}  // namespace

TEST_CASE("a written model reads back unchanged, also as strictly as EPANET reads") {
  for (const std::string_view more :
       {"", "[OPTIONS]|UNITS CMH|PRESSURE KPA|HEADLOSS D-W|[REACTIONS]|ROUGHNESS CORRELATION -1",
        "[OPTIONS]|UNITS IMGD|HEADLOSS C-M|VISCOSITY 1e-9|DIFFUSIVITY 0|HTOL 0.01|QTOL 0.02|RQTOL 1e-5",
        "[OPTIONS]|DEMAND MODEL PDA|UNBALANCED STOP|HYDRAULICS SAVE a.hyd|[REPORT]|FILE b.txt|LINKS P2 V1",
        "[OPTIONS]|TRIALS 0.5|MAXCHECK 0.5", "[TANKS]|T3 0 1 1 2 1e99", "[OPTIONS]|PATTERN none|[PATTERNS]|1 2",
        "[STATUS]|V1 OPEN|V2 CLOSED|V4 CLOSED|PU1 0.8",
        "[CONTROLS]|LINK PU1 0.7 AT TIME 4.1|LINK P2 OPEN AT TIME 245 SEC|LINK V4 CLOSED AT CLOCKTIME 11:59 PM",
        "[RULES]|RULE 3|IF SYSTEM TIME = 0.0001|THEN PUMP PU1 SETTING = 0.5|PRIORITY -1|DISABLED",
        "[RESERVOIRS]|R2 5|[PIPES]|P20 R2 J1 1e-3 1 1", "[TIMES]|STATISTIC RANGE|REPORT START 1:00:01"}) {
    CAPTURE(std::string(more));
    check_round_trip(network_of(everything_and(more)), {.strict = true});
  }
  for (const std::string_view quality : {"NONE", "AGE", "CHEMICAL", "TRACE R1", "Fluoride ug/L"}) {
    check_round_trip(network_of(replaced(everything(), "Chlorine mg/L", quality)), {.strict = true});
  }
}

TEST_CASE("IDs with blanks, in a code page or over 31 bytes are written back") {
  for (const std::string_view id :
       {"\"High Street\"", "Ch\xE2teau", "Junction_of_High_Street_and_Mill_Lane", "ALLEY"}) {
    check_round_trip(network_of(replaced(everything(), "J3", id)), {});
  }
}

TEST_CASE("a rated metric pump is written so that EPANET 2.3.5 delivers its rating") {
  const Network rated = network_of(replaced(everything(), "GPM", "LPS"), {.rated_power = true});
  check_holds(inp_text(rated), "3.7285");
}

TEST_CASE("a title or comment cannot turn into data") {
  Network network = network_of(everything());
  network.title[0] = "[END]";
  network.nodes[0].notes->comment = "first\nJ99 5 5";
  CHECK(network_of(inp_text(network)).node_count() == network.node_count());
}

TEST_CASE("write_inp writes the file, or throws") {
  const ScratchFolder folder;
  const Network network = network_of(everything());
  write_inp(network, folder.path("saved.inp"));
  CHECK(first_difference(read_inp(folder.path("saved.inp")).network, network) == "");
  CHECK_THROWS_AS(write_inp(network, folder.path("absent/saved.inp")), Error);
}

// .ci/checks/round-trip runs this, since the corpus is not part of the project.
TEST_CASE("every model of a corpus reads back unchanged" * doctest::skip()) {
  const char* const corpus = std::getenv("LOOPFLOW_CORPUS");
  REQUIRE(corpus != nullptr);
  int models = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(corpus)) {
    if (entry.path().extension() != ".inp" || entry.path().parent_path().filename() == "invalid") continue;
    CAPTURE(entry.path().string());
    Network network = network_of(read_file(entry.path().string()));
    const Network again = network_of(inp_text(network));
    fold_rated_power(network);
    CHECK(first_difference(network, again) == "");
    ++models;
  }
  MESSAGE(models, " models");
  CHECK(models > 0);
}

}  // namespace loopflow::testing
