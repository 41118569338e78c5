#include <algorithm>

#include "core/support/parallel.h"
#include "core/support/random.h"
#include "render/verify/reference.h"

namespace sightline {
namespace {

class RayReference final : public Reference {
 public:
  RayReference(const SightLines& lines, const Resolution& resolution, Progress progress)
      : lines_(lines), resolution_(resolution), progress_(std::move(progress)) {}

  Survey survey(const View& view, const KeptObjects& kept) override {
    const DVec2 offset{random_.unit(), random_.unit()};
    std::vector<Row> rows(resolution_.height);
    parallelFor(rows.size(), [&](std::size_t y) {
      progress_.report("Casting rays", static_cast<double>(y) / resolution_.height);
      rows[y] = surveyRow(view.camera, kept, y, offset);
    });

    Survey survey{.seen = std::vector<bool>(kept.byObject.size())};
    for (const Row& row : rows) {
      for (const ObjectId object : row.seen) survey.seen[indexOf(object)] = true;
      survey.suspects.insert(survey.suspects.end(), row.suspects.begin(), row.suspects.end());
    }
    return survey;
  }

 private:
  struct Row {
    std::vector<ObjectId> seen;  ///< with repeats
    std::vector<DVec2> suspects;
  };

  Row surveyRow(const Camera& camera, const KeptObjects& kept, std::size_t y, const DVec2& offset) const {
    Row row;
    std::vector<RayHit> hits;
    for (int x = 0; x < resolution_.width; ++x) {
      const DVec2 point = pointInPixel(resolution_, y * resolution_.width + x, offset);
      lines_.follow(SightLine::through(camera, point), hits);
      for (const RayHit& hit : hits)
        if (row.seen.empty() || row.seen.back() != hit.object) row.seen.push_back(hit.object);
      if (std::ranges::any_of(hits, [&](const RayHit& hit) { return !kept.byObject[indexOf(hit.object)]; }))
        row.suspects.push_back(point);
    }
    return row;
  }

  const SightLines& lines_;
  Resolution resolution_;
  Progress progress_;
  Random random_{1};
};

}  // namespace

std::unique_ptr<Reference> makeRayReference(const SightLines& lines, const Resolution& resolution,
                                            const Progress& progress) {
  return std::make_unique<RayReference>(lines, resolution, progress);
}

}  // namespace sightline
