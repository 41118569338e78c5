#include <CLI/CLI.hpp>
#include <span>

#include "app/commands/commands.h"
#include "core/support/errors.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

using Commands = std::vector<std::unique_ptr<Command>>;

/// The first is the default.
Commands allCommands() {
  Commands commands;
  for (const auto make :
       {makeViewCommand, makeInfoCommand, makeExportCommand, makePathCommand, makeBakeCommand, makeCellsCommand,
        makeCullCommand, makeWhyCommand, makeVerifyCommand, makeBenchCommand, makeShotCommand})
    if (make != nullptr) commands.push_back(make());
  return commands;
}

void addOption(CLI::App& parser, const Option& option) {
  const auto add = [&]<class Value>(Value* target) {
    if constexpr (std::is_same_v<Value, bool>)
      return parser.add_flag(option.names, *target, option.help);
    else
      return parser.add_option(option.names, *target, option.help)->type_name(option.value)->allow_extra_args(false);
  };
  std::visit(add, option.target)->required(option.required);
}

/// The arguments, last first as the parser wants them, with the default command's name added where none is given.
std::vector<std::string> wordsToParse(std::span<char*> arguments, const Commands& commands) {
  std::vector<std::string> words(arguments.rbegin(), arguments.rend());
  const std::string first = words.empty() ? "" : words.back();
  const bool namesCommand = std::ranges::any_of(commands, [&](const auto& c) { return c->help().name == first; });
  if (!namesCommand && first != "-h" && first != "--help" && first != "--version")
    words.push_back(commands.front()->help().name);
  return words;
}

ExitStatus run(std::span<char*> arguments) {
  CLI::App parser("Sightline flies through large scenes, draws only what can be seen, and says what hides the rest.",
                  "sightline");
  parser.footer("Without a command, `sightline [SCENE]` opens the viewer. `sightline COMMAND --help` says more.");
  parser.set_version_flag("--version", "Sightline " SIGHTLINE_VERSION);
  parser.require_subcommand(0, 1);

  const Commands commands = allCommands();
  std::optional<int> threads;
  Command* chosen = nullptr;
  for (const auto& command : commands) {
    const Command::Help help = command->help();
    CLI::App& subcommand = *parser.add_subcommand(help.name, help.summary)->footer(help.details);
    for (const Option& option : command->options()) addOption(subcommand, option);
    addOption(subcommand, {"--threads", "N", &threads, "Use at most N threads (default: all cores)"});
    subcommand.callback([&] { chosen = command.get(); });
  }

  try {
    parser.parse(wordsToParse(arguments, commands));
  } catch (const CLI::ParseError& error) {
    return parser.exit(error) == 0 ? ExitStatus::Success : ExitStatus::BadInput;
  }
  if (threads && *threads < 1) throw InputError("--threads", "must be at least 1");
  if (threads) limitThreads(*threads);

  const ExitStatus status = chosen->run();
  if (std::fflush(stdout) != 0) throw InputError("standard output", std::generic_category().message(errno));
  return status;
}

}  // namespace
}  // namespace sightline

int main(int argc, char** argv) {
  try {
    return static_cast<int>(sightline::run(std::span(argv, argc).subspan(1)));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "sightline: %s\n", error.what());
    return static_cast<int>(sightline::ExitStatus::BadInput);
  }
}
