#pragma once

// What does not bear on the results: [TITLE], [TAGS], [COORDINATES] and [VERTICES].

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

class NotesReader {
 public:
  explicit NotesReader(Network& network) : network_(network) {}

  void read_title(const Record& record);
  void read_tag(const Record& record);
  void read_coordinates(const Record& record);
  void read_vertex(const Record& record);
  /// Stores the last link's vertices.
  void finish();

 private:
  Network& network_;
  std::size_t title_lines_ = 0;
  /// Files list points in their elements' order, so the last element shows where to look for the next.
  Index last_node_ = no_index;
  Index last_link_ = no_index;
  /// Those of the last link, gathered so that it allocates once.
  std::vector<Point> vertices_;
};

}  // namespace loopflow::inp
