#pragma once

#include "core/occluders/instancing.h"

namespace sightline {

/// The scene's opaque, standing geometry as panels, all derived at once. The joined panels share one surface, so two of
/// their edges are the same if their vertex numbers are.
class Occluders {
 public:
  /// The scene must outlive it.
  explicit Occluders(const Scene& scene);
  Occluders(const Occluders&) = delete;
  Occluders& operator=(const Occluders&) = delete;

  const ObjectPanels& of(ObjectId object) const { return objects_[indexOf(object)]; }
  /// The scene's lowest level.
  float floorLevel() const { return floorLevel_; }

 private:
  struct Piece;

  void derive(const Scene& scene, Piece& piece);
  void gather(std::span<Piece> pieces);

  float floorLevel_;
  Instancing instancing_;
  Surface joined_;
  std::vector<ObjectPanels> objects_;
};

}  // namespace sightline
