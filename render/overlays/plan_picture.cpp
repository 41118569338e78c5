#include "render/overlays/plan_picture.h"

#include <algorithm>
#include <unordered_map>

#include "render/overlays/hidden_objects.h"
#include "render/overlays/legend.h"

namespace sightline {
namespace {

/// The ground is dim, so that what stands on it stands out. It is flat, and has nothing well below it.
float lightAt(const World& world, const Ray& ray, const RayHit& hit) {
  const Vec3 size = world.scene().object(hit.object).bounds.size();
  const float width = std::max(size.x, size.z);
  const Ray onwards{ray.origin + ray.direction * (hit.distance + std::min(0.05F * width, 1.0F)), ray.direction};
  const bool isGround = size.y < 0.3F * width && !world.rays().firstHit(onwards);
  const float sun = glm::dot(hit.normal, glm::normalize(Vec3(-1, 2, -1)));
  return (isGround ? 0.24F : 1.0F) * (0.78F + 0.22F * sun);
}

}  // namespace

Vec3 colorOf(Fate fate) {
  const std::array colors{Vec3(0.36F, 0.39F, 0.44F), colorOf(Role::Context), colorOf(Role::Culled),
                          colorOf(Role::Occluder), colorOf(Role::Selected)};
  return colors.at(static_cast<std::size_t>(fate));
}

std::vector<Fate> fatesOf(const Scene& scene, const View& view, std::span<const ObjectId> drawn,
                          const Annotations& annotations, std::span<const ObjectId> objects) {
  const ObjectSet isDrawn(scene, drawn);
  const ObjectSet occludes(scene, annotations.occluders);
  const Frustum frustum(view.camera);
  std::vector<Fate> fates(objects.size());
  std::ranges::transform(objects, fates.begin(), [&](ObjectId object) {
    if (object == annotations.selected) return Fate::Selected;
    if (occludes(object)) return Fate::Occluder;
    if (isDrawn(object)) return Fate::Drawn;
    return frustum.mayShow(scene.boundsAt(object, view.time)) ? Fate::Culled : Fate::OutOfView;
  });
  return fates;
}

PlanPicture::PlanPicture(const World& world, const PlanArea& area, const glm::ivec2& pixels, const Progress& progress)
    : area_(area), size_(pixels), pixels_(static_cast<std::size_t>(pixels.x) * pixels.y) {
  std::unordered_map<ObjectId, std::uint32_t> places;
  const RayCaster& rays = world.rays();
  for (int y = 0; y < size_.y; ++y) {
    progress.report("Mapping", static_cast<double>(y) / size_.y);
    for (int x = 0; x < size_.x; ++x) {
      const Ray ray = rayDownAt(world.scene(), area.min() + area.size * (DVec2(x, y) + 0.5) / DVec2(size_));
      const std::optional<RayHit> hit = rays.firstHit(ray);
      if (!hit) continue;
      const auto [place, isNew] = places.try_emplace(hit->object, objects_.size());
      if (isNew) objects_.push_back(hit->object);
      pixels_[static_cast<std::size_t>(y) * size_.x + x] = {place->second, lightAt(world, ray, *hit)};
    }
  }
  // A darker edge tells neighbours apart.
  for (std::size_t at = 0; at + size_.x < pixels_.size(); ++at)
    if (pixels_[at].object != pixels_[at + 1].object || pixels_[at].object != pixels_[at + size_.x].object)
      pixels_[at].light *= 0.8F;
}

Image PlanPicture::colored(std::span<const Fate> fates) const {
  std::vector<Vec3> colors(fates.size());
  std::ranges::transform(fates, colors.begin(), [](Fate fate) { return colorOf(fate) * 255.0F; });
  Image image{size_.x, size_.y};
  image.rgba.resize(pixels_.size() * 4);
  for (std::size_t at = 0; at < pixels_.size(); ++at) {
    const auto [object, light] = pixels_[at];
    if (light == 0) continue;
    const Vec3 color = colors[object] * light;
    for (int channel = 0; channel < 3; ++channel)
      image.rgba[4 * at + channel] = static_cast<std::uint8_t>(color[channel]);
    image.rgba[4 * at + 3] = 255;
  }
  return image;
}

Ray rayDownAt(const Scene& scene, const DVec2& point) {
  return {{point.x, scene.bounds.max.y + 1, point.y}, {0, -1, 0}};
}

}  // namespace sightline
