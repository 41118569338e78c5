#pragma once

#include <functional>
#include <map>
#include <set>

#include "core/io/side_files.h"
#include "core/scene/scene_builder.h"

namespace sightline {

/// Adds each of a file's textures to the draft once. One that cannot be had costs a warning, never the scene.
class TextureStore {
 public:
  explicit TextureStore(SceneDraft& draft) : draft_(draft) {}

  /// The image file that `owner` refers to.
  std::optional<TextureId> fromFile(const std::string& owner, const std::string& reference);
  /// `name` identifies the image, and `decode` is called the first time only.
  std::optional<TextureId> fromMemory(const std::string& name, const std::function<std::optional<Image>()>& decode);

  /// For formats without alpha modes: makes the material see-through if its colour or its texture has any transparency,
  /// or if it names an opacity map, even one that could not be had.
  void inferAlphaMode(Material& material, bool namesOpacityMap, std::optional<TextureId> opacityMap);

  /// Sums up in the draft's warnings what could not be had.
  void warn() const;

 private:
  bool isClear(TextureId texture);

  SceneDraft& draft_;
  SideFiles files_;
  std::uint64_t bytes_ = 0;
  std::map<TextureId, bool> isClear_;
  std::map<std::string, std::optional<TextureId>> known_;
  std::set<std::string> knownToBeMissing_;
  std::vector<std::string> missing_;
  std::vector<std::string> unreadable_;
};

}  // namespace sightline
