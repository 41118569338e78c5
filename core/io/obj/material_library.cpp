#include "core/io/obj/material_library.h"

#include <algorithm>
#include <cmath>

#include "core/io/colors.h"
#include "core/io/obj/statements.h"
#include "core/support/files.h"
#include "core/support/text.h"

namespace sightline::obj {
namespace {

using Entry = MaterialLibrary::Entry;

/// For glass that comes without a figure.
constexpr float kGlassOpacity = 0.5F;

std::optional<float> takeNumber(Statements& statement) {
  std::string_view word = statement.takeArgument();
  if (word == "-halo") word = statement.takeArgument();
  const std::optional<double> number = parseNumber(word);
  return number && std::isfinite(*number) ? std::optional(static_cast<float>(*number)) : std::nullopt;
}

std::optional<Vec3> takeColor(Statements& statement) {
  const std::optional<float> red = takeNumber(statement);
  if (!red) return std::nullopt;
  return Vec3{*red, takeNumber(statement).value_or(*red), takeNumber(statement).value_or(*red)};
}

/// A name may hold a '#', as in "Material #2", so only one between blanks is taken to start a comment.
std::string_view withoutComment(std::string_view name) {
  return trimmed(name.substr(0, std::min({name.find(" # "), name.find("\t# "), name.find(" #\t")})));
}

/// Skips options such as "-clamp on" and "-s 1 1 1": each has one value, and perhaps more numbers.
std::string mapFileIn(std::string_view arguments) {
  for (std::string_view rest = arguments; takeWord(rest).starts_with('-') && !takeWord(rest).empty(); rest = arguments)
    do arguments = rest;
    while (parseNumber(takeWord(rest)));
  return std::string(trimmed(arguments));
}

bool namesMap(std::string_view keyword) {
  return keyword.starts_with("map_") || keyword == "bump" || keyword == "norm" || keyword == "disp" ||
         keyword == "decal" || keyword == "refl";
}

void apply(Statements& statement, Entry& entry) {
  const std::string_view keyword = statement.keyword();
  if (keyword == "kd") entry.diffuse = takeColor(statement);
  if (keyword == "tf" || keyword == "kt") entry.filter = takeColor(statement);
  if (keyword == "illum") entry.illumination = takeNumber(statement).value_or(entry.illumination);
  if (keyword == "map_kd") entry.colorMap = mapFileIn(statement.name());
  if (keyword == "map_d" || keyword == "map_tr" || keyword == "map_opacity")
    entry.opacityMap = mapFileIn(statement.name());
  if (keyword == "d" || keyword == "tr") {
    std::optional<float>& value = keyword == "d" ? entry.dissolve : entry.transparency;
    value = takeNumber(statement);
    if (!value) entry.hasUnreadableOpacity = true;
  }
}

bool isGlass(const Entry& entry) {
  // Maya writes model 4 for every material, with a white filter for the opaque ones.
  if (entry.illumination == 4) return entry.filter != Vec3(1);
  return entry.illumination == 6 || entry.illumination == 7 || entry.illumination == 9;
}

float opacityOf(const Entry& entry) {
  // Some exporters write "Tr" as a copy of "d" instead of its complement.
  const float transparency = entry.transparency == entry.dissolve ? 0 : entry.transparency.value_or(0);
  const float opacity = std::min(entry.dissolve.value_or(1), 1 - transparency);
  if (opacity < 1) return opacity;
  return entry.hasUnreadableOpacity || (isGlass(entry) && entry.opacityMap.empty()) ? kGlassOpacity : 1;
}

}  // namespace

MaterialLibrary::MaterialLibrary(const std::string& objFile, std::span<const std::string> references, SceneDraft& draft)
    : draft_(draft), textures_(draft) {
  for (const std::string& reference : references) {
    // The line names one file, perhaps with blanks in its name, or several.
    if (tryToRead(objFile, reference)) continue;
    std::string missing;
    for (std::string_view rest = reference; !rest.empty() && !trimmed(rest).starts_with('#');)
      if (const std::string_view word = takeWord(rest); !tryToRead(objFile, word)) missing += ' ' + std::string(word);
    if (missing.empty()) continue;
    isComplete_ = false;
    draft_.notes.warnings.push_back("material file not found, so its materials count as opaque:" + missing);
  }
  for (const auto& [name, entry] : entries_) entriesByLooseName_.try_emplace(looseKey(name), &entry);
  for (const auto& [name, entry] : entries_) entriesByLooseName_.try_emplace(looseKey(withoutComment(name)), &entry);
}

bool MaterialLibrary::tryToRead(const std::string& objFile, std::string_view reference) {
  const std::optional<std::string> file = files_.find(objFile, reference);
  try {
    if (file) parse(*file);
  } catch (const InputError& error) {
    isComplete_ = false;
    draft_.notes.warnings.push_back(toUtf8(error.what()) + "; its materials count as opaque");
  }
  return file.has_value();
}

void MaterialLibrary::parse(const std::string& file) {
  const Text text = decodeText(readFile(file));
  Entry* entry = nullptr;
  for (Statements statement(text.utf8); statement.next();) {
    if (statement.keyword() == "newmtl") {
      entry = &entries_[std::string(statement.name())];
      entry->file = file;
    } else if (entry != nullptr) {
      if (namesMap(statement.keyword())) files_.protect(file, withoutComment(mapFileIn(statement.name())));
      apply(statement, *entry);
    }
  }
}

const Entry* MaterialLibrary::entryFor(const std::string& name) const {
  if (const auto exact = entries_.find(name); exact != entries_.end()) return &exact->second;
  for (const std::string& key : {looseKey(name), looseKey(withoutComment(name))})
    if (const auto loose = entriesByLooseName_.find(key); loose != entriesByLooseName_.end()) return loose->second;
  return nullptr;
}

Material MaterialLibrary::materialFrom(const Entry& entry) {
  const auto textureFrom = [&](const std::string& map) -> std::optional<TextureId> {
    if (map.empty()) return std::nullopt;
    const std::string plain(withoutComment(map));
    return textures_.fromFile(entry.file, plain == map || files_.find(entry.file, map) ? map : plain);
  };
  Material material{.texture = textureFrom(entry.colorMap)};
  Vec3 diffuse = entry.diffuse.value_or(material.texture ? Vec3(1) : Vec3(material.color));
  if (material.texture && diffuse == Vec3(0)) diffuse = Vec3(1);  // meant to be replaced by the map, not multiplied
  material.color = clampedColor({diffuse, opacityOf(entry)});
  textures_.inferAlphaMode(material, !entry.opacityMap.empty(), textureFrom(entry.opacityMap));
  return material;
}

MaterialId MaterialLibrary::use(const std::string& name) {
  const auto [use, isNew] = used_.try_emplace(name, idAt<MaterialId>(draft_.materials.size()));
  if (!isNew) return use->second;
  const Entry* entry = entryFor(name);
  if (entry == nullptr && !name.empty()) unknown_.add(excerpt(name));
  draft_.materials.push_back(entry == nullptr ? Material() : materialFrom(*entry));
  draft_.materials.back().name = name;
  return use->second;
}

void MaterialLibrary::warn() const {
  if (isComplete_) unknown_.report(draft_.notes.warnings);
  textures_.warn();
}

}  // namespace sightline::obj
