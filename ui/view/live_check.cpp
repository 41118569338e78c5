#include "ui/view/live_check.h"

#include <algorithm>
#include <utility>

#include "core/support/errors.h"
#include "render/overlays/hidden_objects.h"

namespace sightline {
namespace {

/// The picture's size, or less where that would take too long.
Resolution checkResolution(const Resolution& picture, VerifyMethod method) {
  const double mostPixels = method == VerifyMethod::Draw ? 1280 * 800 : 480 * 300;
  const double scale = std::min(std::sqrt(mostPixels / static_cast<double>(picture.pixels())), 1.0);
  return {std::max(static_cast<int>(picture.width * scale), 1), std::max(static_cast<int>(picture.height * scale), 1)};
}

/// Draws in a context of its own, so that the window need not wait. Where there is none to be had, it casts rays.
FrameCheck checkAside(const World& world, const CulledFrame& frame, const Resolution& picture,
                      const Progress& progress) {
  const auto checkBy = [&](VerifyMethod method) {
    return checkFrame(world, frame.view, frame.result, method, checkResolution(picture, method), progress);
  };
  if (methodFor(world.scene(), frame.result) == VerifyMethod::Rays) return checkBy(VerifyMethod::Rays);
  try {
    const HeadlessContext context;
    return checkBy(VerifyMethod::Draw);
  } catch (const InputError&) {
    return checkBy(VerifyMethod::Rays);
  }
}

bool showTheSame(const Scene& scene, const CulledFrame& a, const CulledFrame& b) {
  return a.view.camera == b.view.camera && (a.view.time == b.view.time || scene.traffic.movers().empty()) &&
         a.result.approximate == b.result.approximate && a.result.visible.size() == b.result.visible.size() &&
         std::ranges::all_of(a.result.visible, ObjectSet(scene, b.result.visible));
}

}  // namespace

std::optional<CheckResult> LiveCheck::update(const Resolution& picture) {
  if (job_ && job_->task().finished()) latest_ = std::exchange(job_, nullptr)->take();
  const OpenScene& open = *session_.current();
  const bool current = latest_ && showTheSame(open.scene(), latest_->frame, open.culling.frame());
  if (!current && !job_) start(picture);
  if (!latest_) return std::nullopt;
  const FrameCheck& check = latest_->check;
  return CheckResult{check.wrongShare(), check.lost, check.method, check.resolution, current};
}

Marks LiveCheck::marks() const {
  if (!latest_ || latest_->check.pixels.empty()) return {};
  const OpenScene& open = *session_.current();
  return marksOf(latest_->check, ObjectSet(open.scene(), open.culling.frame().result.visible));
}

void LiveCheck::start(const Resolution& picture) {
  const std::shared_ptr<OpenScene>& open = session_.current();
  job_ = std::make_shared<Job<Checked>>(
      [open, frame = open->culling.frame(), picture](const Progress& progress) {
        return Checked{frame, checkAside(open->world, frame, picture, progress)};
      },
      session_.wake());
}

}  // namespace sightline
