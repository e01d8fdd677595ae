#include "analysis/studies/study_output.hpp"

#include <fmt/core.h>

#include <span>

#include "analysis/run/run_files.hpp"
#include "engine/model/error_codes.hpp"
#include "engine/model/units.hpp"
#include "io/code_pages.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"
#include "io/page/study_page.hpp"
#include "io/study/study_formats.hpp"
#include "io/text.hpp"
#include "platform/file_identity.hpp"
#include "platform/interrupt.hpp"
#include "platform/paths.hpp"

namespace loopflow {
namespace {

constexpr std::size_t worst_rows_shown = 5;
/// A page with this many still opens at once.
constexpr std::size_t most_page_cells = 1'000'000;

std::string partial_path(const std::string& output) {
  return with_extension(output, ".partial" + extension_of(output));
}

void require_safe_outputs(const StudyRequest& request) {
  const std::array outputs{request.output, request.html, request.geojson, partial_path(request.output)};
  for (const std::string& input : request.inputs) {
    std::vector<std::string> paths{input};
    paths.insert(paths.end(), outputs.begin(), outputs.end());
    require_distinct_files(paths);
  }
  for (const std::string& output : outputs) refuse_to_overwrite_model(output);
}

}  // namespace

std::string outcome_key(Outcome outcome) {
  constexpr std::array keys{"solved", "rescued", "forced", "unbalanced", "failed"};
  return keys[static_cast<std::size_t>(outcome)];
}

std::string node_cell(const Network& network, Index node) {
  return node == no_index ? std::string() : to_utf8(network.nodes[node].id, network.encoding);
}

std::string amount_text(double value, const std::string& unit) {
  constexpr double many_digits = 1e4;
  const std::string number =
      std::abs(value) >= many_digits ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
  return unit.empty() ? number : number + ' ' + unit;
}

std::pair<std::string, double> unmet_unit(const Network& network, bool lasts) {
  const Units units(network);
  if (lasts) return {units.metric ? "m3" : "ft3", units.volume};
  return {quantity_unit(network, Field::flow), units.flow};
}

StudyOutput::StudyOutput(const Network& network, const StudyRequest& request, StudyTable table,
                         std::optional<StudyTable> map_table)
    : network_(network),
      request_(request),
      summary_{.table = std::move(table)},
      map_table_(std::move(map_table)),
      worst_(summary_.table, worst_rows_shown),
      page_rows_(summary_.table, request.html.empty() ? 0 : most_page_cells / summary_.table.columns.size() + 1) {
  require_safe_outputs(request);
  csv_file_.emplace(request.output).write(csv_heading_line(summary_.table));
  if (!request.html.empty()) page_file_.emplace(request.html);
  if (!request.geojson.empty()) {
    geojson_.emplace(network, geojson_file_.emplace(request.geojson), request.options.time,
                     units_by_key(map_table_.value_or(summary_.table)), request.crs);
    if (const std::optional<std::string> warning = missing_crs_warning(network, request.crs))
      warn("T" + warning->substr(1) + ".");
  }
  if (const std::string label = encoding_label(network.encoding); !label.empty()) add_fact("Text", label);
  if (request.options.time > 0) add_fact("Start", clock_label(request.options.time) + " hrs");
  if (request.shard_count > 1) add_fact("Shard", fmt::format("{} of {}", request.shard, request.shard_count));
}

void StudyOutput::add(const StudyRow& row, Outcome outcome) {
  ++outcomes_[static_cast<std::size_t>(outcome)];
  {
    const std::lock_guard lock(rows_mutex_);
    ++summary_.rows;
    csv_file_->write(csv_row_line(row));
  }
  worst_.offer(row);
  page_rows_.offer(row);
  if (!map_table_) draw(summary_.table, row);
}

void StudyOutput::add_to_map(StudyRow row) {
  draw(*map_table_, row);
  map_rows_.push_back(std::move(row));
}

void StudyOutput::draw(const StudyTable& table, const StudyRow& row) {
  if (!geojson_) return;
  table.is_of_nodes ? geojson_->add_node(row.element, cells_by_key(table, row))
                    : geojson_->add_link(row.element, cells_by_key(table, row));
}

void StudyOutput::keep_partial_rows() {
  // A thread that writes to a full pipe may hold the rows for good.
  constexpr std::chrono::milliseconds patience{100};
  const InterruptShield shield;
  const std::unique_lock lock(rows_mutex_, std::chrono::system_clock::now() + patience);
  if (!lock) return;
  summary_.is_partial = true;
  if (csv_file_->commit_as(partial_path(request_.output))) summary_.partial_output = partial_path(request_.output);
  set_last_words(fmt::format(" after {}{}", counted(summary_.rows, "row"),
                             summary_.partial_output.empty() ? "" : ", which are in " + summary_.partial_output));
}

StudySummary StudyOutput::record(const std::function<StudyReport()>& study) {
  try {
    // One case can take longer than an interrupt may wait.
    const InterruptCleanUp clean_up([this] { keep_partial_rows(); });
    note_trouble(study());
  } catch (const Error& error) {
    if (error.code() != errc::stopped) throw;
    // Outside the shield, since a pipe may never take the rows.
    csv_file_->flush();
    keep_partial_rows();
    return summary_;
  }
  summary_.worst = worst_.take();
  commit_each({[this] { csv_file_->commit(); }, [this] { close_geojson(); }, [this] { write_page(); }});
  return summary_;
}

void StudyOutput::note_trouble(const StudyReport& report) {
  constexpr std::array troubles{"have no valid state: water is forced through a closed link or past a valve's limit",
                                "did not balance", "could not be solved"};
  summary_.threads = report.threads;
  summary_.solved_alone = report.solved_alone;
  if (report.cut_off > 0) {
    const std::string demand =
        amount_text(report.cut_off_demand * Units(network_).flow, quantity_unit(network_, Field::flow));
    summary_.warnings.push_back(fmt::format("No water reaches {} in the model as it is{}.",
                                            counted(report.cut_off, "junction"),
                                            report.cut_off_demand > 0 ? ", with a demand of " + demand : ""));
  }
  for (const Outcome outcome : {Outcome::forced, Outcome::unbalanced, Outcome::failed}) {
    const auto position = static_cast<std::size_t>(outcome);
    if (outcomes_[position] == 0) continue;
    summary_.warnings.push_back(fmt::format("{} of {} marked \"{}\"{}. Such cases {}.", outcomes_[position],
                                            counted(summary_.rows, "row"), outcome_key(outcome),
                                            outcome == report.base ? ", as the model itself is" : "",
                                            troubles[position - static_cast<std::size_t>(Outcome::forced)]));
  }
}

void StudyOutput::close_geojson() {
  if (!geojson_ || !geojson_file_) return;
  geojson_->close();
  geojson_file_->commit();
}

void StudyOutput::write_page() {
  if (!page_file_) return;
  page_file_->write(study_document(network_, {.path = request_.inputs.front(),
                                              .table = &summary_.table,
                                              .rows = page_rows_.take(),
                                              .row_count = summary_.rows,
                                              .map_table = map_table_ ? &*map_table_ : nullptr,
                                              .map_rows = &map_rows_,
                                              .facts = summary_.facts,
                                              .warnings = summary_.warnings}));
  page_file_->commit();
}

}  // namespace loopflow
