#include "io/inp/text/line.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "engine/model/compiler.hpp"

namespace loopflow::inp {
namespace {

// Most of a model's bytes are padding, so a line is classified 64 bytes at a time, with a bit for each.
constexpr std::size_t chunk_size = 64;
constexpr std::size_t prefetch_distance = 2048;

struct ByteClasses {
  std::uint64_t blanks = 0;
  /// Line ends, semicolons and quotation marks.
  std::uint64_t stops = 0;
  std::uint64_t line_ends = 0;
};

ByteClasses classify(const char* bytes) {
  ByteClasses classes;
#ifdef LOOPFLOW_X86_64
  LOOPFLOW_UNROLL(4)
  for (std::size_t at = 0; at < chunk_size; at += sizeof(__m128i)) {
    const __m128i part = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + at));
    const auto equal = [&](char byte) { return _mm_cmpeq_epi8(part, _mm_set1_epi8(byte)); };
    const auto bits = [&](__m128i flags) { return static_cast<std::uint64_t>(_mm_movemask_epi8(flags)) << at; };
    classes.blanks |= bits(_mm_cmpeq_epi8(_mm_min_epu8(part, _mm_set1_epi8(' ')), part));
    classes.stops |= bits(_mm_or_si128(_mm_or_si128(equal('\n'), equal(';')), equal('"')));
    classes.line_ends |= bits(equal('\n'));
  }
#else
  for (std::size_t at = 0; at < chunk_size; ++at) {
    classes.blanks |= std::uint64_t{is_blank(bytes[at])} << at;
    classes.stops |= std::uint64_t{bytes[at] == '\n' || bytes[at] == ';' || bytes[at] == '"'} << at;
    classes.line_ends |= std::uint64_t{bytes[at] == '\n'} << at;
  }
#endif
  return classes;
}

/// As if line ends followed the text.
ByteClasses classify_at(std::string_view text, std::size_t at) {
  std::array<char, chunk_size> tail;
  const bool whole = at + chunk_size <= text.size();
  if (!whole) {
    tail.fill('\n');
    text.copy(tail.data(), chunk_size, at);
  }
  return classify(whole ? text.data() + at : tail.data());
}

/// Removes lines up to and including the next that holds data. Returns whether there was one.
bool skip_data_line(std::string_view& text) {
  while (!text.empty()) {
    const auto start = std::find_if_not(text.begin(), text.end(), is_blank);
    if (start == text.end()) break;
    const bool is_data = *start != ';';
    text.remove_prefix(std::min(text.find('\n', start - text.begin()), text.size()));
    if (is_data) return true;
  }
  return false;
}

}  // namespace

void Line::take_from(std::string_view& text, FieldEdges& edges) {
  std::size_t edge_count = 0;
  std::size_t stop = 0;
  std::size_t end = 0;
  std::uint64_t in_field = 0;
  for (std::size_t at = 0;; at += chunk_size) {
    if (edges.size() < edge_count + chunk_size) edges.resize(2 * (edge_count + chunk_size));
    prefetch(text.data() + std::min(at + prefetch_distance, text.size()));
    const ByteClasses classes = classify_at(text, at);
    const std::uint64_t before_stop = (classes.stops - 1) & ~classes.stops;
    const std::uint64_t filled = ~classes.blanks & before_stop;
    for (std::uint64_t changes = filled ^ (filled << 1 | in_field); changes != 0; changes &= changes - 1) {
      edges[edge_count++] = static_cast<std::uint32_t>(at + std::countr_zero(changes));
    }
    in_field = filled >> (chunk_size - 1);
    if (classes.stops == 0) continue;
    stop = at + std::countr_zero(classes.stops);
    end = classes.line_ends != 0 ? at + std::countr_zero(classes.line_ends)
                                 : std::min(text.find('\n', stop), text.size());
    break;
  }
  has_quotes_ = stop != end && text[stop] == '"';
  size_ = static_cast<int>(edge_count / 2);
  data_size_ = stop;
  text_ = {text.data(), end};
  text.remove_prefix(std::min(end + 1, text.size()));
  while (text_.ends_with('\r')) text_.remove_suffix(1);
  if (has_quotes_) split_quoted(edges);
  edges_ = edges.data();
}

void Line::split_quoted(FieldEdges& edges) {
  // As in EPANET, a semicolon starts the comment even between quotation marks.
  data_size_ = std::min(text_.find(';'), text_.size());
  const std::string_view data = text_.substr(0, data_size_);
  edges.clear();
  for (std::size_t at = 0; at < data.size(); ++at) {
    if (is_blank(data[at])) continue;
    const bool quoted = data[at] == '"' && !trimmed(data.substr(at + 1)).empty();
    const std::size_t start = quoted ? at + 1 : at;
    at = quoted ? std::min(data.find('"', start), data.size())
                : std::find_if(data.begin() + start, data.end(), is_blank) - data.begin();
    edges.push_back(static_cast<std::uint32_t>(start));
    edges.push_back(static_cast<std::uint32_t>(at));
  }
  size_ = static_cast<int>(edges.size() / 2);
}

std::size_t count_line_ends(std::string_view text) {
  // A fixed count that fits a byte lets the compiler vectorise.
  constexpr std::size_t stride = 240;
  std::size_t count = 0;
  for (; text.size() >= stride; text.remove_prefix(stride)) {
    unsigned char in_stride = 0;
    for (std::size_t i = 0; i < stride; ++i) in_stride += text[i] == '\n' ? 1 : 0;
    count += in_stride;
  }
  return count + std::count(text.begin(), text.end(), '\n');
}

bool has_adjacent_tabs(std::string_view text) {
  // A fixed count lets the compiler vectorise.
  constexpr std::size_t stride = 512;
  for (; text.size() > stride; text.remove_prefix(stride)) {
    unsigned char found = 0;
    for (std::size_t i = 0; i < stride; ++i) found |= (text[i] == '\t' ? 1 : 0) & (text[i + 1] == '\t' ? 1 : 0);
    if (found != 0) return true;
  }
  return text.find("\t\t") != std::string_view::npos;
}

std::size_t count_data_lines(std::string_view text) {
  std::size_t count = 0;
  while (skip_data_line(text)) ++count;
  return count;
}

bool has_data(std::string_view text) { return skip_data_line(text); }

std::size_t find_long_line(std::string_view text, std::size_t limit) {
  for (std::size_t start = 0; text.size() - start > limit;) {
    const std::size_t last_end = text.substr(start, limit + 1).rfind('\n');
    if (last_end == std::string_view::npos) return start;
    start += last_end + 1;
  }
  return std::string_view::npos;
}

}  // namespace loopflow::inp
