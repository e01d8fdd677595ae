// The `compare` command.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "analysis/compare/comparison_json.hpp"
#include "analysis/compare/comparison_text.hpp"
#include "analysis/compare/folders.hpp"
#include "analysis/compare/matchup.hpp"
#include "analysis/exports/pages.hpp"
#include "analysis/peer/peer.hpp"
#include "cli/commands.hpp"
#include "cli/run_arguments.hpp"
#include "cli/trouble.hpp"
#include "io/export/json.hpp"
#include "io/results/words.hpp"
#include "io/text.hpp"
#include "platform/file_identity.hpp"
#include "platform/file_system.hpp"
#include "platform/output_file.hpp"
#include "platform/paths.hpp"

namespace loopflow::cli {
namespace {

constexpr int exit_different = 1;

struct CompareRequest {
  std::string first;
  std::string second;
  std::string against;
  std::string model;
  std::string html;
  bool json = false;
  Tolerances tolerances;
  std::string flow_tolerance = "auto";
  RunArguments running;
};

void settle_request(CompareRequest& request) {
  if (request.against.empty() == request.second.empty()) {
    throw std::invalid_argument("say once what to compare with: --against X, or a second file");
  }
  if (request.against.empty()) request.against = request.second;
  Tolerances& tolerances = request.tolerances;
  if (request.flow_tolerance != "auto") tolerances.flow = to_real(request.flow_tolerance).value_or(-1);
  for (const double tolerance : {tolerances.head, tolerances.flow.value_or(0), tolerances.relative, tolerances.quality,
                                 tolerances.quality_relative, tolerances.quality_outliers}) {
    if (!(tolerance >= 0 && std::isfinite(tolerance)))
      throw std::invalid_argument("a tolerance must be a number, 0 or more");
  }
}

std::unique_ptr<Matchup> match_up(const CompareRequest& request, const std::string& first, const std::string& against) {
  const RunOptions options = request.running.for_model(first);
  const bool is_model = !is_results_file(first);
  if (is_model && !request.model.empty())
    throw std::runtime_error("--model goes with two files of results, and " + first + " is not one");
  auto matchup = is_model ? std::make_unique<Matchup>(options, against)
                          : std::make_unique<Matchup>(first, against, request.model, options.reading);
  matchup->input().tolerances = request.tolerances;
  return matchup;
}

/// The page's file is opened first, so that a wrong path does not waste a long run.
void open_page_file(const CompareRequest& request, std::optional<OutputFile>& file) {
  if (request.html.empty()) return;
  for (const std::string& input : {request.first, request.against, request.model}) {
    require_distinct_files(std::array{input, request.html});
  }
  if (has_extension(request.html, ".inp")) throw std::invalid_argument("--html takes the page to write, not a model");
  file.emplace(request.html, results_role);
}

int compare_one(const CompareRequest& request) {
  std::optional<OutputFile> page;
  open_page_file(request, page);
  bool same = false;
  const std::optional<std::string> failure = failure_of([&] {
    const std::unique_ptr<Matchup> matchup = match_up(request, request.first, request.against);
    const ComparisonInput& input = matchup->input();
    const Comparison comparison = matchup->compare();
    same = comparison.same();
    if (page) {
      page->file().write(comparison_page(input, comparison, request.model.empty() ? request.first : request.model));
      page->commit();
    }
    fmt::print("{}", request.json ? json_text(comparison_json(input, comparison), 2) + '\n'
                                  : comparison_text(input, comparison));
  });
  if (!failure) return same ? 0 : exit_different;
  if (request.json) fmt::print("{}\n", json_text({{"result", "trouble"}, {"message", *failure}}, 2));
  throw std::runtime_error(*failure);
}

int compare_folder(const CompareRequest& request) {
  if (!request.html.empty()) throw std::invalid_argument("--html shows one model, not a folder");
  if (!is_folder(request.against) && !Peer::at(request.against)) {
    throw std::invalid_argument(
        "a folder is compared against runepanet, libepanet2.so or epanet2.dll, or a folder of .out or .rpt files");
  }
  constexpr std::array results{"same", "different", "trouble"};
  std::array<int, results.size()> counts{};
  Json entries = Json::array();
  for (const std::string& model : models_under(request.first)) {
    int status = exit_trouble;
    std::string line;
    Json entry = {{"model", to_utf8(model)}};
    const std::optional<std::string> failure = failure_of([&] {
      const auto matchup = match_up(request, path_in(request.first, model), counterpart_of(model, request.against));
      const Comparison comparison = matchup->compare();
      status = comparison.same() ? 0 : exit_different;
      line = comparison_line(matchup->input(), comparison);
      if (request.json) entry.update(comparison_json(matchup->input(), comparison));
    });
    if (failure) entry.update({{"result", "trouble"}, {"message", *failure}});
    entries.push_back(std::move(entry));
    ++counts[status];
    if (!request.json) fmt::print("{:<10} {}: {}\n", results[status], model, failure.value_or(line));
    if (std::fflush(stdout) != 0) return exit_trouble;
  }
  const int worst = counts[exit_trouble] > 0 ? exit_trouble : counts[exit_different] > 0 ? exit_different : 0;
  fmt::print("{}\n", request.json
                         ? json_text({{"result", results[worst]}, {"models", entries}}, 2)
                         : fmt::format("{} same, {} different, {} not compared", counts[0], counts[1], counts[2]));
  return worst;
}

}  // namespace

Command compare_command() {
  const auto request = std::make_shared<CompareRequest>();
  Tolerances& tolerances = request->tolerances;
  Command command{
      .name = "compare",
      .summary = "Show whether EPANET's results agree, or where they part (exit status 0 same, 1 different, 2 trouble)",
      .arguments =
          {{"FIRST", &request->first, "A model, a folder of models, or a binary .out file", true},
           {"SECOND", &request->second, "The same as --against"},
           {"--against", &request->against,
            "A .out or .rpt file, a folder of them, runepanet, libepanet2.so or epanet2.dll"},
           {"--model", &request->model, "The model of two files of results, to check its equations and draw its map"},
           {"--html", &request->html, "Write a self-contained web page of both runs"},
           {"--json", &request->json, "Print JSON"},
           {"--head-tolerance", &tolerances.head, "In ft or m; those of pressure and head loss follow from it"},
           {"--flow-tolerance", &request->flow_tolerance, "In the model's unit; auto is 0.01% of the largest flow"},
           {"--relative-tolerance", &tolerances.relative, "The share of each flow that is added to its tolerance"},
           {"--quality-tolerance", &tolerances.quality, "In the model's unit"},
           {"--quality-relative-tolerance", &tolerances.quality_relative, "The share of each value that is added"},
           {"--quality-outliers", &tolerances.quality_outliers, "The share of quality values that may be beyond it"}},
      .failure_status = exit_trouble};
  request->running.add_to(command.arguments, "the temporary folder");
  command.run = [request] {
    settle_request(*request);
    return is_folder(request->first) ? compare_folder(*request) : compare_one(*request);
  };
  return command;
}

}  // namespace loopflow::cli
