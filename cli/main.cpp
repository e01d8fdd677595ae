#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>
#include <vector>

#include "analysis/bench/bench_tasks.hpp"
#include "cli/commands.hpp"
#include "cli/suggestions.hpp"
#include "engine/model/error.hpp"
#include "engine/solver/linear/backend.hpp"
#include "engine/solver/newton/kernels.hpp"
#include "io/error_text.hpp"
#include "io/version.hpp"
#include "platform/console.hpp"

namespace loopflow::cli {
namespace {

std::vector<Command> subcommands() {
  std::vector<Command> commands;
  commands.push_back(run_command());
  commands.push_back(check_command());
  commands.push_back(fireflow_command());
  commands.push_back(criticality_command());
  commands.push_back(batch_command());
  commands.push_back(compare_command());
  commands.push_back(bench_command());
  commands.push_back(loops_command());
  commands.push_back(certify_command());
  return commands;
}

std::string list_subcommands(const std::vector<Command>& commands) {
  constexpr std::size_t name_width = 13;
  std::string text = "Commands (loopflow COMMAND --help tells more):\n";
  for (const Command& command : commands) {
    text += "  " + command.name + std::string(name_width - command.name.size(), ' ') + command.summary + "\n";
  }
  return text;
}

void add_argument(CLI::App& parser, const Argument& argument) {
  const auto add = [&]<class Target>(const Target& target) {
    if constexpr (std::is_same_v<Target, Setter>) {
      return parser.add_option_function<std::string>(argument.name, target, argument.help);
    } else if constexpr (std::is_same_v<Target, bool*>) {
      return parser.add_flag(argument.name, *target, argument.help);
    } else {
      CLI::Option* option = parser.add_option(argument.name, *target, argument.help);
      return *target == std::remove_pointer_t<Target>{} ? option : option->capture_default_str();
    }
  };
  CLI::Option* option = std::visit(add, argument.target)->required(argument.required);
  if (!argument.choices.empty()) option->check(CLI::IsMember(argument.choices));
}

void complain(const std::string& message) { std::fprintf(stderr, "loopflow: %s\n", message.c_str()); }

std::string version_text() {
  return fmt::format("loopflow {}\nLinear algebra: {}\nVector kernels: {}", version(), linear_algebra_name(),
                     best_kernels().name);
}

/// `arguments` starts with the program's or the subcommand's name.
int execute(const Command& command, const std::string& footer, int count, char** arguments) {
  const std::string name = command.name.empty() ? "loopflow" : "loopflow " + command.name;
  CLI::App parser(command.summary, name);
  // On Windows too, a word that starts with a slash is a path.
  parser.allow_windows_style_options(false);
  parser.footer(footer);
  parser.set_version_flag("--version", version_text);
  for (const Argument& argument : command.arguments) add_argument(parser, argument);
  try {
    parser.parse(count, arguments);
    return command.run();
  } catch (const CLI::Success& request) {
    return parser.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::string better = better_complaint(command, {arguments + 1, arguments + count});
    complain((better.empty() ? error.what() : better) + "\nTry '" + name + " --help'.");
    if (count == 1) std::fprintf(stderr, "\n%s", parser.help().c_str());
  } catch (const Error& error) {
    complain(error_message(error.code(), error.what()));
  }
  return command.failure_status;
}

int guarded(const Command& command, const std::string& footer, int count, char** arguments) {
  try {
    const int status = execute(command, footer, count, arguments);
    if (std::fflush(stdout) != 0)
      throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
    if (std::ferror(stdout) != 0) throw std::runtime_error("cannot write to standard output");
    return status;
  } catch (const std::exception& error) {
    complain(error.what());
    return command.failure_status;
  }
}

int dispatch(int count, char** arguments) {
  const std::vector<Command> commands = subcommands();
  for (const Command& command : commands) {
    if (count > 1 && command.name == arguments[1]) return guarded(command, "", count - 1, arguments + 1);
  }
  if (const std::string complaint = misspelt_command_complaint(commands, count > 1 ? arguments[1] : "");
      !complaint.empty()) {
    complain(complaint);
    return exit_error;
  }
  return guarded(runepanet_command(), list_subcommands(commands), count, arguments);
}

}  // namespace
}  // namespace loopflow::cli

int main(int count, char** arguments) {
  std::vector<std::string> words = loopflow::start_program(count, arguments);
  loopflow::serve_if_child(words, loopflow::benchmark_tasks());
  std::vector<char*> pointers;
  pointers.reserve(words.size());
  for (std::string& word : words) pointers.push_back(word.data());
  return loopflow::cli::dispatch(static_cast<int>(pointers.size()), pointers.data());
}
