#pragma once

#include <optional>
#include <vector>

#include "core/scene/ray_caster.h"
#include "core/scene/world.h"
#include "core/support/progress.h"
#include "render/overlays/annotations.h"

namespace sightline {

/// A rectangle of the ground plan, where x is the scene's x and y its z.
struct PlanArea {
  DVec2 center{0};
  DVec2 size{1};

  DVec2 min() const { return center - size / 2.0; }
  DVec2 max() const { return center + size / 2.0; }
};

/// What a frame has made of an object.
enum class Fate : std::uint8_t { OutOfView, Drawn, Culled, Occluder, Selected };

Vec3 colorOf(Fate fate);
std::vector<Fate> fatesOf(const Scene& scene, const View& view, std::span<const ObjectId> drawn,
                          const Annotations& annotations, std::span<const ObjectId> objects);

/// Which standing object is on top at each pixel of an area. It is slow to make, but colouring it for a frame costs the
/// same in any scene.
class PlanPicture {
 public:
  PlanPicture() = default;
  /// Casts a ray down through each pixel. Throws `Cancelled`.
  PlanPicture(const World& world, const PlanArea& area, const glm::ivec2& pixels, const Progress& progress = {});

  const PlanArea& area() const { return area_; }
  std::span<const ObjectId> objects() const { return objects_; }
  /// `fates` are those of `objects()`. The first row is the one with the least z.
  Image colored(std::span<const Fate> fates) const;

 private:
  struct Pixel {
    std::uint32_t object = 0;  ///< a place in `objects_`
    float light = 0;           ///< 0 where there is nothing
  };

  PlanArea area_;
  glm::ivec2 size_{0};
  std::vector<ObjectId> objects_;
  std::vector<Pixel> pixels_;
};

/// The ray from above the scene down through a point of the plan.
Ray rayDownAt(const Scene& scene, const DVec2& point);

}  // namespace sightline
