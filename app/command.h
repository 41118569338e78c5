#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace sightline {

enum class ExitStatus : std::uint8_t { Success = 0, CheckFailed = 1, BadInput = 2 };

/// One flag or positional argument, and the variable that receives it.
struct Option {
  using Target =
      std::variant<bool*, std::string*, std::vector<std::string>*, std::optional<int>*, std::optional<double>*>;

  std::string names;  ///< "-o,--output", or "SCENE" for a positional argument
  std::string value;  ///< what the help calls the value, such as "FILE"
  Target target;
  std::string help;
  bool required = false;
};

/// A subcommand. This description keeps the heavy parser's header in one source file.
class Command {
 public:
  struct Help {
    std::string name;
    std::string summary;
    std::string details;  ///< shown below the options: what the output means, and an example
  };

  virtual ~Command() = default;

  virtual Help help() const = 0;
  /// Every command also gets `--threads`.
  virtual std::vector<Option> options() = 0;
  /// Throws `InputError` for bad usage or input.
  virtual ExitStatus run() = 0;
};

}  // namespace sightline
