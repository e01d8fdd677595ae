#include "cli/solver_options.hpp"

#include <cstdlib>
#include <stdexcept>

#include "engine/solver/linear/backend.hpp"
#include "io/code_pages.hpp"
#include "io/labels/method_names.hpp"

namespace loopflow::cli {
namespace {

double relaxation_named(const std::string& text) {
  if (text == "auto") return automatic_relaxation;
  char* end = nullptr;
  const double share = std::strtod(text.c_str(), &end);
  if (*end == '\0' && share > 0 && share < 2) return share;
  throw std::invalid_argument("--relaxation must lie between 0 and 2, or be auto");
}

}  // namespace

Argument basis_argument(std::string& name) {
  return {"--basis", &name, "The cycle basis", false, {basis_names.begin(), basis_names.end()}};
}

Argument factor_argument(std::string& name) {
  std::vector<std::string> names(factor_names.begin(), factor_names.end());
  if (!has_cholmod()) std::erase(names, "cholmod");
  return {"--factor", &name, "Who factorises the matrix", false, names};
}

Argument encoding_argument(ReadOptions& reading) {
  const Setter set = [&reading](const std::string& name) {
    reading.encoding = encoding_named(name);
    if (reading.encoding) return;
    throw std::invalid_argument("--encoding takes utf-8 or a code page, such as cp1251, gbk or shift-jis, not " + name);
  };
  return {"--encoding", set, "The model's code page, such as cp1251 or gbk (default: guessed)"};
}

void add_reading_options(ReadOptions& reading, std::vector<Argument>& arguments) {
  arguments.insert(arguments.end(), {
                                        {"--corrected", &reading.corrected,
                                         "Follow the physics in place of EPANET's habits, and control the time step"},
                                        {"--strict", &reading.strict, "Refuse input that EPANET 2.3.5 refuses"},
                                        {"--rated-power", &reading.rated_power,
                                         "Run a metric POWER pump at its rating, as EPANET 2.2 does"},
                                        encoding_argument(reading),
                                    });
}

void SolverOptions::add_to(std::vector<Argument>& arguments) {
  arguments.insert(
      arguments.end(),
      {
          {"--method", &method_, "The iteration", false, {method_names.begin(), method_names.end()}},
          basis_argument(basis_),
          {"--max-trials", &max_trials_, "The most trials in one solve (default: the model's for newton)"},
          {"--relaxation", &relaxation_, "The share of each step to take, or auto; for any method but newton"},
          {"--space", &space_, "The unknowns of Newton's step", false, {"auto", "loops", "nodes"}},
          factor_argument(factor_),
          {"--no-rescue", &no_rescue_, "Give EPANET's hydraulics, also where they are wrong"},
          {"--restart-pumps", &restart_pumps_, "Restart a POWER pump that EPANET leaves closed behind a closed valve"},
      });
  add_reading_options(reading_, arguments);
}

SolverSettings SolverOptions::settings() const {
  SolverSettings settings{.method = method_named(method_),
                          .basis = basis_named(basis_),
                          .max_trials = max_trials_,
                          .relaxation = relaxation_named(relaxation_),
                          .factor = factor_named(factor_)};
  if (max_trials_ < 0) throw std::invalid_argument("--max-trials cannot be negative");
  if (settings.relaxation != 1 && settings.method == Method::newton) {
    throw std::invalid_argument("--relaxation does not apply to --method newton, which the model's DAMPLIMIT damps");
  }
  if (reading_.corrected && (no_rescue_ || settings.method != Method::newton)) {
    throw std::invalid_argument("--corrected cannot be used with --no-rescue, or with a --method other than newton");
  }
  if (space_ == "loops") settings.space = Space::loops;
  if (space_ == "nodes") settings.space = Space::nodes;
  settings.rescue = !no_rescue_;
  settings.restart_pumps = restart_pumps_;
  return settings;
}

}  // namespace loopflow::cli
