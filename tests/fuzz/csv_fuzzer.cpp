// Reads any bytes as each kind of list.

#include <cstdint>

#include "engine/model/error.hpp"
#include "io/convergence/flow_list.hpp"
#include "io/inp/reader.hpp"
#include "io/lists/element_lists.hpp"
#include "io/lists/scenario_list.hpp"

namespace loopflow {
namespace {

template <class Read>
void read_or_refuse(Read read) {
  try {
    read();
  } catch (const Error&) {
    // A refusal is the right answer to most inputs.
  }
}

void fuzz_lists(const ListText& text) {
  static const Network network =
      read_inp_text(
          "[JUNCTIONS]\nJ1 1\nJ2 1 2\n\xD3\xE7\xE5\xEB 0\n[TANKS]\nT1 9 1 0 2 5\n[PIPES]\nP1 T1 J2 9 9 99\n"
          "1 J2 \xD3\xE7\xE5\xEB 9 9 99\n[PUMPS]\nPU1 J2 J1 POWER 1\n[VALVES]\nV1 J1 J2 9 PRV 5\n[PATTERNS]\nDay 1 2\n"
          "[TAGS]\nNODE J1 east\nLINK P1 east\n")
          .network;
  read_or_refuse([&] { read_hydrant_list(network, text, ""); });
  read_or_refuse([&] { read_hydrant_list(network, text, "flow"); });
  read_or_refuse([&] { read_link_list(network, text); });
  read_or_refuse([&] { read_valve_list(network, text); });
  read_or_refuse([&] { read_scenario_list(network, text); });
  read_or_refuse([&] { parse_initial_flows(network, text.bytes, text.name); });
}

}  // namespace
}  // namespace loopflow

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  loopflow::fuzz_lists({"list.csv", {reinterpret_cast<const char*>(data), size}});
  return 0;
}
