#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/model/network.hpp"
#include "io/study/study_table.hpp"

namespace loopflow {

struct StudyPage {
  /// The model's.
  std::string path;
  const StudyTable* table = nullptr;
  std::vector<StudyRow> rows;
  /// More than there are in `rows` if those are only the worst.
  std::size_t row_count = 0;
  /// What the map shows, if not the rows themselves.
  const StudyTable* map_table = nullptr;
  const std::vector<StudyRow>* map_rows = nullptr;
  /// Names with values, for the head of the page.
  std::vector<std::pair<std::string, std::string>> facts;
  std::vector<std::string> warnings;
};

/// A self-contained web page, with a map that is coloured by the results and a table of them.
std::string study_document(const Network& network, const StudyPage& page);

}  // namespace loopflow
