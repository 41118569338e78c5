#pragma once

#include <vector>

#include "core/zone/foliage/crown.h"

namespace sightline::zone {

struct PlacedCrown {
  const Crown* crown = nullptr;
  Transform frame{1};  ///< `Crown::frame`, in the scene
};

/// The crowns of a scene's objects. A mesh is measured when it is first asked for, and again only for a copy that leans
/// another way.
class Crowns {
 public:
  explicit Crowns(const Scene& scene) : scene_(scene), ofMesh_(scene.meshes.size()) {}

  /// Empty for an object that moves or has no foliage. The result is valid until the next call.
  std::optional<PlacedCrown> of(ObjectId id);

 private:
  struct Measured {
    std::vector<Crown> leanings;
    bool isBare = false;
  };

  const Scene& scene_;
  std::vector<Measured> ofMesh_;
};

}  // namespace sightline::zone
