#include "ui/map_layer.h"

#include <utility>

#include "core/scene/tour.h"

namespace sightline {
namespace {

constexpr double kPictureOverMap = 1.4;
constexpr double kMostPlanPixels = 800 * 600;

/// The lowest surface with room to stand on it, which is the ground under a tree or an arch.
std::optional<double> floorAt(const World& world, const DVec2& point) {
  constexpr float kStepThrough = 0.02F;
  constexpr int kMostLayers = 200;
  std::optional<double> floor;
  Ray ray = rayDownAt(world.scene(), point);
  for (int layer = 0; layer < kMostLayers; ++layer) {
    const std::optional<RayHit> hit = world.rays().firstOpaqueHit(ray);
    if (!hit) break;
    if (!floor || hit->distance > kEyeHeight) floor = ray.origin.y - hit->distance;
    ray.origin.y -= hit->distance + kStepThrough;
  }
  return floor;
}

}  // namespace

MapLayer::~MapLayer() {
  if (!job_) return;
  job_->task().cancel();
  session_.retire(std::move(job_));
}

const PlanPicture* MapLayer::pictureFor(const PlanArea& shown, double width) {
  if (job_ && job_->task().finished()) picture_ = std::exchange(job_, nullptr)->take();
  const DVec2 leeway = shown.size * (kPictureOverMap - 1) / 3.0;
  const bool serves = shown.size == ordered_.size && width == orderedWidth_ &&
                      glm::all(glm::lessThan(glm::abs(shown.center - ordered_.center), leeway));
  if (!serves && !job_) {
    ordered_ = shown;
    orderedWidth_ = width;
    DVec2 pixels = shown.size * (kPictureOverMap * width / shown.size.x);
    pixels = glm::ceil(pixels * std::min(std::sqrt(kMostPlanPixels / (pixels.x * pixels.y)), 1.0));
    job_ = std::make_shared<Job<PlanPicture>>(
        [open = session_.current(), area = PlanArea{shown.center, shown.size * kPictureOverMap},
         pixels](const Progress& progress) { return PlanPicture(open->world, area, pixels, progress); },
        session_.wake());
  }
  return picture_ ? &*picture_ : nullptr;
}

std::optional<ObjectId> objectOnMap(const World& world, double time, const DVec2& point, double slack) {
  for (const Mover& mover : world.scene().traffic.movers()) {
    const Box bounds = world.scene().boundsAt(mover.object, time);
    if (bounds.distanceTo({point.x, bounds.min.y, point.y}) <= slack) return mover.object;
  }
  const std::optional<RayHit> hit = world.rays().firstHit(rayDownAt(world.scene(), point));
  return hit ? std::optional(hit->object) : std::nullopt;
}

std::optional<Camera> cameraMovedTo(const World& world, const ViewerState& state, const DVec2& point) {
  DVec3 eye(point.x, state.camera.eye.y, point.y);
  if (state.walking) {
    const std::optional<double> floor = floorAt(world, point);
    if (!floor) return std::nullopt;
    eye.y = *floor + kEyeHeight;
  }
  Camera moved = state.camera;
  moved.target += eye - moved.eye;
  moved.eye = eye;
  return moved;
}

}  // namespace sightline
