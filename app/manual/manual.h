#pragma once

#include <span>

#include "app/command.h"

/// The man page and the shells' completion, made from the descriptions that the parser gets, so that they cannot
/// differ.
namespace sightline {

struct CommandUsage {
  Command::Help help;
  std::vector<Option> options;
};

struct Manual {
  std::string version;
  std::string summary;
  std::vector<CommandUsage> commands;
  std::string defaultCommand;  ///< empty if there is none
};

inline bool isPositional(const Option& option) { return !option.names.starts_with('-'); }

/// In roff, with the man macros.
std::string manPage(const Manual& manual);

/// What the last of the words after `sightline` can become: a line for each choice, with a tab before what it means.
/// A last line `:files` says that a file's name will do too.
std::string completions(const Manual& manual, std::span<const std::string> words);

}  // namespace sightline
