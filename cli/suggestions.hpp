#pragma once

// What a mistyped command line was likely meant to be. Each function returns nothing if it cannot tell.

#include <span>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace loopflow::cli {

/// For a first word that is no command and no file, but is close to a command.
std::string misspelt_command_complaint(const std::vector<Command>& commands, const std::string& word);

/// For words that the command's parser has refused: an option that is close to one of its own, or a model alone.
std::string better_complaint(const Command& command, std::span<char* const> words);

}  // namespace loopflow::cli
