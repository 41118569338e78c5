#include "ui/view/map_layer.h"

#include <utility>

namespace sightline {
namespace {

constexpr double kPictureOverMap = 1.4;
constexpr double kMostPlanPixels = 800 * 600;

}  // namespace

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

}  // namespace sightline
