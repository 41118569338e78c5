#include "ui/session/culling/second_opinion.h"

#include <algorithm>
#include <utility>

#include "core/culling/frustum_culler.h"

namespace sightline {

Verdict verdictIn(const Scene& scene, const View& view, const CullResult& result, ObjectId object) {
  if (std::ranges::find(result.visible, object) != result.visible.end()) return Verdict::Drawn;
  return explainByFrustum(scene, view, object).verdict == Verdict::Drawn ? Verdict::Occluded : Verdict::OutsideFrustum;
}

bool SecondOpinion::isDue(const Matter& matter, std::uint64_t results) const {
  return !busy() && (matter != matter_ || !opinion_ || (opinion_->fallback && results != results_));
}

void SecondOpinion::ask(const Scene& scene, std::shared_ptr<Culler> culler, const Matter& matter, double time,
                        std::uint64_t results, const Wake& wake) {
  if (matter != matter_) opinion_.reset();
  matter_ = matter;
  results_ = results;
  const auto work = [&scene, culler = std::move(culler), matter, time](const Progress&) {
    const View view{matter.camera, time};
    culler->setFoliage(matter.foliage);
    const CullResult& result = culler->cull(view);
    return Opinion{verdictIn(scene, view, result, matter.object), result.fallback, result.approximate,
                   culler->status()};
  };
  job_ = std::make_unique<Job<Opinion>>(work, wake);
}

void SecondOpinion::collect(double waitMilliseconds) {
  if (job_ && job_->task().finished(waitMilliseconds)) opinion_ = std::exchange(job_, nullptr)->take();
}

}  // namespace sightline
