#include "tests/inp/samples.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "tests/support/paths.hpp"

namespace loopflow::testing {

const std::string& everything() {
  static const std::string text = replaced(read_file(source_path("tests/inp/models/everything.inp")), "[END]\n", "");
  return text;
}

std::string lines(std::string_view text) {
  std::string result(text);
  std::replace(result.begin(), result.end(), '|', '\n');
  return result + '\n';
}

std::string everything_and(std::string_view more) { return everything() + lines(more); }

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

Network network_of(std::string_view text, const ReadOptions& options) {
  ReadResult result = read_inp_text(text, options);
  INFO(messages(result.diagnostics));
  REQUIRE(result.ok());
  return std::move(result.network);
}

std::string messages(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += compiler_message(diagnostic, "m.inp");
  return text;
}

void check_holds(std::string_view text, std::string_view part) {
  INFO("wanted: ", std::string(part), "\nin: ", std::string(text));
  CHECK(text.find(part) != std::string_view::npos);
}

}  // namespace loopflow::testing
