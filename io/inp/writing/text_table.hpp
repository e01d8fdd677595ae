#pragma once

// The writer's means of putting sections, fields and exact numbers into text.

#include <string>
#include <string_view>

#include "io/inp/text/sections.hpp"
#include "io/inp/text/values.hpp"

namespace loopflow::inp {

/// With at most `digits` significant digits.
std::string decimal_text(double value, int digits);
/// The shortest text that reads back as `value`.
std::string decimal_text(double value);

/// A short decimal near `written` of which `convert`, the reader's conversion, makes exactly `stored`. So a diameter
/// that was read as 150 is written as 150, and not as the 150.00000000000003 that converting it back gives.
template <class Convert>
std::string exact_text(double written, double stored, Convert convert) {
  for (const int digits : {8, 12, 15, 16}) {
    std::string text = decimal_text(written, digits);
    if (convert(parse_number(text).value_or(0)) == stored) return text;
  }
  return decimal_text(written);
}

/// `value` in a unit of which `factor` make one.
std::string scaled_text(double value, double factor);

class TextTable {
 public:
  /// Starts a section, with a comment that names its columns.
  void begin(Section section, std::initializer_list<std::string_view> columns = {});

  /// Adds a field to the line, in quotation marks if it needs them.
  TextTable& field(std::string_view text);
  TextTable& field(double number) { return field(decimal_text(number)); }
  void end_line(std::string_view comment = {});

  template <class... Fields>
  void line(const Fields&... fields) {
    (field(fields), ...);
    end_line();
  }
  void verbatim(std::string_view text);

  std::string finish();
  /// What follows the heading, for a table of one section.
  std::string section_body() const { return text_.substr(text_.find("]\n") + 2); }

 private:
  void pad();

  std::string text_;
  std::size_t line_start_ = 0;
};

}  // namespace loopflow::inp
