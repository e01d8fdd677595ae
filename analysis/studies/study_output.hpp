#pragma once

#include <array>
#include <functional>
#include <mutex>
#include <optional>

#include "analysis/studies/study_request.hpp"
#include "analysis/studies/worst_rows.hpp"
#include "engine/study/cases/service.hpp"
#include "io/export/geojson_file.hpp"

namespace loopflow {

/// Takes a study's rows as they come, for its files and its summary. No file is replaced before the study has ended.
class StudyOutput {
 public:
  /// Opens the files, so that a bad path costs no work. With `map_table` the map shows other rows than the study's own.
  StudyOutput(const Network& network, const StudyRequest& request, StudyTable table,
              std::optional<StudyTable> map_table = {});

  void add(const StudyRow& row, Outcome outcome);
  void add_to_map(StudyRow row);
  void add_fact(std::string name, std::string value) { summary_.facts.emplace_back(std::move(name), std::move(value)); }
  void warn(std::string sentence) { summary_.warnings.push_back(std::move(sentence)); }
  bool has_map() const { return geojson_file_ || page_file_; }

  /// Runs the study, which calls the above, and completes the files. If it is stopped, only its rows are kept, under
  /// another name.
  StudySummary record(const std::function<StudyReport()>& study);

 private:
  void draw(const StudyTable& table, const StudyRow& row);
  void note_trouble(const StudyReport& report);
  void close_geojson();
  void write_page();
  void keep_partial_rows();

  const Network& network_;
  const StudyRequest& request_;
  StudySummary summary_;
  std::optional<StudyTable> map_table_;
  std::vector<StudyRow> map_rows_;
  std::array<std::size_t, static_cast<std::size_t>(Outcome::failed) + 1> outcomes_{};
  WorstRows worst_;
  WorstRows page_rows_;
  std::timed_mutex rows_mutex_;
  std::optional<ExportFile> csv_file_;
  std::optional<ExportFile> geojson_file_;
  std::optional<GeoJsonWriter> geojson_;
  std::optional<ExportFile> page_file_;
};

/// The word in a row's last fixed column.
std::string outcome_key(Outcome outcome);

/// A node's ID as a cell; empty for `no_index`.
std::string node_cell(const Network& network, Index node);

/// No value for a case that has failed.
inline double count_cell(Index count, Outcome outcome) {
  return outcome == Outcome::failed ? NAN : static_cast<double>(count);
}

inline double time_cell(const LowestPressure& lowest, Seconds time) {
  return lowest.node == no_index ? NAN : static_cast<double>(time);
}

/// A value with four digits, and its unit.
std::string amount_text(double value, const std::string& unit);

/// The unit of an unmet demand, and the factor that gives it: a flow's, or a volume's if it lasts.
std::pair<std::string, double> unmet_unit(const Network& network, bool lasts);

}  // namespace loopflow
