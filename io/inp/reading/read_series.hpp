#pragma once

// [PATTERNS] and [CURVES].

#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

class SeriesReader {
 public:
  SeriesReader(Network& network, SourceLines& lines) : network_(network), lines_(lines) {}

  /// These are also given the lines without fields: the comment on the line above a series describes it.
  void read_pattern(const Record& record);
  void read_curve(const Record& record);

 private:
  template <class Series>
  Series& find_or_add(const Record& record, ElementKind kind, std::vector<Series>& list, IdIndex& ids,
                      std::vector<int>& lines);
  bool is_comment(const Record& record);

  Network& network_;
  SourceLines& lines_;
  std::string_view comment_;
  int comment_line_ = 0;
};

}  // namespace loopflow::inp
