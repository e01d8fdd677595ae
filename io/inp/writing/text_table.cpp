#include "io/inp/writing/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "io/inp/text/limits.hpp"
#include "io/inp/text/line.hpp"
#include "io/text.hpp"

namespace loopflow::inp {
namespace {

/// A line break in a title or comment would start a line of data.
void append_as_one_line(std::string& text, std::string_view addition) {
  for (const char byte : addition) text += byte == '\n' || byte == '\r' ? ' ' : byte;
}

}  // namespace

std::string decimal_text(double value, int digits) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::general, digits).ptr};
}

std::string decimal_text(double value) { return fmt::format("{}", value); }

std::string scaled_text(double value, double factor) {
  return exact_text(value * factor, value, [&](double written) { return written / factor; });
}

void TextTable::begin(Section section, std::initializer_list<std::string_view> columns) {
  if (!text_.empty()) end_line();
  verbatim(section_name(section));
  if (columns.size() == 0) return;
  for (const std::string_view column : columns) field(column);
  text_[line_start_] = ';';
  end_line();
}

void TextTable::pad() {
  constexpr std::size_t column_width = 14;
  const std::size_t used = text_.size() - line_start_;
  text_.append(used == 0 ? 1 : column_width - (used - 1) % column_width, ' ');
}

TextTable& TextTable::field(std::string_view text) {
  const bool quoted = text.empty() || std::any_of(text.begin(), text.end(), is_blank);
  pad();
  if (quoted) text_ += '"';
  append_as_one_line(text_, text);
  if (quoted) text_ += '"';
  return *this;
}

void TextTable::end_line(std::string_view comment) {
  if (!comment.empty()) {
    if (text_.size() > line_start_) pad();
    text_ += ';';
    // EPANET would take the rest of a longer line for data.
    const std::size_t used = std::min(text_.size() - line_start_, epanet_line_bytes - 1);
    append_as_one_line(text_, truncated(comment, epanet_line_bytes - 1 - used));
  }
  text_ += '\n';
  line_start_ = text_.size();
}

void TextTable::verbatim(std::string_view text) {
  append_as_one_line(text_, text);
  end_line();
}

std::string TextTable::finish() {
  begin(Section::end);
  return std::move(text_);
}

}  // namespace loopflow::inp
