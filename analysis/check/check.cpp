#include "analysis/check/check.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "analysis/check/findings.hpp"
#include "engine/model/error.hpp"
#include "io/inp/text/encoding.hpp"
#include "io/inp/text/file_bytes.hpp"
#include "io/inp/text/limits.hpp"
#include "io/inp/text/line.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// Gives the diagnostics that have a line number the text of that line.
void quote_lines(std::string_view bytes, std::vector<Diagnostic>& diagnostics) {
  std::multimap<int, Diagnostic*> wanting;
  for (Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.line > 0 && diagnostic.text.empty()) wanting.emplace(diagnostic.line, &diagnostic);
  }
  if (wanting.empty()) return;
  const inp::PlainText text(bytes);
  std::string_view rest = text.view();
  int number = 1;
  for (const auto& [line, diagnostic] : wanting) {
    for (; number < line; ++number) rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    diagnostic->text = truncated(rest.substr(0, rest.find('\n')), inp::epanet_line_bytes);
  }
}

std::vector<Diagnostic> find_model_faults(const Network& network, const SourceLines& lines) {
  const Validation validation = validate(network);
  std::vector<Diagnostic> faults = describe_faults(network, validation, lines);
  if (validation.code == 223) return {inp::general_error(223, "a model needs at least two nodes")};
  if (validation.code == 224) return {inp::general_error(224, "the model has no reservoir or tank to supply it")};
  check::Findings findings(network, lines);
  check::check_supply(network, findings);
  check::check_valves(network, findings);
  check::check_pumps(network, findings);
  check::check_magnitudes(network, findings);
  for (Diagnostic& finding : findings.finish()) faults.push_back(std::move(finding));
  return faults;
}

/// Lines that could not be read leave holes in a network, so its faults may be theirs.
void soften_after_errors(const std::vector<Diagnostic>& earlier, std::vector<Diagnostic>& faults) {
  std::set<int> faulty_lines{0};
  for (const Diagnostic& diagnostic : earlier) {
    if (diagnostic.severity == Severity::error) faulty_lines.insert(diagnostic.line);
  }
  std::erase_if(faults, [&](const Diagnostic& fault) { return faulty_lines.contains(fault.line); });
  for (Diagnostic& fault : faults) {
    const bool is_about_connections = fault.severity == Severity::error && (fault.code == 0 || fault.code == 234);
    if (!is_about_connections) continue;
    fault.severity = Severity::warning;
    fault.cause += " (perhaps because of an error above)";
  }
}

}  // namespace

std::size_t CheckResult::count(Severity severity) const {
  return std::count_if(diagnostics.begin(), diagnostics.end(),
                       [&](const Diagnostic& diagnostic) { return diagnostic.severity == severity; });
}

std::vector<Diagnostic> check_network(const Network& network, const SourceLines& lines,
                                      const std::vector<Diagnostic>& of_reading) {
  std::vector<Diagnostic> faults = find_model_faults(network, lines);
  if (std::ranges::count(of_reading, Severity::error, &Diagnostic::severity) > 0)
    soften_after_errors(of_reading, faults);
  return faults;
}

CheckResult check_inp_text(std::string_view bytes, const ReadOptions& options) {
  ReadResult read = read_inp_text(bytes, options);
  const std::vector<Diagnostic> faults = check_network(read.network, read.lines, read.diagnostics);
  CheckResult result{std::move(read.diagnostics), read.network.node_count(), read.network.link_count(),
                     read.network.encoding};
  result.diagnostics.insert(result.diagnostics.end(), faults.begin(), faults.end());
  quote_lines(bytes, result.diagnostics);
  return result;
}

CheckResult check_inp(const std::string& path, const ReadOptions& options) {
  try {
    const inp::FileBytes file(path);
    return check_inp_text(file.view(), options);
  } catch (const Error& error) {
    return {{inp::general_error(error.code(), error.what())}};
  }
}

}  // namespace loopflow
