#include "core/io/texture_store.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/io/images.h"
#include "core/io/limits.h"
#include "core/support/files.h"
#include "core/support/text.h"

namespace sightline {
namespace {

constexpr std::size_t kMostNamesListed = 5;
/// Exporters disagree about which end of the scale is clear, so nothing is made quite invisible.
constexpr float kLeastOpacity = 0.1F;

std::string listed(const std::vector<std::string>& names) {
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), kMostNamesListed); ++i)
    list += (i > 0 ? ", " : "") + toUtf8(names[i]);
  if (names.size() > kMostNamesListed) list += fmt::format(" and {} more", names.size() - kMostNamesListed);
  return list;
}

}  // namespace

std::optional<TextureId> TextureStore::fromFile(const std::string& owner, const std::string& reference) {
  const std::optional<std::string> file = files_.find(owner, reference);
  if (!file) {
    if (knownToBeMissing_.insert(reference).second) missing_.push_back(reference);
    return std::nullopt;
  }
  return fromMemory(*file, [&]() -> std::optional<Image> {
    try {
      return decodeImage(readFile(*file));
    } catch (const InputError&) {
      return std::nullopt;
    }
  });
}

std::optional<TextureId> TextureStore::fromMemory(const std::string& name,
                                                  const std::function<std::optional<Image>()>& decode) {
  const auto [entry, isNew] = known_.try_emplace(name);
  if (!isNew) return entry->second;
  if (std::optional<Image> image = decode()) {
    bytes_ += image->rgba.size();
    checkMemory(bytes_ + 2 * image->rgba.size());  // with room to decode another
    entry->second = idAt<TextureId>(draft_.textures.size());
    draft_.textures.push_back(std::move(*image));
  } else {
    unreadable_.push_back(name);
  }
  return entry->second;
}

bool TextureStore::isClear(TextureId texture) {
  const auto [known, isNew] = isClear_.try_emplace(texture);
  if (isNew) known->second = hasTransparency(draft_.textures[indexOf(texture)]);
  return known->second;
}

void TextureStore::inferAlphaMode(Material& material, bool namesOpacityMap, std::optional<TextureId> opacityMap) {
  if (opacityMap) {
    const Image white{1, 1, {255, 255, 255, 255}};
    const Image& color = material.texture ? draft_.textures[indexOf(*material.texture)] : white;
    const std::string name =
        fmt::format("{} with opacity {}", material.texture ? indexOf(*material.texture) + 1 : 0, indexOf(*opacityMap));
    material.texture = fromMemory(name, [&] { return withOpacity(color, draft_.textures[indexOf(*opacityMap)]); });
  }
  const bool textureIsClear = material.texture && isClear(*material.texture);
  if (material.color.a < 1 || namesOpacityMap || textureIsClear) material.alphaMode = AlphaMode::Blend;
  material.color.a = std::max(material.color.a, kLeastOpacity);
}

void TextureStore::warn() const {
  if (!missing_.empty()) draft_.notes.warnings.push_back("textures not found: " + listed(missing_));
  if (!unreadable_.empty())
    draft_.notes.warnings.push_back("textures that are damaged, too large or in an unsupported format: " +
                                    listed(unreadable_));
}

}  // namespace sightline
