#pragma once

#include "core/zone/horizon/mesh_projector.h"
#include "core/zone/resident.h"
#include "core/zone/screens/screen_painter.h"

namespace sightline::zone {

/// What the objects that were added so far hide from one eye: a horizon for each sector of the view.
class Occlusion {
 public:
  Occlusion(const Scene& scene, const Screens& screens) : scene_(scene), painter_(screens) {}

  void reset(std::span<const Sector> sectors);
  /// Returns whether the object covers anything new.
  bool add(ObjectId object);

  bool hides(const Box& box) const { return holdsInEachSector<&Horizon::hides>(box); }
  /// Quicker, and may be false where `hides` is true.
  bool plainlyHides(const Box& box) const { return holdsInEachSector<&Horizon::plainlyHides>(box); }
  /// Whether a test of its triangles has a chance. It has little if the middle of its box shows.
  bool mayHideTriangles(const Resident& resident) const;
  /// False unless `mayHideTriangles`.
  bool hidesTriangles(const Resident& resident);

  std::span<const Horizon> horizons() const { return horizons_; }

 private:
  template <bool (Horizon::*Test)(const Window&) const>
  bool holdsInEachSector(const Box& box) const {
    auto horizon = horizons_.begin();
    while (horizon != horizons_.end() && ((*horizon).*Test)(horizon->sector().windowOf(box))) ++horizon;
    return horizon == horizons_.end();
  }
  template <std::size_t RunLength>
  bool hidesRuns(const Horizon& horizon, std::span<const Triangle> triangles);

  const Scene& scene_;
  ScreenPainter painter_;
  MeshProjector projector_;
  std::vector<Horizon> horizons_;
};

}  // namespace sightline::zone
