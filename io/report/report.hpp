#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/model/network.hpp"
#include "platform/file.hpp"

namespace loopflow {

/// The lines and pages of a text report (.rpt). sections.hpp, StatusLog and tables.hpp write what it says.
class Report {
 public:
  using LineCallback = std::function<void(const std::string&)>;

  /// The network gives the page size, the title and all that the sections tell; it may be empty yet, and may change.
  /// Without a file, lines go only to a callback. Both must outlive the report. Nothing is written yet.
  Report(const Network& network, File* file);
  /// Flushes, and ignores a failure; call `flush` first to learn of one.
  ~Report();
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;

  const Network& network() const { return *network_; }
  /// While there is a callback, it gets each line in place of the file.
  void set_callback(LineCallback callback) { callback_ = std::move(callback); }
  /// Whether lines go anywhere.
  bool is_live() const { return file_ != nullptr || callback_; }

  /// Starts page 1, with the date and loopflow's banner.
  void write_banner();
  void write_line(std::string_view text);
  /// Leaves a blank line, on a new page if too little of this one is left for a table's heading and some rows.
  void make_room_for_table();
  bool page_is_full() const { return line_ == network_->report.page_size && file_ != nullptr && !callback_; }

  /// Hands buffered lines to the file.
  void flush();
  /// Empties the file and writes the banner again.
  void clear();
  /// Writes all so far to another file. The report's own must be readable.
  void copy_to(const std::string& path);

 private:
  void write_unpaged(std::string_view text);
  void start_page();

  const Network* network_;
  File* file_;
  LineCallback callback_;
  std::string pending_;
  std::int64_t page_ = 1;
  std::int64_t line_ = 1;
};

}  // namespace loopflow
