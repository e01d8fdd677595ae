#include "cli/suggestions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/inp/text/spelling.hpp"
#include "io/inp/text/values.hpp"
#include "io/results/words.hpp"
#include "platform/file_system.hpp"

namespace loopflow::cli {
namespace {

/// The closest of `names`, or else the first that starts as `typed` does.
std::string_view closest_name(std::string_view typed, const std::vector<std::string_view>& names) {
  constexpr std::size_t least_letters = 3;
  inp::NearMiss near(typed);
  for (const std::string_view name : names) near.offer(name);
  if (!near.best().empty() || typed.size() < least_letters) return near.best();
  const auto longer = std::ranges::find_if(
      names, [&](std::string_view name) { return inp::has_prefix(name, typed) || inp::has_prefix(typed, name); });
  return longer == names.end() ? std::string_view() : *longer;
}

/// Without their dashes.
std::vector<std::string_view> long_options(const Command& command) {
  std::vector<std::string_view> names{"help", "version"};
  for (const Argument& argument : command.arguments) {
    const std::size_t dashes = argument.name.find("--");
    if (dashes != std::string::npos) names.push_back(std::string_view(argument.name).substr(dashes + 2));
  }
  return names;
}

}  // namespace

std::string misspelt_command_complaint(const std::vector<Command>& commands, const std::string& word) {
  if (word.empty() || word.front() == '-' || word.find_first_of("./\\") != std::string::npos || is_existing_file(word))
    return {};
  std::vector<std::string_view> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.name);
  const std::string_view meant = closest_name(word, names);
  return meant.empty() ? "" : fmt::format("there is no command or file '{}'; did you mean '{}'?", word, meant);
}

std::string better_complaint(const Command& command, std::span<char* const> words) {
  const std::vector<std::string_view> options = long_options(command);
  bool has_unknown_option = false;
  for (const std::string_view word : words) {
    const std::string_view typed = word.substr(0, word.find('='));
    if (!typed.starts_with('-') || typed.size() <= 2 || to_real(typed)) continue;
    const std::string_view name = typed.substr(typed.starts_with("--") ? 2 : 1);
    if (typed.starts_with("--") && std::ranges::count(options, name) > 0) continue;
    has_unknown_option = true;
    const std::string_view meant = closest_name(name, options);
    if (!meant.empty()) return fmt::format("there is no option {}; did you mean --{}?", typed, meant);
  }
  const bool lacks_report = !words.empty() && *words[0] != '-' && (words.size() == 1 || *words[1] == '-');
  if (!command.name.empty() || !lacks_report || has_unknown_option) return {};
  return fmt::format("a report to write must follow the model; to run it without one, type: loopflow run {}", words[0]);
}

}  // namespace loopflow::cli
