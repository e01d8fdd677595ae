#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/study/cases/study_options.hpp"
#include "io/study/study_table.hpp"

namespace loopflow {

/// What every study is asked, besides its own options.
struct StudyRequest {
  /// The part of so many cases that this shard takes.
  std::pair<std::size_t, std::size_t> share_of(std::size_t count) const {
    return {count * (shard - 1) / shard_count, count * shard / shard_count};
  }

  /// The model's path first, and then those of the lists. No output may replace one.
  std::vector<std::string> inputs;
  std::string output;
  std::string html;
  std::string geojson;
  std::string crs;
  /// From 1.
  std::size_t shard = 1;
  std::size_t shard_count = 1;
  StudyOptions options;
};

struct StudySummary {
  StudyTable table;
  /// Names with values, such as the limits.
  std::vector<std::pair<std::string, std::string>> facts;
  std::vector<std::string> warnings;
  std::size_t rows = 0;
  /// The worst first.
  std::vector<StudyRow> worst;
  int threads = 1;
  /// The steady cases that the lanes left to the ordinary solver.
  std::size_t solved_alone = 0;
  /// The study was stopped. Its finished rows are then in `partial_output`, unless the output is a stream.
  bool is_partial = false;
  std::string partial_output;
};

}  // namespace loopflow
