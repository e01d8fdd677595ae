// Reads any bytes as a binary file. What reads must bear comparison with a copy of itself that has one byte changed.

#include <cstdint>
#include <stdexcept>

#include "analysis/compare/comparison_text.hpp"
#include "io/results/binary_reader.hpp"

namespace loopflow {
namespace {

void fuzz_binary(std::string_view bytes) {
  const auto first = read_binary_results(bytes, "first");
  std::string changed(bytes);
  // The version word, which means nothing to the reader, lets the fuzzer choose the byte.
  changed[(256 * static_cast<std::uint8_t>(bytes[5]) + static_cast<std::uint8_t>(bytes[4])) % bytes.size()] ^= 0x41;
  const auto second = read_binary_results(changed, "second");
  const ComparisonInput input{.runs = {{{"first", first.get()}, {"second", second.get()}}}};
  comparison_text(input, compare_runs(input));
}

}  // namespace
}  // namespace loopflow

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    loopflow::fuzz_binary({reinterpret_cast<const char*>(data), size});
  } catch (const std::runtime_error&) {
    // A refusal is the right answer to most inputs.
  }
  return 0;
}
