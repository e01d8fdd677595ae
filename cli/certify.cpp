#include <memory>

#include "cli/commands.hpp"
#include "cli/iteration_options.hpp"
#include "cli/model_input.hpp"
#include "cli/solver_options.hpp"
#include "io/convergence/certificate_output.hpp"
#include "io/convergence/flow_list.hpp"
#include "platform/file.hpp"

namespace loopflow::cli {

Command certify_command() {
  struct Request {
    std::string input;
    SolverOptions solver;
    std::string initial_flows;
    bool json = false;
  };
  const auto request = std::make_shared<Request>();
  const auto run = [request] {
    const SolverSettings settings = request->solver.settings();
    const Network network = load_valid_model(request->input, request->solver.reading());
    std::vector<InitialFlow> flows;
    if (!request->initial_flows.empty()) flows = read_initial_flows(network, request->initial_flows);
    const Certificate certificate = certify(network, settings, flows);
    File::standard_output(report_role)
        .write(request->json ? certificate_json(network, certificate) : certificate_text(network, certificate));
    return 0;
  };
  Command command{"certify",
                  "Tell from which trial a method is certain to converge",
                  {{"IN.inp", &request->input, "The model", true},
                   initial_flows_argument(request->initial_flows),
                   {"--json", &request->json, "Print JSON"}},
                  run};
  request->solver.add_to(command.arguments);
  return command;
}

}  // namespace loopflow::cli
