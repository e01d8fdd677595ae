#pragma once

// Turns a file as it was saved into lines that end in LF, with ASCII blanks between their fields. All other bytes stay
// as they are, except that UTF-16 and UTF-32 become UTF-8.

#include <optional>
#include <string>
#include <string_view>

#include "engine/model/text_encoding.hpp"

namespace loopflow::inp {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Whether no-break or thin spaces divide `word` as they divide thousands in French: 1 200 or 12 500.5.
bool is_grouped_number(std::string_view word);

class PlainText {
 public:
  /// `bytes` must outlive this. They are copied only if they need a change.
  explicit PlainText(std::string_view bytes);
  PlainText(const PlainText&) = delete;
  PlainText& operator=(const PlainText&) = delete;

  std::string_view view() const { return view_; }

  /// "UTF-16" or "UTF-32" if the file was; otherwise empty.
  std::string_view wide_encoding() const { return wide_encoding_; }
  /// That of `view`. It is guessed unless the file tells it, or it is given.
  TextEncoding encoding(const std::optional<TextEncoding>& given = {}) const;
  bool had_bare_carriage_returns() const { return had_bare_carriage_returns_; }

  /// Non-breaking spaces and their like, outside comments.
  enum class OddSpaces : unsigned char {
    none,
    inside_words,  ///< each stands alone between two characters, so it may be part of an ID
    padding,
  };
  OddSpaces odd_spaces() const;
  void blank_odd_spaces();

 private:
  void end_lines_at_carriage_returns();

  std::string_view view_;
  std::string copy_;
  std::string_view wide_encoding_;
  bool is_ascii_ = true;
  bool had_bare_carriage_returns_ = false;
};

}  // namespace loopflow::inp
