#include "analysis/bench/bench_tasks.hpp"

#include "analysis/compare/matchup.hpp"
#include "platform/memory.hpp"

namespace loopflow {
namespace {

/// Those of a run's options that bear on its work.
struct TaskOptions {
  SolverSettings solver;
  bool strict = false;
  bool rated_power = false;
  bool corrected = false;
  bool allow_outside_paths = false;
  bool time_phases = false;
  int threads = 1;
};

std::string request_for(const RunOptions& options, bool time_phases) {
  const ReadOptions& reading = options.reading;
  return Message<TaskOptions>{{options.solver, reading.strict, reading.rated_power, reading.corrected,
                               options.allow_outside_paths, time_phases, options.threads},
                              options.input}
      .bytes();
}

RunOptions requested_options(std::string_view request) {
  const auto [options, input] = Message<TaskOptions>::from(request);
  return {.input = input,
          .reading = {.strict = options.strict, .rated_power = options.rated_power, .corrected = options.corrected},
          .solver = options.solver,
          .threads = options.threads,
          .allow_outside_paths = options.allow_outside_paths,
          .frees_id_indexes = true,
          .time_solver_phases = options.time_phases};
}

struct ModelOutline {
  FlowUnit flow_unit;
  HydraulicsFileUse hydraulics_use;
  /// The text holds the name of the report's file, and then that of the hydraulics.
  std::size_t report_name_size;
};

std::string outline_model(std::string_view request) {
  const RunOptions options = requested_options(request);
  const Network model = read_valid_model(options.input, options.reading);
  return Message<ModelOutline>{{model.hydraulics.flow_unit, model.files.hydraulics_use, model.report.file.size()},
                               model.report.file + model.files.hydraulics}
      .bytes();
}

std::string run_here(std::string_view request) {
  prepare_heap(bytes_in_file(Workspace::model_name), true);
  const RunSummary run = run_in_workspace(absolute_path("."), requested_options(request));
  return Message<OwnRun>{{{run.nodes, run.links, run.solver.loops, run.threads, run.solver.cholmod_share},
                          run.steps,
                          run.trials,
                          run.times}}
      .bytes();
}

std::string compare_here(std::string_view /*request*/) {
  Matchup matchup(own_results_name, Peer::results_name, {}, {});
  const Comparison comparison = compare_runs(matchup.input());
  return Message<Agreement>{{comparison.same(), comparison.largest_difference(Field::head),
                             comparison.largest_difference(Field::flow), comparison.largest_difference(Field::quality)}}
      .bytes();
}

constexpr ChildTask outline_task{"outline", outline_model};
constexpr ChildTask own_run_task{"run", run_here};
constexpr ChildTask agreement_task{"compare", compare_here};

}  // namespace

Network look_at_model_in_child(const RunOptions& options) {
  const auto [outline, names] =
      Message<ModelOutline>::from(call_in_child("loopflow", ".", outline_task, request_for(options, false)).bytes);
  Network model;
  model.hydraulics.flow_unit = outline.flow_unit;
  model.files.hydraulics_use = outline.hydraulics_use;
  model.report.file = names.substr(0, outline.report_name_size);
  model.files.hydraulics = names.substr(outline.report_name_size);
  return model;
}

OwnRun run_in_child(const Workspace& workspace, const RunOptions& options, bool time_phases) {
  const ChildReply reply =
      call_in_child("loopflow", workspace.folder(), own_run_task, request_for(options, time_phases));
  OwnRun run = Message<OwnRun>::from(reply.bytes).value;
  run.cost = reply.cost;
  return run;
}

Agreement compare_in_child(const Workspace& workspace) {
  return Message<Agreement>::from(call_in_child("loopflow", workspace.folder(), agreement_task, {}).bytes).value;
}

std::vector<ChildTask> benchmark_tasks() { return {outline_task, own_run_task, agreement_task, peer_library_task}; }

}  // namespace loopflow
