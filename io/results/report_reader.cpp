#include "io/results/report_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "io/results/report_table.hpp"
#include "io/results/words.hpp"

namespace loopflow {
namespace {

bool is_rule_line(std::string_view line) { return without_padding(line).starts_with("-----"); }

/// The rows of one table on one page.
struct TablePiece {
  std::vector<Field> columns;
  std::uint64_t rows_offset = 0;
  std::uint64_t rows_size = 0;
  bool of_nodes = true;
};

class ReportResults : public ResultSet {
 public:
  ReportResults(ResultBytes text, const std::string& name) : text_(std::move(text)), lines_(text_) {
    contents_.name = name;
    RunLogReader log(contents_.log);
    while (!lines_.done()) {
      const std::string_view line = without_padding(lines_.next());
      const std::optional<TableHeading> heading = table_heading(line);
      if (heading && (lines_.done() || is_rule_line(lines_.peek()))) {
        index_table(*heading);
      } else {
        log.read_line(line);
        note_summary(line);
      }
    }
    require_completeness();
  }

  void read(std::size_t index, Period& period) const override {
    std::fill(period.values().begin(), period.values().end(), unlisted());
    period.time = contents_.times[index];
    for (const TablePiece& piece : periods_[index]) {
      const std::string text = text_.text(piece.rows_offset, piece.rows_size);
      for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
        end = std::min(text.find('\n', at), text.size());
        const std::optional<TableRow> row =
            table_row(std::string_view(text).substr(at, end - at), piece.columns, contents_.decimals);
        const Network& network = contents_.network;
        const Index element = !row             ? no_index
                              : piece.of_nodes ? network.find_node(row->id)
                                               : network.find_link(row->id);
        if (element == no_index) refuse("is damaged: its columns do not keep their precision");
        if (!row->is_certain) refuse("has columns that run into each other in every row: lower their PRECISION");
        for (std::size_t column = 0; column < piece.columns.size(); ++column) {
          const Field field = piece.columns[column];
          const bool is_input = field == Field::elevation || field == Field::length || field == Field::diameter;
          if (!is_input) period[field][element] = row->values[column];
        }
      }
    }
  }

 private:
  [[noreturn]] void refuse(std::string_view why) const {
    throw std::runtime_error(fmt::format("{} {}", contents_.name, why));
  }

  [[noreturn]] void refuse_line(std::string_view why) const {
    if (lines_.done()) refuse(fmt::format("is truncated: it ends within a table, at line {}", lines_.number()));
    refuse(fmt::format("is damaged: line {} {}", lines_.number(), why));
  }

  void note_summary(std::string_view line) {
    has_page_number_ = has_page_number_ || line.find("Page 1") != std::string_view::npos;
    if (line.starts_with("Analysis begun")) analysis_open_ = true;
    if (line.starts_with("Analysis ended")) analysis_open_ = false;
    if (!take_prefix(line, "Number of ")) return;
    const bool of_nodes = line.starts_with("Junctions") || line.starts_with("Reservoirs") || line.starts_with("Tanks");
    const bool of_links = line.starts_with("Pipes") || line.starts_with("Pumps") || line.starts_with("Valves");
    const std::optional<int> count = to_count(line.substr(line.rfind(' ') + 1));
    if (!count || !(of_nodes || of_links)) return;
    std::optional<Index>& total = of_nodes ? contents_.node_count : contents_.link_count;
    total = total.value_or(0) + std::min(*count, std::numeric_limits<Index>::max() - total.value_or(0));
  }

  void start_period(const TableHeading& heading) {
    std::vector<Seconds>& times = contents_.times;
    Statistic& statistic = contents_.network.report.statistic;
    if (times.empty()) statistic = heading.statistic;
    if (heading.statistic != statistic || (!times.empty() && heading.time < times.back())) {
      refuse(
          fmt::format("holds more than one run: the table at line {} does not follow the one before", lines_.number()));
    }
    if (times.empty() || heading.time > times.back()) {
      times.push_back(heading.time);
      periods_.emplace_back();
    }
  }

  void index_table(const TableHeading& heading) {
    start_period(heading);
    lines_.next();
    TablePiece piece{table_columns(heading.of_nodes, lines_.next()), 0, 0, heading.of_nodes};
    note_table_units(piece.columns, lines_.next(), contents_.units);
    if (!is_rule_line(lines_.next())) refuse_line("should end a table's heading");

    piece.rows_offset = lines_.offset();
    while (!without_padding(lines_.peek()).empty()) index_row(piece, lines_.next());
    // A whole table ends in a blank line. At the end of the file that is three spaces; fewer start the next row.
    constexpr std::size_t blank_line_size = 3;
    const std::uint64_t bytes_left = text_.size() - lines_.offset();
    if (bytes_left < blank_line_size && bytes_left == lines_.peek().size()) {
      lines_.next();
      refuse_line("");
    }
    piece.rows_size = lines_.offset() - piece.rows_offset;
    periods_.back().push_back(std::move(piece));
  }

  void index_row(const TablePiece& piece, std::string_view line) {
    const std::optional<TableRow> row = table_row(line, piece.columns, contents_.decimals);
    if (!row) refuse_line("is not a row of its table");
    for (int field = 0; field < field_count; ++field) {
      if (!contents_.decimals[field]) contents_.decimals[field] = row->decimals[field];
    }
    Network& network = contents_.network;
    if (piece.of_nodes) {
      note_id(network.nodes, network.node_ids, row->id);
    } else {
      note_id(network.links, network.link_ids, row->id);
    }
  }

  template <class Element>
  static void note_id(std::vector<Element>& elements, IdIndex& ids, std::string_view id) {
    if (ids.find(elements, id) != no_index) return;
    ids.insert(id, static_cast<Index>(elements.size()));
    elements.emplace_back().id = id;
  }

  void require_completeness() const {
    if (periods_.empty()) {
      const std::string error = first_report_error(text_);
      if (!error.empty()) refuse(fmt::format("is the report of a run that failed: {}", error));
      if (analysis_open_) refuse("is truncated: it ends before its analysis does");
      if (!has_page_number_) refuse("is neither a binary output file nor a report");
      refuse("has no node or link tables: put NODES ALL and LINKS ALL in the model's [REPORT], or use the .out file");
    }
    if (periods_.back().back().of_nodes != periods_.front().back().of_nodes) {
      refuse("is truncated: its last period lacks a table");
    }
  }

  ResultBytes text_;
  ResultLines lines_;
  std::vector<std::vector<TablePiece>> periods_;
  bool analysis_open_ = false;
  bool has_page_number_ = false;
};

}  // namespace

std::unique_ptr<ResultSet> read_report_results(std::string_view text, const std::string& name,
                                               std::shared_ptr<const void> owner) {
  return read_report_results(ResultBytes(text, std::move(owner)), name);
}

std::unique_ptr<ResultSet> read_report_results(ResultBytes text, const std::string& name) {
  return std::make_unique<ReportResults>(std::move(text), name);
}

RunLog read_report_log(const ResultBytes& text) {
  RunLog log;
  RunLogReader reader(log);
  for (ResultLines lines(text); !lines.done();) reader.read_line(lines.next());
  return log;
}

std::string first_report_error(const ResultBytes& text) {
  for (ResultLines lines(text); !lines.done();) {
    const std::string_view line = without_padding(lines.next());
    if (line.starts_with("Error ") || line.starts_with("Input Error ") || line.starts_with("System Error "))
      return std::string(line);
  }
  return {};
}

}  // namespace loopflow
