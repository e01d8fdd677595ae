#pragma once

// Splits text into lines, and lines into fields and a comment, without copying it.

#include <cstdint>
#include <string_view>
#include <vector>

namespace loopflow::inp {

/// Control characters, Ctrl-Z among them, count as blanks.
constexpr bool is_blank(char byte) { return static_cast<unsigned char>(byte) <= ' '; }

constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Where each of a line's fields starts and ends. It only grows, so that a line needs no allocation.
using FieldEdges = std::vector<std::uint32_t>;

class Line {
 public:
  /// Becomes the first line of `text`, and removes it from there. It lasts until `edges` is used again.
  void take_from(std::string_view& text, FieldEdges& edges);

  /// Without its ending.
  std::string_view text() const { return text_; }
  /// What follows the first semicolon; empty if that is only blanks.
  std::string_view comment() const {
    const std::string_view rest = text_.substr(data_size_ < text_.size() ? data_size_ + 1 : text_.size());
    return trimmed(rest).empty() ? std::string_view() : rest;
  }

  int size() const { return size_; }
  /// A field without its quotes; empty if there is no such field.
  std::string_view operator[](int field) const {
    if (static_cast<unsigned>(field) >= static_cast<unsigned>(size_)) return {};
    const std::uint32_t* const edge = edges_ + 2 * static_cast<std::size_t>(field);
    return {text_.data() + edge[0], edge[1] - edge[0]};
  }
  bool is_quoted(int field) const { return edges_[2 * field] > 0 && text_[edges_[2 * field] - 1] == '"'; }
  /// Whether the last field is a lone quotation mark, which a spreadsheet leaves when it quotes a semicolon.
  bool ends_in_stray_quote() const { return has_quotes_ && (*this)[size_ - 1] == "\""; }
  void keep_fields(int count) { size_ = count < size_ ? count : size_; }
  /// Divides the same text into other fields. It lasts until `edges` is used again.
  void divide_at(const FieldEdges& edges) {
    edges_ = edges.data();
    size_ = static_cast<int>(edges.size() / 2);
  }

  /// From the start of one field to the end of another. Both must exist.
  std::string_view fields(int first, int last) const {
    return {(*this)[first].data(), (*this)[last].data() + (*this)[last].size()};
  }
  /// What stands between a field, which must exist, and the one before it.
  std::string_view gap_before(int field) const {
    return {text_.data() + edges_[2 * field - 1], edges_[2 * field] - edges_[2 * field - 1]};
  }

 private:
  void split_quoted(FieldEdges& edges);

  std::string_view text_;
  std::size_t data_size_ = 0;
  const std::uint32_t* edges_ = nullptr;
  int size_ = 0;
  bool has_quotes_ = false;
};

std::size_t count_line_ends(std::string_view text);

bool has_adjacent_tabs(std::string_view text);

/// The lines that hold more than blanks and a comment.
std::size_t count_data_lines(std::string_view text);
bool has_data(std::string_view text);

/// Where the first line of more than `limit` bytes starts; `npos` if there is none.
std::size_t find_long_line(std::string_view text, std::size_t limit);

}  // namespace loopflow::inp
