#pragma once

#include <string>
#include <string_view>

#include "io/results/run_summary.hpp"
#include "platform/output_file.hpp"

namespace loopflow {

/// A CSV file that grows solve by solve. A run that fails half way is when a log is most wanted, so it is kept unless
/// there is nothing in it.
class LogFile {
 public:
  LogFile(const std::string& path, std::string_view headings) : file_(path, report_role) {
    file_.file().write(headings);
  }

  void add_solve(std::string_view rows) {
    is_whole_ = false;
    file_.file().write(rows);
    is_whole_ = true;
  }

  void finish(const RunSummary& summary) {
    if (is_whole_ || summary.ok()) file_.commit();
  }

 private:
  OutputFile file_;
  /// It has a solve at least, and no write has failed.
  bool is_whole_ = false;
};

}  // namespace loopflow
