#include "io/diagnostics/diagnostic_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "io/error_text.hpp"

namespace loopflow::inp {
namespace {

constexpr std::size_t listed_per_kind = 10;

}  // namespace

void DiagnosticLog::add_error(Diagnostic error) {
  if (is_full()) return;
  entries_.push_back(std::move(error));
  ++error_count_;
}

void DiagnosticLog::add_warning(std::string_view kind, Diagnostic warning) {
  Tally& tally = warnings_[kind];
  if (++tally.count > listed_per_kind) return;
  tally.last_listed = entries_.size();
  warning.severity = Severity::warning;
  entries_.push_back(std::move(warning));
}

void DiagnosticLog::add_leniency(std::string_view kind, Diagnostic warning) {
  add_departure("refused_input", warning.line, warning.cause);
  add_warning(kind, std::move(warning));
}

void DiagnosticLog::add_departure(std::string_view kind, int line, std::string_view cause,
                                  std::pair<std::string_view, std::string_view> element) {
  departures_.add({.kind = std::string(kind),
                   .element = std::string(element.first),
                   .element_type = std::string(element.second),
                   .line = line,
                   .text = fmt::format("Line {}: {}.", line, cause)});
}

bool DiagnosticLog::is_full() const { return error_count_ >= max_errors; }

std::vector<Diagnostic> DiagnosticLog::finish() {
  for (const auto& [kind, tally] : warnings_) {
    if (tally.count <= listed_per_kind) continue;
    entries_[tally.last_listed].cause += fmt::format(" (and {} more like this)", tally.count - listed_per_kind);
  }
  if (is_full()) entries_.push_back(general_warning(fmt::format("reading stopped after {} errors", max_errors)));
  const auto rank = [](const Diagnostic& entry) {
    return entry.line > 0 ? entry.line : std::numeric_limits<int>::max();
  };
  std::stable_sort(entries_.begin(), entries_.end(),
                   [&](const Diagnostic& first, const Diagnostic& second) { return rank(first) < rank(second); });
  return std::move(entries_);
}

Diagnostic general_error(int code, std::string cause, int line) {
  return {.code = code, .line = line, .heading = error_message(code), .cause = std::move(cause)};
}

Diagnostic general_warning(std::string cause, int line) {
  return {.severity = Severity::warning, .line = line, .cause = std::move(cause)};
}

}  // namespace loopflow::inp
