#include <memory>

#include "cli/commands.hpp"
#include "cli/model_input.hpp"
#include "cli/solver_options.hpp"
#include "io/convergence/loops_output.hpp"
#include "io/labels/method_names.hpp"
#include "platform/file.hpp"

namespace loopflow::cli {

Command loops_command() {
  struct Request {
    std::string input;
    std::string basis = "auto";
    std::string factor = "auto";
    ReadOptions reading;
    bool json = false;
  };
  const auto request = std::make_shared<Request>();
  const auto run = [request] {
    const Network network = load_valid_model(request->input, request->reading);
    const LoopSurvey survey = survey_loops(network, basis_named(request->basis), factor_named(request->factor));
    File::standard_output(report_role).write(request->json ? loops_json(network, survey) : loops_text(network, survey));
    return 0;
  };
  return {"loops",
          "List a model's loops and the figures of their basis",
          {{"IN.inp", &request->input, "The model", true},
           basis_argument(request->basis),
           factor_argument(request->factor),
           encoding_argument(request->reading),
           {"--json", &request->json, "Print JSON"}},
          run};
}

}  // namespace loopflow::cli
