// Reads and checks any bytes as a model. What reads without error must be written as a file that does so too.

#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "analysis/check/check.hpp"
#include "io/inp/text/encoding.hpp"
#include "io/inp/writer.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// Gives a few random lines some elements to refer to.
constexpr std::string_view small_model =
    "[JUNCTIONS]\nJ1 1\nJ2 1 2\n[TANKS]\nT1 9 1 0 2 5\n[PIPES]\nP2 T1 J2\n[PUMPS]\nPU1 J2 J1 POWER 1\n";

void require_rereading(const Network& network) {
  const std::string text = inp_text(network);
  // An ID that starts or ends in a no-break space cannot be told from a padded one.
  if (inp::PlainText(text).odd_spaces() == inp::PlainText::OddSpaces::padding) return;
  const ReadResult again = read_inp_text(text, {.keep_unused = true});
  if (again.ok() && again.network.node_count() == network.node_count() &&
      again.network.link_count() == network.link_count()) {
    return;
  }
  std::fputs(text.c_str(), stderr);
  for (const Diagnostic& diagnostic : again.diagnostics) std::fputs(compiler_message(diagnostic, "").c_str(), stderr);
  std::abort();
}

void fuzz_model(std::string_view bytes) {
  const ReadOptions options{.strict = bytes.size() % 4 == 0};
  const CheckResult checked = check_inp_text(bytes, options);
  for (const Diagnostic& diagnostic : checked.diagnostics) {
    if (!is_utf8(compiler_message(diagnostic, "model.inp", checked.encoding))) std::abort();
    report_lines(diagnostic);
  }
  const ReadResult read = read_inp_text(bytes, options);
  if (read.ok()) require_rereading(read.network);
}

}  // namespace
}  // namespace loopflow

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  loopflow::fuzz_model(bytes);
  if (bytes.find("[JUNC") == std::string_view::npos)
    loopflow::fuzz_model(std::string(loopflow::small_model).append(bytes));
  return 0;
}
