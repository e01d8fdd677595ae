#include "cli/study_arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <numeric>
#include <stdexcept>

#include "cli/model_input.hpp"
#include "cli/option_values.hpp"
#include "cli/progress_bar.hpp"
#include "cli/solver_options.hpp"
#include "cli/study_summary.hpp"
#include "io/labels/labels.hpp"
#include "io/lists/name_finder.hpp"
#include "io/results/words.hpp"
#include "platform/clock.hpp"
#include "platform/console.hpp"
#include "platform/file_identity.hpp"
#include "platform/file_system.hpp"
#include "platform/interrupt.hpp"
#include "platform/memory.hpp"

namespace loopflow::cli {

Command StudyArguments::command(Command own,
                                const std::function<StudySummary(const Network&, StudyArguments&)>& study) {
  const auto shared = std::make_shared<StudyArguments>();
  StudyRequest& request = shared->request;
  request.options.threads = 0;
  own.arguments.insert(own.arguments.begin(), {"IN.inp", &shared->model_, "The model", true});
  own.arguments.insert(
      own.arguments.end(),
      {{"-o,--output", &request.output, "The CSV file to write", true},
       {"--time", &shared->time_,
        "Start from the tank levels and statuses at this time, in hours or H:MM (default: 0)"},
       {"--html", &request.html, "Write a self-contained web page with a map and a table"},
       {"--geojson", &request.geojson, "Write the results as GeoJSON"},
       {"--crs", &request.crs, "The reference system to name in the GeoJSON, such as EPSG:28992"},
       {"--threads", &request.options.threads, "At most this many threads (default: one on each core)"},
       {"--shard", &shared->shard_, "I/N: take only the I-th of N equal parts of the cases, from 1"}});
  add_reading_options(shared->reading_, own.arguments);
  own.arguments.push_back({"-q,--quiet", &shared->quiet_, "Print only errors and warnings"});
  own.run = [shared, study] { return shared->run(study); };
  return own;
}

ListText StudyArguments::list(const std::string& path) {
  request.inputs.push_back(path);
  return ListText::of_file(path);
}

void StudyArguments::tell(const std::vector<std::string>& notes) const {
  for (const std::string& note : notes) fmt::print(stderr, "{}\n", note);
}

void StudyArguments::complete_request() {
  request.inputs = {model_};
  request.options.time = time_option("--time", time_).value_or(0);
  if (request.options.threads < 0) throw std::invalid_argument("--threads cannot be negative");
  if (!request.crs.empty() && request.geojson.empty()) throw std::invalid_argument("--crs goes with --geojson");
  if (shard_.empty()) return;
  const std::size_t slash = shard_.find('/');
  const int shard = to_count(shard_.substr(0, slash)).value_or(0);
  const int count = slash == std::string::npos ? 0 : to_count(shard_.substr(slash + 1)).value_or(0);
  if (shard < 1 || shard > count) throw std::invalid_argument("--shard takes I/N, with I from 1 to N, not " + shard_);
  request.shard = shard;
  request.shard_count = count;
}

int StudyArguments::run(const std::function<StudySummary(const Network&, StudyArguments&)>& study) {
  LapTimer timer;
  complete_request();
  prepare_heap(bytes_in_file(model_), false);
  const Network network = load_valid_model(model_, reading_);
  if (request.options.time > network.times.duration) {
    throw std::invalid_argument(fmt::format("--time {} is after the end of the model's run, at {}", time_,
                                            clock_label(network.times.duration)));
  }
  CaseProgress bar;
  const bool shows_progress = !quiet_ && is_terminal(stderr);
  const std::atomic<bool>& interrupted = catch_interrupts();
  request.options.progress = [&](std::size_t done, std::size_t total) {
    if (shows_progress) bar.show(done, total);
    return !interrupted;
  };
  const StudySummary summary = study(network, *this);
  bar.erase();
  if (summary.is_partial) die_of_interrupt();
  if (quiet_ || std::ranges::any_of(std::array{request.output, request.geojson, request.html}, names_open_descriptor)) {
    for (const std::string& warning : summary.warnings) fmt::print(stderr, "loopflow: warning: {}\n", warning);
  } else {
    print_study_summary(summary, request, timer.lap());
  }
  return 0;
}

std::vector<Index> chosen_elements(const Network& network, ElementKind kind, const std::string& tag) {
  const Index count = kind == ElementKind::node ? network.junction_count : network.link_count();
  std::vector<Index> elements(count);
  std::iota(elements.begin(), elements.end(), 0);
  if (tag.empty()) return elements;
  const NameFinder finder(network, kind);
  elements = finder.tagged(tag);
  std::erase_if(elements, [&](Index element) { return element >= count; });
  if (elements.empty())
    throw std::invalid_argument(finder.tag_complaint(tag, kind == ElementKind::node ? "junction" : "link"));
  return elements;
}

}  // namespace loopflow::cli
