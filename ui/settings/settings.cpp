#include "ui/settings/settings.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <filesystem>

#include "core/culling/cullers.h"
#include "core/io/camera_path.h"
#include "core/support/files.h"
#include "core/support/text.h"
#include "render/overlays/legend.h"

namespace sightline {
namespace {

constexpr std::array<std::string_view, 2> kSwitchWords{"off", "on"};
constexpr std::array<std::string_view, 4> kPageWords{"camera", "overlays", "path", "bake"};
constexpr std::array<std::string_view, 3> kDrawerWords{"closed", "plots", "comparison"};
constexpr std::string_view kBoxPrefix = "bbox=";

/// Calls `visit(key, value, words)` for each setting that is one of a few words.
template <class AnySettings, class Visit>
void forChoices(AnySettings& settings, const Visit& visit) {
  visit("panels", settings.arrangement.panels, kSwitchWords);
  visit("map", settings.arrangement.map, kSwitchWords);
  visit("large-map", settings.arrangement.largeMap, kSwitchWords);
  visit("inset", settings.arrangement.inset, kSwitchWords);
  visit("page", settings.arrangement.page, kPageWords);
  visit("drawer", settings.arrangement.drawer, kDrawerWords);
  visit("hint-seen", settings.hintSeen, kSwitchWords);
  visit("traffic", settings.trafficRuns, kSwitchWords);
}

/// A file's name may hold any bytes, and a line may not.
std::string percentEncoded(std::string_view name) {
  const bool isUnicode = toUtf8(name) == name;
  std::string text;
  for (const char& character : name) {
    const auto byte = static_cast<unsigned char>(character);
    const bool plain =
        byte >= ' ' && byte != '%' && (byte < 0x7F || isUnicode) && (byte != ' ' || &character != &name.back());
    text += plain ? std::string(1, character) : fmt::format("%{:02X}", byte);
  }
  return text;
}

/// Likewise, for a text that other words follow. A no-break space would end it too.
std::string percentEncodedWord(std::string_view name) {
  std::string word = percentEncoded(name);
  for (const auto& [blank, code] : {std::pair<std::string_view, std::string_view>{" ", "%20"}, {"\u00A0", "%C2%A0"}})
    for (std::size_t at = word.find(blank); at != std::string::npos; at = word.find(blank, at))
      word.replace(at, blank.size(), code);
  return word;
}

std::string percentDecoded(std::string_view text) {
  std::string name;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned byte = 0;
    const char* const digits = text.data() + at + 1;
    const bool escaped =
        text[at] == '%' && at + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    name += escaped ? static_cast<char>(byte) : text[at];
    if (escaped) at += 2;
  }
  return name;
}

/// Other files of this kind want quotes round a value, so people add them.
std::string_view unquoted(std::string_view text) {
  text = trimmed(text);
  const bool quoted = text.size() >= 2 && text.front() == text.back() && (text.front() == '"' || text.front() == '\'');
  return quoted ? text.substr(1, text.size() - 2) : text;
}

bool takeWindow(std::string_view value, Settings& settings) {
  constexpr double kFarthest = 1e5;
  WindowPlace place;
  for (int* part : {&place.x, &place.y, &place.width, &place.height}) {
    const double number = parseNumber(takeWord(value)).value_or(kFarthest);
    if (const bool onSomeScreen = std::abs(number) < kFarthest; !onSomeScreen) return false;
    *part = static_cast<int>(number);
  }
  place.maximized = lowerCase(trimmed(value)) == "maximized";
  settings.window = place;
  return true;
}

std::optional<SceneSource> parseSource(std::string_view value) {
  const std::string up = lowerCase(takeWord(value));
  const double scale = parseNumber(takeWord(value)).value_or(0);
  if ((up != "y" && up != "z" && up != "auto") || !std::isnormal(scale) || scale < 0) return std::nullopt;
  SceneSource source{.up = up == "auto" ? std::nullopt : std::optional(up[0]), .scale = scale};
  try {
    if (trimmed(value).starts_with(kBoxPrefix))
      source.bbox = parseGeoBox(takeWord(value).substr(kBoxPrefix.size()), "");
  } catch (const InputError&) {
    return std::nullopt;
  }
  source.name = percentDecoded(unquoted(value));
  return source.name.empty() ? std::nullopt : std::optional(std::move(source));
}

std::string formatSource(const SceneSource& source) {
  return fmt::format("{} {} {}{}", source.up ? std::string(1, *source.up) : "auto", source.scale,
                     source.bbox ? std::string(kBoxPrefix) + source.bbox->text() + ' ' : "",
                     percentEncoded(source.name));
}

bool takeRecent(std::string_view value, Settings& settings) {
  const std::optional<SceneSource> source = parseSource(value);
  if (source) settings.recent.push_back(*source);
  return source.has_value();
}

bool takeBookmark(std::string_view value, Settings& settings) {
  constexpr int kNumbersOfACamera = 7;
  std::string numbers;
  for (int i = 0; i < kNumbersOfACamera; ++i) numbers.append(takeWord(value)) += ' ';
  const std::string name = toUtf8(percentDecoded(takeWord(value)));
  const std::optional<SceneSource> scene = parseSource(value);
  if (!scene) return false;
  try {
    settings.bookmarks.push_back({*scene, name, parseCamera(numbers, "")});
  } catch (const InputError&) {
    return false;
  }
  return true;
}

bool takeOverlay(const std::string& name, Settings& settings) {
  const auto kind = std::ranges::find(overlayKinds(), name, &OverlayKind::name);
  if (kind == overlayKinds().end()) return false;
  if (std::ranges::count(settings.overlays, kind->overlay) == 0) settings.overlays.push_back(kind->overlay);
  return true;
}

bool takeSetting(const std::string& key, std::string_view value, Settings& settings) {
  const std::string word = lowerCase(value);
  if (key == "window") return takeWindow(value, settings);
  if (key == "recent") return takeRecent(value, settings);
  if (key == "bookmark") return takeBookmark(value, settings);
  if (key == "overlay") return takeOverlay(word, settings);
  if (key == "culler" && std::ranges::count(cullerKinds(), word, &CullerKind::name) > 0) {
    settings.culler = word;
    return true;
  }
  if (const double opacity = parseNumber(value).value_or(0); key == "foliage-opacity" && opacity > 0 && opacity <= 1) {
    settings.foliageOpacity = static_cast<float>(opacity);
    return true;
  }
  bool taken = false;
  forChoices(settings, [&]<class Choice>(std::string_view name, Choice& choice, const auto& words) {
    const auto found = std::ranges::find(words, word);
    if (name != key || found == words.end()) return;
    choice = static_cast<Choice>(found - words.begin());
    taken = true;
  });
  return taken;
}

}  // namespace

Settings parseSettings(std::string bytes) {
  const Text text = decodeText(std::move(bytes));
  Settings settings;
  for (std::string_view rest = text.utf8; !rest.empty();) {
    const std::string_view line = trimmed(takeLine(rest));
    const std::size_t equals = line.find('=');
    const bool taken = equals != std::string_view::npos && takeSetting(lowerCase(trimmed(line.substr(0, equals))),
                                                                       unquoted(line.substr(equals + 1)), settings);
    if (!taken && !line.empty()) settings.otherLines.emplace_back(line);
  }
  return settings;
}

std::string formatSettings(const Settings& settings) {
  std::string text;
  for (const std::string& line : settings.otherLines) text += line + '\n';
  if (const auto& place = settings.window)
    text += fmt::format("window = {} {} {} {}{}\n", place->x, place->y, place->width, place->height,
                        place->maximized ? " maximized" : "");
  forChoices(settings, [&](std::string_view name, auto choice, const auto& words) {
    text += fmt::format("{} = {}\n", name, words[static_cast<std::size_t>(choice)]);
  });
  if (!settings.culler.empty()) text += fmt::format("culler = {}\n", settings.culler);
  text += fmt::format("foliage-opacity = {}\n", settings.foliageOpacity);
  for (const OverlayKind& kind : overlayKinds())
    if (std::ranges::count(settings.overlays, kind.overlay) > 0) text += fmt::format("overlay = {}\n", kind.name);
  for (const SceneSource& source : settings.recent) text += fmt::format("recent = {}\n", formatSource(source));
  for (const auto& [scene, name, camera] : settings.bookmarks)
    text += fmt::format("bookmark = {} {} {}\n", formatCamera(camera), percentEncodedWord(name), formatSource(scene));
  return text;
}

std::optional<std::string> usualSettingsFile() {
  const auto folderIn = [](const char* variable) {
    const char* const value = std::getenv(variable);
    return value != nullptr && *value == '/' ? std::string(value) : "";
  };
  if (const std::string folder = folderIn("XDG_CONFIG_HOME"); !folder.empty()) return folder + "/sightline/settings";
  if (const std::string folder = folderIn("HOME"); !folder.empty()) return folder + "/.config/sightline/settings";
  return std::nullopt;
}

Settings readSettings(const std::string& file) { return fileExists(file) ? parseSettings(readFile(file)) : Settings{}; }

void writeSettings(const std::string& file, const Settings& settings) {
  std::error_code leftToTheWriting;
  std::filesystem::create_directories(std::filesystem::path(file).parent_path(), leftToTheWriting);
  writeFileAtomically(file, formatSettings(settings));
}

}  // namespace sightline
