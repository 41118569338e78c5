#include <CLI/CLI.hpp>
#include <csignal>
#include <span>

#include "app/commands/commands.h"
#include "app/manual/manual.h"
#include "core/support/errors.h"
#include "core/support/files.h"
#include "core/support/parallel.h"

namespace sightline {
namespace {

using Commands = std::vector<std::unique_ptr<Command>>;

constexpr bool kHasViewer = SIGHTLINE_VIEWER != 0;
constexpr const char* kViewCommand = "view";
constexpr const char* kVersion = "Sightline " SIGHTLINE_VERSION;
constexpr const char* kSummary =
    "Sightline flies through large scenes, draws only what can be seen, and says what hides the rest.";

Commands allCommands() {
  Commands commands;
  if constexpr (kHasViewer) commands.push_back(makeViewCommand());
  for (const auto make :
       {makeInfoCommand, makeExportCommand, makePathCommand, makeBakeCommand, makeCellsCommand, makeCullCommand,
        makeWhyCommand, makeQueryCommand, makeVerifyCommand, makeBenchCommand, makeShotCommand})
    commands.push_back(make());
  return commands;
}

Manual manualOf(const Commands& commands, std::optional<int>& threads) {
  Manual manual{.version = kVersion, .summary = kSummary, .defaultCommand = kHasViewer ? kViewCommand : ""};
  for (const auto& command : commands) {
    manual.commands.push_back({command->help(), command->options()});
    manual.commands.back().options.push_back(
        {"--threads", "N", &threads, "Use at most N threads (default: all cores)"});
  }
  return manual;
}

/// Answers `--man-page` and `--complete`, which are for the installer and for shells.
std::optional<std::string> lookUp(const Manual& manual, std::span<const std::string> words) {
  if (words.size() == 1 && words.front() == "--man-page") return manPage(manual);
  if (!words.empty() && words.front() == "--complete") return completions(manual, words.subspan(1));
  return std::nullopt;
}

/// An empty word is mostly an unset shell variable, and must not pass for the default.
std::string refuseEmpty(const std::string& word) { return word.empty() ? "the value is empty" : ""; }

/// The parser would read 010 as octal.
std::string withoutLeadingZeros(std::string word) {
  return word.erase(0, std::min(word.find_first_not_of('0'), word.size() - 1));
}

void addOption(CLI::App& parser, const Option& option) {
  const auto add = [&]<class Value>(Value* target) {
    if constexpr (std::is_same_v<Value, bool>)
      return parser.add_flag(option.names, *target, option.help);
    else
      return parser.add_option(option.names, *target, option.help)->type_name(option.value)->allow_extra_args(false);
  };
  CLI::Option& added = *std::visit(add, option.target)->required(option.required);
  if (std::holds_alternative<std::optional<int>*>(option.target)) added.transform(withoutLeadingZeros);
  if (option.value != "LIST") added.check(refuseEmpty);
}

bool namesCommand(const std::string& word, const Commands& commands) {
  return std::ranges::any_of(commands, [&](const auto& command) { return command->help().name == word; });
}

/// Keeps a mistyped or misplaced command from being taken for the viewer's scene.
void checkNoCommandWasMeant(const std::vector<std::string>& words, const Commands& commands) {
  for (const std::string& word : words)
    if (namesCommand(word, commands) && !fileExists(word)) throw InputError(word, "the command must come first");
  const std::string& first = words.front();
  if (!first.starts_with('-') && first.find_first_of("./:") == std::string::npos && !fileExists(first))
    throw InputError(first, "there is no such command or file; `sightline --help` lists the commands");
}

/// The arguments, last first as the parser wants them, with the default command's name added where none is given.
std::vector<std::string> wordsToParse(std::vector<std::string> words, const Commands& commands) {
  const std::string first = words.empty() ? "" : words.front();
  if (first == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  } else if (!namesCommand(first, commands) && first != "-h" && first != "--help" && first != "--version") {
    if (!first.empty() && first != kViewCommand) checkNoCommandWasMeant(words, commands);
    if (!kHasViewer)
      throw InputError("viewer",
                       "this Sightline was built without it (SIGHTLINE_VIEWER=OFF); `sightline --help` lists the "
                       "commands that it has");
    words.insert(words.begin(), kViewCommand);
  }
  std::ranges::reverse(words);
  return words;
}

/// `fmt::print` throws without saying where it was writing.
std::string describe(const std::exception& error) {
  const auto* systemError = dynamic_cast<const std::system_error*>(&error);
  if (systemError != nullptr && std::ferror(stdout) != 0) return "standard output: " + systemError->code().message();
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return "there is not enough memory";
  return error.what();
}

ExitStatus run(const std::vector<std::string>& words) {
  const Commands commands = allCommands();
  std::optional<int> threads;
  const Manual manual = manualOf(commands, threads);
  if (const std::optional<std::string> answer = lookUp(manual, words)) {
    std::fputs(answer->c_str(), stdout);
    return ExitStatus::Success;
  }

  CLI::App parser(kSummary, "sightline");
  parser.footer(std::string(kHasViewer ? "Without a command, `sightline [SCENE]` opens the viewer."
                                       : "This build has no viewer.") +
                " `sightline COMMAND --help` says more.");
  parser.set_version_flag("--version", kVersion);
  parser.require_subcommand(0, 1);
  Command* chosen = nullptr;
  for (std::size_t i = 0; i < commands.size(); ++i) {
    const auto& [help, options] = manual.commands[i];
    CLI::App& subcommand = *parser.add_subcommand(help.name, help.summary)->footer(help.details);
    for (const Option& option : options) addOption(subcommand, option);
    subcommand.callback([&, i] { chosen = commands[i].get(); });
  }

  try {
    parser.parse(wordsToParse(words, commands));
  } catch (const CLI::ParseError& error) {
    return parser.exit(error) == 0 ? ExitStatus::Success : ExitStatus::BadInput;
  }
  if (threads && *threads < 1) throw InputError("--threads", "must be at least 1");
  if (threads) limitThreads(*threads);
  return chosen->run();
}

}  // namespace
}  // namespace sightline

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // so that a quota is reported like a full disk
  try {
    const sightline::ExitStatus status = sightline::run({argv + 1, argv + argc});
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw std::system_error(errno, std::generic_category());
    return static_cast<int>(status);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "sightline: %s\n", sightline::describe(error).c_str());
    return static_cast<int>(sightline::ExitStatus::BadInput);
  }
}
