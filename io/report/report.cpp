#include "io/report/report.hpp"

#include <fmt/core.h>

#include <utility>

#include "engine/model/error.hpp"
#include "io/labels/labels.hpp"
#include "io/version.hpp"
#include "platform/console.hpp"
#include "platform/output_file.hpp"

namespace loopflow {

Report::Report(const Network& network, File* file) : network_(&network), file_(file) {}

Report::~Report() {
  try {
    flush();
  } catch (const Error&) {
    // Nobody is left to tell.
  }
}

void Report::write_banner() {
  constexpr std::size_t inner_width = 64;
  page_ = 1;
  line_ = 2;
  if (file_ != nullptr) pending_ += fmt::format("  {:<42}{}\n", "Page 1", date_label());
  const std::string border(inner_width + 2, '*');
  const std::string version_line = fmt::format("Version {}, compatible with EPANET 2.3.5", version());
  const std::initializer_list<std::string_view> lines{"l o o p f l o w", "Hydraulic and Water Quality",
                                                      "Analysis for Pipe Networks", version_line};
  write_unpaged(border);
  for (const std::string_view text : lines) write_unpaged(fmt::format("*{:^{}}*", text, inner_width));
  write_unpaged(border);
  write_unpaged("");
}

void Report::write_line(std::string_view text) {
  if (page_is_full()) start_page();
  write_unpaged(text);
}

// As in EPANET, a line's break comes before it.
void Report::write_unpaged(std::string_view text) {
  constexpr std::size_t buffer_bytes = 1 << 16;
  if (callback_) {
    callback_(std::string(text));
  } else if (file_ != nullptr) {
    pending_.append("\n  ").append(text);
    ++line_;
    if (pending_.size() >= buffer_bytes) flush();
  }
}

void Report::start_page() {
  constexpr std::size_t title_width = 60;
  const std::string_view title = std::string_view(network_->title[0]).substr(0, title_width);
  pending_ += fmt::format("\n\f\n  Page {}    {}{}\n", ++page_, std::string(title_width - title.size(), ' '), title);
  line_ = 3;
}

void Report::make_room_for_table() {
  constexpr int lines_needed = 11;
  const std::int64_t lines_left = network_->report.page_size - line_;
  if (lines_left < lines_needed && !callback_) {
    for (std::int64_t i = 0; i < lines_left; ++i) write_line(" ");
  }
  write_line(" ");
}

void Report::flush() {
  if (pending_.empty()) return;
  // Lines that could not be written are dropped, so that a second attempt repeats none.
  std::string lines = with_native_line_ends(std::exchange(pending_, {}));
  file_->write(lines);
  lines.clear();
  pending_ = std::move(lines);
}

void Report::clear() {
  if (file_ == nullptr) return;
  pending_.clear();
  file_->truncate(0);
  write_banner();
}

void Report::copy_to(const std::string& path) {
  if (file_ == nullptr) return;
  flush();
  OutputFile copy(path, report_role);
  file_->copy_to(copy.file());
  copy.commit();
}

}  // namespace loopflow
