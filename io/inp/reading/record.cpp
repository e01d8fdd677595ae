#include "io/inp/reading/record.hpp"

#include <cmath>
#include <limits>

#include "io/error_text.hpp"
#include "io/inp/text/limits.hpp"
#include "io/inp/text/quick_number.hpp"
#include "io/inp/text/spelling.hpp"
#include "io/text.hpp"

namespace loopflow::inp {
namespace {

constexpr std::string_view kind_names[] = {"node", "link", "pattern", "curve"};

std::string_view name_of(ElementKind kind) { return kind_names[static_cast<std::size_t>(kind)]; }

template <class Element>
std::string_view nearest_id(const std::vector<Element>& elements, std::string_view id) {
  NearMiss near(id);
  for (const Element& element : elements) near.offer(element.id);
  return near.best();
}

std::string_view nearest_id(const Network& network, ElementKind kind, std::string_view id) {
  switch (kind) {
    case ElementKind::node: return nearest_id(network.nodes, id);
    case ElementKind::link: return nearest_id(network.links, id);
    case ElementKind::pattern: return nearest_id(network.patterns, id);
    case ElementKind::curve: break;
  }
  return nearest_id(network.curves, id);
}

}  // namespace

double Record::number_or_nan(int field) const {
  const std::string_view text = word(field);
  if (text.size() == 1 && text[0] >= '0' && text[0] <= '9') return text[0] - '0';
  const bool has_window = !text.empty() && text.data() + text.size() - body_start_ >= std::ptrdiff_t{decimal_window};
  if (double value = 0; has_window && read_plain_decimal(text, value)) return value;
  return parse_number(text).value_or(std::numeric_limits<double>::quiet_NaN());
}

void Record::report_unused_fields() const {
  constexpr int most_quoted = 20;
  std::string used;
  std::string unused;
  int first_unused = whole_line;
  for (int field = 0; field < size(); ++field) {
    // Programs write an asterisk for a column that is empty.
    const bool is_used = (used_ & bit_of(field)) != 0 || (*this)[field] == "*";
    if (!is_used && first_unused == whole_line) first_unused = field;
    if (!is_used && field > first_unused + most_quoted) break;
    std::string& list = is_used ? used : unused;
    list.append(list.empty() ? "" : " ").append((*this)[field]);
  }
  if (trimmed(unused).empty()) return;
  warn(first_unused, "'{}' is skipped, as in EPANET; the line is read as '{}'", unused, used);
}

int Record::position_among(int field, Keywords keywords) const {
  const std::string_view word = (*this)[field];
  if (word.empty()) return -1;
  const char initial = upper_case(word.front());
  for (int i = 0; i < std::ssize(keywords); ++i) {
    if (keywords[i].word.front() == initial && is(field, keywords[i])) return i;
  }
  return -1;
}

void Record::object_to_id_size() const {
  const std::string_view id = (*this)[0];
  if (id.empty()) fail(252, 0, "the ID is empty");
  tolerate(252, 0, fmt::format("the binary file and the toolkit call it '{}'", short_id(id)),
           "ID '{}' is longer than EPANET's {} bytes", id, max_short_id);
}

void Record::fail_duplicate(ElementKind kind, Index existing) const {
  fail(215, 0, "{} '{}' is also defined on line {}", name_of(kind), (*this)[0], lines_.of(kind, existing));
}

void Record::skip_unknown_keyword(int code, int field, Keywords known) const {
  constexpr std::size_t least_letters = 3;
  use_all();
  NearMiss near((*this)[0]);
  for (const Keyword& keyword : known) {
    near.offer(keyword.word);
    if ((*this)[0].size() < least_letters || !has_prefix(keyword.word, (*this)[0])) continue;
    fail(code, field, "'{}' is too short for a keyword; did you mean {}?", (*this)[0], keyword.word);
  }
  if (!near.best().empty()) fail(code, field, "unknown keyword '{}'; did you mean {}?", (*this)[0], near.best());
  tolerate(code, field, "skipped", "unknown option '{}' in {}", trimmed(text().substr(0, text().find(';'))),
           section_name(section_));
}

void Record::fail_number(int field) const { fail(202, field, "{}", describe_bad_number((*this)[field])); }

void Record::fail_choice(int field, Keywords keywords, std::string_view subject, int code) const {
  std::string list;
  for (const Keyword& keyword : keywords) {
    list.append(list.empty() ? "" : &keyword == &keywords.back() ? " or " : ", ").append(keyword.word);
  }
  fail(code, field, "unknown {} '{}'; write {}", subject, (*this)[field], list);
}

void Record::fail_undefined(ElementKind kind, int field, int code) const {
  // Each search visits every ID, so only a file's first errors get one.
  constexpr std::size_t max_searches = 100;
  const std::string_view id = (*this)[field];
  const std::string_view near = log_.error_count() < max_searches ? nearest_id(network_, kind, id) : "";
  if (near.empty()) fail(code, field, "{} '{}' is not defined", name_of(kind), id);
  if (near == id) fail(code, field, "{} '{}' is defined only further down; EPANET needs it first", name_of(kind), id);
  fail(code, field, "{} '{}' is not defined; did you mean '{}'?", name_of(kind), id, near);
}

void Record::throw_error(int code, int field, fmt::string_view cause, fmt::format_args values) const {
  Diagnostic error = describe(field, fmt::vformat(cause, values));
  error.code = code;
  error.heading = fmt::format("{} {} in {} section:", error_message(code), truncated((*this)[field], epanet_line_bytes),
                              section_name(section_));
  throw LineError{std::move(error)};
}

void Record::add_warning(int field, fmt::string_view cause, fmt::format_args values, std::string_view reading) const {
  std::string full_cause = fmt::vformat(cause, values);
  word(field);
  const std::string_view kind(cause.data(), cause.size());
  if (reading.empty()) return log_.add_warning(kind, describe(field, full_cause));
  log_.add_leniency(kind, describe(field, full_cause.append("; ").append(reading)));
}

void Record::add_reinterpretation(int field, fmt::string_view cause, fmt::format_args values) const {
  depart("misread_input", truncated(fmt::vformat(cause, values), epanet_line_bytes));
  add_warning(field, cause, values, {});
}

Diagnostic Record::describe(int field, std::string_view cause) const {
  const std::string_view culprit = (*this)[field];
  return {.line = line_number_,
          .cause = std::string(truncated(cause, epanet_line_bytes)),
          .text = std::string(truncated(text(), epanet_line_bytes)),
          .offset = culprit.empty() ? 0 : static_cast<int>(culprit.data() - text().data()),
          .length = static_cast<int>(culprit.size())};
}

}  // namespace loopflow::inp
