#include "cli/model_input.hpp"

#include <cstdio>

#include "engine/model/error.hpp"

namespace loopflow::cli {

Network load_valid_model(const std::string& path, const ReadOptions& options) {
  ReadResult model = read_inp(path, options);
  const auto print = [&](const std::vector<Diagnostic>& diagnostics) {
    for (const Diagnostic& diagnostic : diagnostics)
      std::fputs(compiler_message(diagnostic, path, model.network.encoding).c_str(), stderr);
  };
  print(model.diagnostics);
  if (!model.ok()) throw Error(model.code);
  const Validation validation = validate(model.network);
  print(describe_faults(model.network, validation, model.lines));
  if (validation.code != 0) throw Error(validation.code);
  return std::move(model.network);
}

}  // namespace loopflow::cli
