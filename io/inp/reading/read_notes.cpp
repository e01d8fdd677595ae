#include "io/inp/reading/read_notes.hpp"

#include <algorithm>

namespace loopflow::inp {
namespace {

/// A fault in the map is never an error, as in EPANET.
std::optional<Point> read_point(const Record& record, Index element) {
  record.word(0);
  const Point point{record.number_or_nan(1), record.number_or_nan(2)};
  if (element == no_index) {
    record.skip(0, "'{}' is not defined; its point on the map is skipped", record[0]);
  } else if (std::isnan(point.x) || std::isnan(point.y)) {
    const int field = std::isnan(point.x) ? 1 : 2;
    record.skip(field, "{}; the point on the map is skipped", describe_bad_number(record[field]));
  } else {
    return point;
  }
  return {};
}

}  // namespace

void NotesReader::read_title(const Record& record) {
  constexpr std::size_t max_title_bytes = 79;
  if (title_lines_ == network_.title.size()) return;
  std::string& title = network_.title[title_lines_++] = record.text().substr(0, max_title_bytes);
  std::replace(title.begin(), title.end(), '\r', ' ');
}

void NotesReader::read_tag(const Record& record) {
  // EPANET 2.2 did not look at this section.
  if (record.size() < 3) {
    record.use_all();
    return record.tolerate(201, whole_line, "skipped", "a tag needs NODE or LINK, an ID and a word");
  }
  const bool on_node = record.is(0, "NODE");
  if (!on_node && !record.is(0, "LINK")) return record.skip(0, "a tag starts with NODE or LINK; skipped, as in EPANET");
  const std::string_view tag = record.word(2);
  const Index element = on_node ? record.find_node(1) : record.find_link(1);
  if (element == no_index) return record.tolerate(203, 0, "its tag is skipped", "'{}' is not defined", record[1]);
  (on_node ? network_.nodes[element].notes : network_.links[element].notes).ensure().tag = tag;
}

void NotesReader::read_coordinates(const Record& record) {
  const Index next = last_node_ + 1;
  const bool is_next = next < network_.node_count() && IdIndex::same(network_.nodes[next].id, record[0]);
  last_node_ = is_next ? next : network_.find_node(record[0]);
  if (const std::optional<Point> point = read_point(record, last_node_)) network_.nodes[last_node_].position = point;
}

void NotesReader::read_vertex(const Record& record) {
  if (last_link_ == no_index || !IdIndex::same(network_.links[last_link_].id, record[0])) {
    finish();
    last_link_ = network_.find_link(record[0]);
  }
  if (const std::optional<Point> point = read_point(record, last_link_)) vertices_.push_back(*point);
}

void NotesReader::finish() {
  if (vertices_.empty()) return;
  std::vector<Point>& vertices = network_.links[last_link_].vertices;
  vertices.insert(vertices.end(), vertices_.begin(), vertices_.end());
  vertices_.clear();
}

}  // namespace loopflow::inp
