#include "io/inp/reading/headings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/error_text.hpp"
#include "io/inp/text/limits.hpp"
#include "io/inp/text/line.hpp"
#include "io/inp/text/values.hpp"
#include "io/text.hpp"

namespace loopflow::inp {
namespace {

/// A line such as "[P7] J1 J2 100" is no other program's heading, and to skip from there would drop part of the model.
bool interrupts_section(const Block& block, Section previous) {
  if (block.section != Section::unknown || previous == Section::title || previous == Section::unknown) return false;
  const std::string_view data = block.heading.substr(0, block.heading.find(';'));
  const std::string_view rest = trimmed(data.substr(block.name.size()));
  return !block.name.ends_with(']') || std::any_of(rest.begin(), rest.end(), is_blank);
}

void check_heading(const Block& block, bool strict, DiagnosticLog& log) {
  const std::string_view name = truncated(block.name, epanet_line_bytes);
  Diagnostic fault{.line = static_cast<int>(block.heading_line),
                   .cause = fmt::format("unknown section {}", name),
                   .text = std::string(truncated(block.heading, epanet_line_bytes)),
                   .length = static_cast<int>(name.size())};
  const bool is_read = !strict && block.section != Section::unknown;
  if (!strict) fault.cause += is_read ? fmt::format("; read as {}", section_name(block.section)) : "; skipped";
  if (const Section similar = similar_section(name); !is_read && similar != Section::unknown) {
    fault.is_likely_cause = true;
    fault.cause += fmt::format(" (did you mean {}?)", section_name(similar));
  }
  // Other programs add dozens of sections, and each is to be named.
  if (!strict) return log.add_leniency(name, std::move(fault));
  fault.code = 299;
  fault.cause += "; a line that starts with [ is a heading";
  fault.heading = fmt::format("{} {}: section contents ignored.", error_message(fault.code), name);
  log.add_error(std::move(fault));
}

Diagnostic warning_on_line(std::size_t line, std::string_view text, std::string cause) {
  Diagnostic warning = general_warning(std::move(cause), static_cast<int>(line));
  warning.text = truncated(text, epanet_line_bytes);
  return warning;
}

/// Calls `visit(line, number)` for the lines with fields, until it returns false.
template <class Visit>
void for_each_row(std::string_view text, std::size_t first_number, Visit visit) {
  Line line;
  FieldEdges edges;
  for (std::size_t number = first_number; !text.empty(); ++number) {
    line.take_from(text, edges);
    if (line.size() > 0 && !visit(line, number)) return;
  }
}

/// Above the first heading and in a title any text will do, so nothing else would tell of a heading without its
/// bracket.
void check_free_text(std::string_view text, std::size_t first_line, DiagnosticLog& log) {
  for_each_row(text, first_line, [&](const Line& line, std::size_t number) {
    const std::string_view word = line[0];
    if (line.size() > 1 || !(word.ends_with(']') || word.ends_with('}'))) return true;
    const Section meant = similar_section(fmt::format("[{}]", word.substr(is_ascii_letter(word.front()) ? 0 : 1)));
    if (meant == Section::unknown || meant == Section::title) return true;
    constexpr std::string_view cause = "'{}' is not a heading, so the lines below it are skipped; did you mean {}?";
    Diagnostic warning = warning_on_line(number, line.text(), fmt::format(cause, word, section_name(meant)));
    warning.is_likely_cause = true;
    log.add_warning(cause, std::move(warning));
    return true;
  });
}

void check_rest_of_heading(const Block& block, DiagnosticLog& log) {
  std::string_view rest = trimmed(block.heading.substr(0, block.heading.find(';')).substr(block.name.size()));
  // A spreadsheet pads a heading with separators, and may quote it.
  if (rest.find_first_not_of("\",] \t") == std::string_view::npos) return;
  constexpr std::string_view cause = "'{}' is skipped, as in EPANET; a heading needs a line of its own";
  Diagnostic warning =
      warning_on_line(block.heading_line, block.heading, fmt::format(cause, truncated(rest, epanet_line_bytes)));
  warning.is_likely_cause = block.section != Section::title;
  log.add_warning(cause, std::move(warning));
}

/// Sections are easily appended to a file that has an [END].
void check_text_after_end(std::string_view text, const Block& last, DiagnosticLog& log) {
  const std::string_view rest = text.substr(last.body.data() + last.body.size() - text.data());
  const std::string_view after_end = rest.substr(std::min(rest.find('\n'), rest.size()));
  for (const Block& block : find_blocks(after_end)) {
    if (block.section == Section::unknown || !has_data(block.body)) continue;
    const std::size_t line = std::min(last.heading_line + last.line_count + block.heading_line - 1, max_lines);
    return log.add_warning(
        {}, warning_on_line(line, block.heading,
                            fmt::format("{} stands after [END], so as in EPANET it is skipped with all that follows",
                                        section_name(block.section))));
  }
}

}  // namespace

void check_headings(std::string_view text, std::vector<Block>& blocks, bool strict, DiagnosticLog& log) {
  // Toolkit programs open an empty file and build a network in it, so that is no error until a run.
  if (blocks.empty())
    return log.add_warning({}, general_warning("the file is empty; a model needs nodes, links and a source"));
  check_free_text(text.substr(0, blocks.front().heading.data() - text.data()), 1, log);
  Section previous = Section::unknown;
  for (Block& block : blocks) {
    if (!block.exact) check_heading(block, strict || interrupts_section(block, previous), log);
    if (!block.exact && strict) block.section = Section::unknown;
    if (block.section != Section::unknown) check_rest_of_heading(block, log);
    if (block.section == Section::title) check_free_text(block.body, block.heading_line + 1, log);
    previous = block.section;
  }
  check_text_after_end(text, blocks.back(), log);
}

void put_causes_first(std::span<const Block> blocks, std::vector<Diagnostic>& diagnostics) {
  if (std::ranges::count(diagnostics, Severity::error, &Diagnostic::severity) == 0) return;
  std::set<std::string_view> culprits;
  for (const Diagnostic& one : diagnostics) {
    if (one.severity == Severity::error && one.offset < std::ssize(one.text))
      culprits.insert(std::string_view(one.text).substr(one.offset, one.length));
  }
  std::set<std::size_t> headings;
  for (const Block& block : blocks) {
    if (block.section != Section::unknown) continue;
    for_each_row(block.body, 0, [&](const Line& line, std::size_t /*number*/) {
      if (culprits.contains(line[0])) headings.insert(block.heading_line);
      return !headings.contains(block.heading_line);
    });
  }
  for (Diagnostic& one : diagnostics) one.is_likely_cause = one.is_likely_cause || headings.contains(one.line);
  std::stable_partition(diagnostics.begin(), diagnostics.end(),
                        [](const Diagnostic& one) { return one.is_likely_cause; });
}

}  // namespace loopflow::inp
