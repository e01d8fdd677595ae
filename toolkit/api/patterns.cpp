// Time patterns. The solvers read their factors afresh at each step.

#include <numeric>

#include "engine/model/editing/lists.hpp"
#include "io/inp/text/file_bytes.hpp"
#include "io/inp/text/line.hpp"
#include "io/inp/text/values.hpp"
#include "loopflow.h"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

Pattern& pattern_at(Project& project, int index) {
  return item_at(project.network.patterns, index, errc::undefined_pattern);
}

double& factor_at(Project& project, int index, int period) {
  return item_at(pattern_at(project, index).factors, period, errc::bad_parameter);
}

/// The numbers that begin a file's lines. Headings and comments are passed over.
std::vector<double> read_pattern_file(const std::string& path) {
  const inp::FileBytes file(path);
  std::vector<double> factors;
  inp::Line line;
  inp::FieldEdges edges;
  for (std::string_view text = file.view(); !text.empty();) {
    line.take_from(text, edges);
    if (const std::optional<double> factor = inp::parse_number(line[0])) factors.push_back(*factor);
  }
  return factors;
}

}  // namespace

extern "C" {

int EN_addpattern(EN_Project handle, const char* id) {
  return with_project(handle, [&](Project& project) { add_pattern(project.network, text_of(id)); });
}

int EN_deletepattern(EN_Project handle, int index) {
  return with_project(handle, [&](Project& project) {
    project.require_closed_solvers();
    pattern_at(project, index);
    project.hydraulics.discard_simulation();
    project.lines.patterns.clear();
    remove_pattern(project.network, index - 1);
  });
}

int EN_getpatternindex(EN_Project handle, const char* id, int* out_index) {
  clear_outputs(out_index);
  return with_project(handle, [&](Project& project) {
    const Index pattern = find_id(project.network.patterns, project.network.pattern_ids, id);
    return found_index(pattern + 1, out_index, errc::undefined_pattern);
  });
}

int EN_getpatternid(EN_Project handle, int index, char* out_id) {
  return answer_text(handle, out_id, [&](Project& project) { return short_id(pattern_at(project, index).id); });
}

int EN_setpatternid(EN_Project handle, int index, const char* id) {
  return with_project(handle, [&](Project& project) {
    if (pattern_at(project, index).id == text_of(id)) return;
    rename_element(project.network.patterns, project.network.pattern_ids, index - 1, text_of(id));
  });
}

int EN_getpatternlen(EN_Project handle, int index, int* out_length) {
  return answer(handle, out_length, [&](Project& project) { return pattern_at(project, index).factors.size(); });
}

int EN_getpatternvalue(EN_Project handle, int index, int period, double* out_factor) {
  return answer(handle, out_factor, [&](Project& project) { return factor_at(project, index, period); });
}

int LF_getpattern(EN_Project handle, int index, double* out_factors) {
  return with_account(
      handle, [&](Project& project) { std::ranges::copy(pattern_at(project, index).factors, &output(out_factors)); });
}

int EN_setpatternvalue(EN_Project handle, int index, int period, double factor) {
  return with_project(handle, [&](Project& project) {
    require_finite(errc::bad_number, factor);
    factor_at(project, index, period) = factor;
  });
}

int EN_getaveragepatternvalue(EN_Project handle, int index, double* out_mean) {
  return answer(handle, out_mean, [&](Project& project) {
    // Programs pass on the 0 that a demand without a pattern has.
    if (index == 0) return 1.0;
    const std::vector<double>& factors = pattern_at(project, index).factors;
    return factors.empty() ? 0 : std::accumulate(factors.begin(), factors.end(), 0.0) / std::ssize(factors);
  });
}

int EN_setpattern(EN_Project handle, int index, double* factors, int count) {
  return with_project(handle, [&](Project& project) {
    Pattern& pattern = pattern_at(project, index);
    require(factors != nullptr, errc::undefined_pattern);
    pattern.factors = finite_numbers(factors, count);
  });
}

int EN_loadpatternfile(EN_Project handle, const char* path, const char* id) {
  return with_project(handle, [&](Project& project) {
    std::vector<double> factors = read_pattern_file(path_of(path));
    require(!factors.empty(), errc::undefined_pattern);
    Index pattern = find_id(project.network.patterns, project.network.pattern_ids, id);
    if (pattern == no_index) pattern = add_pattern(project.network, text_of(id));
    project.network.patterns[pattern].factors = std::move(factors);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
