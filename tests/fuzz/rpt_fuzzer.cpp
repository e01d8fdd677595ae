// Reads any bytes as a report, and then each of its periods.

#include <cstdint>
#include <stdexcept>

#include "io/results/report_reader.hpp"

namespace loopflow {
namespace {

void fuzz_report(std::string_view text) {
  first_report_error(text);
  const auto results = read_report_results(text, "report");
  const ResultContents& contents = results->contents();
  Period period(contents.network.node_count(), contents.network.link_count());
  for (std::size_t i = 0; i < contents.times.size(); ++i) results->read(i, period);
}

}  // namespace
}  // namespace loopflow

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    loopflow::fuzz_report({reinterpret_cast<const char*>(data), size});
  } catch (const std::runtime_error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
