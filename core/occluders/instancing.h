#pragma once

#include "core/occluders/object_panels.h"

namespace sightline {

/// Decides which objects are joined with their neighbours, and holds the panels of the meshes that several objects
/// place. The scene must outlive it.
class Instancing {
 public:
  explicit Instancing(const Scene& scene);

  /// True of every occluder with a mesh of its own, and of the instances of as many meshes as a budget allows.
  bool joins(ObjectId object) const { return joins_[indexOf(object)]; }
  /// Null if the object's mesh is its own.
  const MeshPanels* sharedMeshOf(ObjectId object) const;
  /// Derives the panels of a mesh that is not shared.
  MeshPanels ownMeshOf(ObjectId object) const;
  /// For an object that is not joined. It has no panels if it hides nothing.
  ObjectPanels unjoined(ObjectId object) const;

 private:
  static constexpr std::uint32_t kNotShared = UINT32_MAX;

  struct SharedMesh {
    MeshId id{};
    std::size_t instances = 0;
    float scale = 0;                                  ///< the largest among them
    Vec3 nearest{std::numeric_limits<float>::max()};  ///< to the origin, of all points in their boxes
    MeshPanels panels;
    std::vector<float> areaFrom;  ///< of each panel and all later ones, which are in no larger sheets
    bool joins = false;
  };

  void findSharedMeshes();
  void spendBudget();

  const Scene& scene_;
  std::vector<SharedMesh> shared_;
  std::vector<std::uint32_t> placeOfMesh_;  ///< in `shared_`
  std::vector<bool> joins_;
};

}  // namespace sightline
