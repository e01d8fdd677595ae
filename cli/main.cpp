#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdio>
#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "engine/model/error.hpp"
#include "io/error_text.hpp"
#include "io/version.hpp"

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
  const auto add = [&]<class Value>(Value* target) {
    if constexpr (std::is_same_v<Value, bool>) {
      return parser.add_flag(argument.name, *target, argument.help);
    } else {
      CLI::Option* option = parser.add_option(argument.name, *target, argument.help);
      return *target == Value{} ? option : option->capture_default_str();
    }
  };
  CLI::Option* option = std::visit(add, argument.target)->required(argument.required);
  if (!argument.choices.empty()) option->check(CLI::IsMember(argument.choices));
}

void complain(const std::string& message) { std::fprintf(stderr, "loopflow: %s\n", message.c_str()); }

/// `arguments` starts with the program's or the subcommand's name.
int execute(const Command& command, const std::string& footer, int count, char** arguments) {
  const std::string name = command.name.empty() ? "loopflow" : "loopflow " + command.name;
  CLI::App parser(command.summary, name);
  parser.footer(footer);
  parser.set_version_flag("--version", "loopflow " + std::string(version()));
  for (const Argument& argument : command.arguments) add_argument(parser, argument);
  try {
    parser.parse(count, arguments);
    return command.run();
  } catch (const CLI::Success& request) {
    return parser.exit(request);
  } catch (const CLI::ParseError& error) {
    complain(error.what() + ("\nTry '" + name + " --help'."));
    if (count == 1) std::fprintf(stderr, "\n%s", parser.help().c_str());
  } catch (const Error& error) {
    complain(error_message(error.code(), error.what()));
  }
  return command.failure_status;
}

int guarded(const Command& command, const std::string& footer, int count, char** arguments) {
  try {
    return execute(command, footer, count, arguments);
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
  return guarded(runepanet_command(), list_subcommands(commands), count, arguments);
}

}  // namespace
}  // namespace loopflow::cli

int main(int count, char** arguments) { return loopflow::cli::dispatch(count, arguments); }
