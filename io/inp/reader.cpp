#include "io/inp/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <new>

#include "engine/model/error.hpp"
#include "io/inp/reading/foreign.hpp"
#include "io/inp/reading/headings.hpp"
#include "io/inp/reading/long_ids.hpp"
#include "io/inp/reading/read_controls.hpp"
#include "io/inp/reading/read_report.hpp"
#include "io/inp/reading/read_sections.hpp"
#include "io/inp/reading/section_walker.hpp"
#include "io/inp/text/encoding.hpp"
#include "io/inp/text/file_bytes.hpp"
#include "io/text.hpp"
#include "platform/file_system.hpp"
#include "platform/memory.hpp"

namespace loopflow {
namespace inp {
namespace {

constexpr int errors_in_file = 200;
/// What EPANET makes of a file in which it finds no model.
constexpr int no_model = 223;

ReadResult refusal(int code, std::string cause, int line = 0) {
  return {.diagnostics = {general_error(code, std::move(cause), line)}, .code = errors_in_file};
}

ReadResult read_plain_text(std::string_view text, const ReadOptions& options) {
  std::vector<Block> blocks = find_blocks(text);
  if (std::string cause = describe_foreign_text(text, blocks); !cause.empty())
    return refusal(no_model, std::move(cause));
  if (!blocks.empty() && blocks.back().heading_line + blocks.back().line_count > max_lines) {
    return refusal(101, fmt::format("the file has more than the limit of {} lines", max_lines));
  }
  if (const std::size_t start = find_long_line(text, max_line_bytes); start != std::string_view::npos) {
    const std::size_t line = std::min(count_line_ends(text.substr(0, start)) + 1, max_lines);
    return refusal(214, fmt::format("the line is longer than the limit of {} MiB", max_line_bytes >> 20),
                   static_cast<int>(line));
  }
  ReadResult result;
  DiagnosticLog log;
  check_headings(text, blocks, options.strict, log);
  read_sections(blocks, options, result.network, result.lines, log);
  result.code = log.error_count() > 0 ? errors_in_file : 0;
  result.diagnostics = log.finish();
  put_causes_first(blocks, result.diagnostics);
  if (result.ok()) result.departures = log.take_departures();
  warn_of_clashing_short_ids(result);
  return result;
}

/// Why EPANET cannot read a file that was saved in this way; empty if it can.
std::string describe_unreadable_form(std::string_view bytes, const PlainText& text) {
  if (!text.wide_encoding().empty())
    return fmt::format("EPANET cannot read {}; save the file as UTF-8", text.wide_encoding());
  if (text.had_bare_carriage_returns() && bytes.find('\n') >= bytes.size() - 1) {
    return "EPANET cannot read lines that end in CR alone; save the file with LF or CR LF";
  }
  if (!bytes.starts_with(utf8_mark)) return {};
  const std::string_view first_line = text.view().substr(0, text.view().find('\n'));
  for (const Block& block : find_blocks(first_line)) {
    if (block.section != Section::title)
      return "a byte-order mark hides the first heading from EPANET; save the file without it";
  }
  return {};
}

ReadResult read_with_best_spaces(std::string_view bytes, PlainText& text, const ReadOptions& options) {
  if (options.strict) {
    std::string cause = describe_unreadable_form(bytes, text);
    return cause.empty() ? read_plain_text(text.view(), options) : refusal(no_model, std::move(cause));
  }
  const PlainText::OddSpaces spaces = text.odd_spaces();
  if (spaces == PlainText::OddSpaces::padding) text.blank_odd_spaces();
  ReadResult result = read_plain_text(text.view(), options);
  if (spaces == PlainText::OddSpaces::padding && !result.ok()) {
    // To EPANET they are letters, and a file that it accepts may rely on that.
    if (ReadResult kept = read_plain_text(PlainText(bytes).view(), options); kept.ok()) return kept;
  }
  if (spaces != PlainText::OddSpaces::inside_words || (result.ok() && result.diagnostics.empty())) return result;
  // People also use a non-breaking space to get a blank into an ID. The reading with fewer faults tells which it is.
  text.blank_odd_spaces();
  ReadResult blanked = read_plain_text(text.view(), options);
  const auto faults = [](const ReadResult& reading) { return std::pair(reading.code, reading.diagnostics.size()); };
  return faults(blanked) < faults(result) ? std::move(blanked) : std::move(result);
}

ReadResult read_bytes(std::string_view bytes, const ReadOptions& options) {
  if (std::string cause = describe_foreign_format(bytes); !cause.empty()) return refusal(no_model, std::move(cause));
  PlainText text(bytes);
  TextEncoding encoding = text.encoding(options.encoding);
  ReadResult result = read_with_best_spaces(bytes, text, options);
  result.network.encoding = std::move(encoding);
  return result;
}

/// Reads `text` as the body of a section.
template <class Read>
std::vector<Diagnostic> read_fragment(const Network& network, Section section, std::string_view text, bool strict,
                                      Read read) {
  const Block block{.section = section, .body = text};
  const SourceLines lines;
  DiagnosticLog log;
  SectionWalker({&block, 1}, network, lines, log, strict).walk({section}, read);
  return log.finish();
}

std::vector<Diagnostic> read_rule_fragment(const Network& network, std::string_view text, bool strict,
                                           std::vector<Rule>& rules) {
  RuleReader reader(network, rules);
  return read_fragment(network, Section::rules, text, strict, [&](const Record& record) { reader.read(record); });
}

}  // namespace
}  // namespace inp

ReadResult read_inp_text(std::string_view bytes, const ReadOptions& options) {
  try {
    return inp::read_bytes(bytes, options);
  } catch (const std::bad_alloc&) {
    return inp::refusal(101, "the model does not fit in the memory that is free");
  }
}

ReadResult read_inp(const std::string& path, const ReadOptions& options) {
  try {
    expect_model(bytes_in_file(path));
    const inp::FileBytes file(path);
    return read_inp_text(file.view(), options);
  } catch (const Error& error) {
    return {.diagnostics = {inp::general_error(error.code(), error.what())}, .code = error.code()};
  }
}

int first_error_code(const std::vector<Diagnostic>& diagnostics) {
  const auto error = std::ranges::find(diagnostics, Severity::error, &Diagnostic::severity);
  return error == diagnostics.end() ? 0 : error->code;
}

int read_report_line(Network& network, std::string_view line) {
  if (!inp::has_data(line)) return 201;
  return first_error_code(inp::read_fragment(network, inp::Section::report, line, true, [&](const inp::Record& record) {
    inp::read_report_option(record, network);
  }));
}

int read_rules(Network& network, std::string_view text) {
  std::vector<Rule> rules;
  const int code = first_error_code(inp::read_rule_fragment(network, text, true, rules));
  if (code == 0) network.rules.insert(network.rules.end(), rules.begin(), rules.end());
  return code;
}

std::vector<Diagnostic> parse_controls(const Network& network, std::string_view text, std::vector<Control>& controls) {
  return inp::read_fragment(network, inp::Section::controls, text, false,
                            [&](const inp::Record& record) { controls.push_back(inp::read_control(record, network)); });
}

std::vector<Diagnostic> parse_rules(const Network& network, std::string_view text, std::vector<Rule>& rules) {
  return inp::read_rule_fragment(network, text, false, rules);
}

}  // namespace loopflow
