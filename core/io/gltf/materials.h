#pragma once

#include "core/io/gltf/document.h"
#include "core/io/texture_store.h"

namespace sightline::gltf {

/// What a primitive needs to know about its material.
struct MaterialUse {
  MaterialId id{};
  std::size_t uvSet = 0;
  Vec2 uAxis{1, 0};  ///< with the next two, KHR_texture_transform
  Vec2 vAxis{0, 1};
  Vec2 uvOffset{0};

  Vec2 mapUv(const Vec2& uv) const { return uAxis * uv.x + vAxis * uv.y + uvOffset; }
};

/// Adds materials and their textures to the draft as they come into use.
class Materials {
 public:
  Materials(Document& document, SceneDraft& draft) : document_(document), draft_(draft), textures_(draft) {}

  /// An absent index gives the default material.
  const MaterialUse& use(const Json& index);
  void warn() const { textures_.warn(); }

 private:
  std::optional<TextureId> textureFrom(const Json& reference);

  Document& document_;
  SceneDraft& draft_;
  TextureStore textures_;
  std::map<std::optional<std::size_t>, MaterialUse> used_;
};

}  // namespace sightline::gltf
