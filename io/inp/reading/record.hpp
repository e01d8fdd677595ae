#pragma once

// One line of a section, as the section readers see it: typed access to its fields, and ways to object to them.

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <string>

#include "engine/model/network.hpp"
#include "io/diagnostics/diagnostic_log.hpp"
#include "io/inp/reading/look_ahead.hpp"
#include "io/inp/text/keywords.hpp"
#include "io/inp/text/sections.hpp"
#include "io/inp/text/values.hpp"
#include "io/text.hpp"

namespace loopflow::inp {

/// In place of a field's position, for a fault of the line as a whole.
constexpr int whole_line = -1;

/// Ends the reading of one line.
struct LineError {
  Diagnostic diagnostic;
};

/// Every accessor throws LineError if the field is not what it asks for. It also notes that the field is used, as does
/// a warning about it, so that the others can be reported. Only the subscript looks at a field without using it.
class Record : public HashedLine {
 public:
  /// Elements that `lines` lacks count as defined above every line.
  Record(const Network& network, const SourceLines& lines, DiagnosticLog& log, bool strict)
      : network_(network), lines_(lines), log_(log), strict_(strict) {}

  void enter(const Block& block) {
    section_ = block.section;
    line_number_ = static_cast<int>(block.heading_line);
    body_start_ = block.body.data();
  }
  void count_line() { ++line_number_; }
  Section section() const { return section_; }
  int line_number() const { return line_number_; }
  bool strict() const { return strict_; }
  int last() const { return size() - 1; }

  void start_reading() { used_ = 0; }
  /// Warns of the fields that have not been used since `start_reading`.
  void account_for_fields() const {
    if (std::countr_one(used_) < size()) report_unused_fields();
  }
  void use_all() const { used_ = ~std::uint64_t{0}; }
  std::string_view word(int field) const {
    used_ |= bit_of(field);
    return (*this)[field];
  }

  /// `form` lists the fields that the line should have.
  void require(int count, std::string_view form) const {
    if (size() < count) fail(201, whole_line, "too few fields; expected {}", form);
  }

  /// Does not throw.
  double number_or_nan(int field) const;
  double number(int field) const {
    const double value = number_or_nan(field);
    if (std::isnan(value)) fail_number(field);
    return value;
  }
  double positive(int field, std::string_view quantity, int code = 202) const {
    const double value = number(field);
    if (value <= 0) fail(code, field, "{} must be greater than zero", quantity);
    return value;
  }
  double non_negative(int field, std::string_view quantity, int code = 202) const {
    const double value = number(field);
    if (value < 0) fail(code, field, "{} must not be negative", quantity);
    return value;
  }
  /// For a quantity that EPANET 2.3 wants to be at least zero, and an earlier version did not.
  double rarely_negative(int field, std::string_view quantity, int code) const {
    const double value = number(field);
    if (value < 0) tolerate(code, field, "accepted, as in earlier versions of EPANET", "{} is negative", quantity);
    return value;
  }

  bool is(int field, const Keyword& keyword) const {
    const bool matches = has_prefix((*this)[field], strict_ ? keyword.stem : keyword.old_stem);
    if (matches) used_ |= bit_of(field);
    return matches;
  }
  /// For a field that EPANET does not look at: it counts as used if it is one of the words that belong there.
  void expect(int field, std::initializer_list<Keyword> keywords) const { position_among(field, keywords); }
  /// The position of the first keyword that the field matches.
  std::optional<int> find(int field, Keywords keywords) const {
    const int position = position_among(field, keywords);
    return position < 0 ? std::nullopt : std::optional(position);
  }
  template <class Enum>
  Enum choice(int field, Keywords keywords, std::string_view subject, int code = 213) const {
    const std::optional<int> found = find(field, keywords);
    if (!found) fail_choice(field, keywords, subject, code);
    return static_cast<Enum>(*found);
  }

  /// These give `no_index` for an unknown ID and, in a strict reading, for one that is only defined further down.
  Index find_node(int field) const {
    return if_visible(network_.node_ids.find(network_.nodes, word(field), hash_of(field)), lines_.nodes);
  }
  Index find_link(int field) const { return if_visible(network_.find_link(word(field)), lines_.links); }

  Index node(int field, int code = 203) const { return defined(find_node(field), ElementKind::node, field, code); }
  Index link(int field, int code = 204) const { return defined(find_link(field), ElementKind::link, field, code); }
  Index curve(int field) const { return defined(network_.find_curve(word(field)), ElementKind::curve, field, 206); }
  /// `no_index` if the field is absent or empty.
  Index pattern(int field) const {
    if (word(field).empty()) return no_index;
    return defined(network_.find_pattern((*this)[field]), ElementKind::pattern, field, 205);
  }

  /// The first field, as the ID of the element that the caller is about to append. It is entered in `ids`.
  template <class Element>
  std::string_view claim_id(ElementKind kind, const std::vector<Element>& elements, IdIndex& ids) const {
    const std::string_view id = word(0);
    if (id.empty() || id.size() > max_short_id) object_to_id_size();
    if (const Index existing = ids.claim(elements, id, hash_of(0)); existing != no_index)
      fail_duplicate(kind, existing);
    return id;
  }

  template <class... Values>
  [[noreturn]] void fail(int code, int field, fmt::format_string<Values...> cause, Values&&... values) const {
    throw_error(code, field, cause, fmt::make_format_args(values...));
  }
  template <class... Values>
  void warn(int field, fmt::format_string<Values...> cause, Values&&... values) const {
    add_warning(field, cause, fmt::make_format_args(values...), {});
  }
  /// A warning that speaks for the whole line, whose other fields are then passed over.
  template <class... Values>
  void skip(int field, fmt::format_string<Values...> cause, Values&&... values) const {
    use_all();
    add_warning(field, cause, fmt::make_format_args(values...), {});
  }
  /// For what EPANET accepts and misreads, and is read as meant here: a warning, and a departure.
  template <class... Values>
  void reinterpret(int field, fmt::format_string<Values...> cause, Values&&... values) const {
    add_reinterpretation(field, cause, fmt::make_format_args(values...));
  }
  /// For what EPANET 2.3.5 refuses though its meaning is plain: a warning that ends in `reading`, or if strict an
  /// error.
  template <class... Values>
  void tolerate(int code, int field, std::string_view reading, fmt::format_string<Values...> cause,
                Values&&... values) const {
    if (strict_) throw_error(code, field, cause, fmt::make_format_args(values...));
    add_warning(field, cause, fmt::make_format_args(values...), reading);
  }
  /// Records that the line is read otherwise than EPANET reads it.
  void depart(std::string_view kind, std::string_view cause, std::string_view element_type = {}) const {
    log_.add_departure(kind, line_number_, cause, {element_type.empty() ? "" : (*this)[0], element_type});
  }
  /// For a line that starts with none of `known`. Another program's keyword is tolerated, but a misspelt one is not.
  void skip_unknown_keyword(int code, int field, Keywords known) const;

 private:
  /// Only lists have more fields than there are bits, and their readers use all. The last bit stands for the rest.
  static std::uint64_t bit_of(int field) {
    constexpr unsigned last_bit = 63;
    return std::uint64_t{1} << std::min(static_cast<unsigned>(field), last_bit);
  }
  void report_unused_fields() const;
  int position_among(int field, Keywords keywords) const;
  Index if_visible(Index element, const std::vector<int>& lines) const {
    const bool later = strict_ && element != no_index && element < std::ssize(lines) && lines[element] > line_number_;
    return later ? no_index : element;
  }
  Index defined(Index element, ElementKind kind, int field, int code) const {
    if (element == no_index) fail_undefined(kind, field, code);
    return element;
  }

  void object_to_id_size() const;
  [[noreturn]] void fail_duplicate(ElementKind kind, Index existing) const;
  [[noreturn]] void fail_number(int field) const;
  [[noreturn]] void fail_choice(int field, Keywords keywords, std::string_view subject, int code) const;
  [[noreturn]] void fail_undefined(ElementKind kind, int field, int code) const;
  [[noreturn]] void throw_error(int code, int field, fmt::string_view cause, fmt::format_args values) const;
  void add_warning(int field, fmt::string_view cause, fmt::format_args values, std::string_view reading) const;
  void add_reinterpretation(int field, fmt::string_view cause, fmt::format_args values) const;
  Diagnostic describe(int field, std::string_view cause) const;

  const Network& network_;
  const SourceLines& lines_;
  DiagnosticLog& log_;
  bool strict_;
  Section section_ = Section::unknown;
  int line_number_ = 0;
  const char* body_start_ = nullptr;
  mutable std::uint64_t used_ = 0;
};

}  // namespace loopflow::inp
