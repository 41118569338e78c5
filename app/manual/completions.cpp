#include <fmt/core.h>

#include <algorithm>

#include "app/manual/manual.h"
#include "app/manual/split.h"
#include "core/culling/cullers.h"
#include "core/demo/demos.h"
#include "render/overlays/legend.h"

namespace sightline {
namespace {

/// Gathers the choices that start with what has been typed.
class Offer {
 public:
  explicit Offer(std::string typed) : typed_(std::move(typed)) {}

  const std::string& typed() const { return typed_; }
  /// Later choices are for what follows the last `separator`, if one was typed.
  void continueAfter(char separator) { kept_ = std::max(kept_, typed_.rfind(separator) + 1); }
  void add(std::string_view choice, std::string_view meaning = "") {
    if (choice.starts_with(typed_.substr(kept_)))
      lines_ += fmt::format("{}{}\t{}\n", typed_.substr(0, kept_), choice, meaning);
  }
  void addFiles() { takesFiles_ = true; }
  std::string text() const { return takesFiles_ ? lines_ + ":files\n" : lines_; }

 private:
  std::string typed_;
  std::size_t kept_ = 0;
  std::string lines_;
  bool takesFiles_ = false;
};

const CommandUsage* usageNamed(const Manual& manual, const std::string& name) {
  const auto found = std::ranges::find(manual.commands, name, [](const auto& command) { return command.help.name; });
  return found == manual.commands.end() ? nullptr : &*found;
}

const Option* optionWithValue(const CommandUsage& command, const std::string& flag) {
  for (const Option& option : command.options)
    if (!option.value.empty() && std::ranges::count(splitAt(',', option.names), flag) > 0) return &option;
  return nullptr;
}

void offerValues(const Option& option, Offer& offer) {
  if (option.names == "--culler") {
    for (const CullerKind& kind : cullerKinds()) offer.add(kind.name);
  } else if (option.names == "--overlay") {
    offer.continueAfter(',');
    for (const OverlayKind& kind : overlayKinds()) offer.add(kind.name, kind.summary);
  } else if (option.names == "SCENE") {
    for (const Demo& demo : demos()) offer.add(demo.name, demo.summary);
    offer.addFiles();
  } else if (option.names == "FILE" || option.value == "FILE" || option.value.starts_with("OUT.")) {
    offer.addFiles();
  } else {
    // Capitals stand for what the user makes up, as in "LINE|top".
    for (const std::string& choice : splitAt('|', option.value))
      if (std::ranges::all_of(choice, [](char letter) { return letter >= 'a' && letter <= 'z'; })) offer.add(choice);
  }
}

void offerFlags(const CommandUsage& command, Offer& offer) {
  for (const Option& option : command.options)
    if (!isPositional(option)) offer.add(splitAt(',', option.names).back(), option.help);
  offer.add("--help", "Say what the command does");
}

/// The positional argument that `before` has yet to give, if any.
const Option* missingArgument(const CommandUsage& command, std::span<const std::string> before) {
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (!before[i].starts_with('-')) return nullptr;
    if (optionWithValue(command, before[i]) != nullptr) ++i;
  }
  const auto found = std::ranges::find_if(command.options, isPositional);
  return found == command.options.end() ? nullptr : &*found;
}

void offerArguments(const CommandUsage& command, std::span<const std::string> before, Offer& offer) {
  const std::string& typed = offer.typed();
  const Option* const pending = before.empty() ? nullptr : optionWithValue(command, before.back());
  const Option* const attached = optionWithValue(command, typed.substr(0, typed.find('=')));
  const Option* const missing = missingArgument(command, before);
  if (pending != nullptr) {
    offerValues(*pending, offer);
  } else if (attached != nullptr && typed.find('=') != std::string::npos) {
    offer.continueAfter('=');
    offerValues(*attached, offer);
  } else if (missing != nullptr && !typed.starts_with('-')) {
    offerValues(*missing, offer);
  } else {
    offerFlags(command, offer);
  }
}

}  // namespace

std::string completions(const Manual& manual, std::span<const std::string> words) {
  if (words.empty()) return "";
  Offer offer(words.back());
  const std::span<const std::string> before = words.first(words.size() - 1);
  const bool wantsHelp = before.size() == 1 && before.front() == "help";
  if (before.empty() || wantsHelp)
    for (const CommandUsage& command : manual.commands) offer.add(command.help.name, command.help.summary);
  if (wantsHelp) return offer.text();
  if (before.empty() && offer.typed().starts_with('-')) offer.add("--version", "Print the version");

  if (const CommandUsage* named = before.empty() ? nullptr : usageNamed(manual, before.front()))
    offerArguments(*named, before.subspan(1), offer);
  else if (const CommandUsage* usual = usageNamed(manual, manual.defaultCommand))
    offerArguments(*usual, before, offer);
  return offer.text();
}

}  // namespace sightline
