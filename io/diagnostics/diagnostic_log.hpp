#pragma once

#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "io/diagnostics/departure.hpp"
#include "io/diagnostics/diagnostic.hpp"

namespace loopflow::inp {

constexpr std::size_t max_errors = 10'000;

/// Collects diagnostics, and keeps a fault that recurs on every line of a large file from burying the others.
class DiagnosticLog {
 public:
  void add_error(Diagnostic error);
  /// Warnings of one `kind`, a string that outlives the log, are only counted after the first few.
  void add_warning(std::string_view kind, Diagnostic warning);
  /// The same for a line that EPANET refuses, which is also a departure.
  void add_leniency(std::string_view kind, Diagnostic warning);
  /// `element` is an ID and its type, if the departure has one.
  void add_departure(std::string_view kind, int line, std::string_view cause,
                     std::pair<std::string_view, std::string_view> element = {});
  Departures take_departures() { return std::move(departures_); }

  std::size_t error_count() const { return error_count_; }
  /// So many errors that reading on is pointless.
  bool is_full() const;

  /// In the order of their lines; those without a line come last.
  std::vector<Diagnostic> finish();

 private:
  struct Tally {
    std::size_t count = 0;
    std::size_t last_listed = 0;
  };

  std::vector<Diagnostic> entries_;
  std::map<std::string_view, Tally> warnings_;
  std::size_t error_count_ = 0;
  Departures departures_;
};

/// An error that concerns no one field, under its code's standard heading.
Diagnostic general_error(int code, std::string cause, int line = 0);
Diagnostic general_warning(std::string cause, int line = 0);

}  // namespace loopflow::inp
