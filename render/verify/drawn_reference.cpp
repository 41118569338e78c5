#include <algorithm>

#include "core/culling/no_culler.h"
#include "render/draw_order.h"
#include "render/passes/id_pass.h"
#include "render/verify/reference.h"

namespace sightline {
namespace {

class DrawnReference final : public Reference {
 public:
  DrawnReference(const Scene& scene, const Resolution& resolution)
      : scene_(scene), resolution_(resolution), everything_(NoCuller(scene).cull({}).visible) {
    const auto blocksSight = [&](const MeshPart& part) { return scene.material(part.material).blocksSight(); };
    for (const ObjectId object : everything_)
      if (!std::ranges::all_of(scene.meshOf(object).parts, blocksSight)) seeThrough_.push_back(object);
  }

  Survey survey(const View& view, const KeptObjects& kept) override {
    ids_.draw(view, nearestFirst(scene_, view, kept.list), Surfaces::Blocking, culled_);
    ids_.draw(view, nearestFirst(scene_, view, everything_), Surfaces::Blocking, whole_);
    Survey survey{.seen = std::vector<bool>(everything_.size())};
    std::vector<std::size_t> suspects;
    forEachObjectPixel(whole_, [&](std::size_t pixel, ObjectId object) {
      if (!survey.seen[indexOf(object)]) survey.seen[indexOf(object)] = true;
      if (whole_.nearness[pixel] > culled_.nearness[pixel] && !kept.byObject[indexOf(object)])
        suspects.push_back(pixel);
    });
    peelSeeThrough(view, [&](std::size_t pixel, ObjectId object) {
      survey.seen[indexOf(object)] = true;
      if (!kept.byObject[indexOf(object)]) suspects.push_back(pixel);
    });

    std::ranges::sort(suspects);
    suspects.erase(std::ranges::unique(suspects).begin(), suspects.end());
    for (const std::size_t pixel : suspects) survey.suspects.push_back(pointInPixel(resolution_, pixel, {0.5, 0.5}));
    return survey;
  }

 private:
  template <class Visit>
  static void forEachObjectPixel(const IdPicture& picture, const Visit& visit) {
    for (std::size_t pixel = 0; pixel < picture.numbers.size(); ++pixel)
      if (const std::optional<ObjectId> object = picture.objectAt(pixel)) visit(pixel, *object);
  }

  /// Visits the see-through objects in front of the opaque picture. Each round takes away those that it saw, which
  /// uncovers the next.
  template <class Visit>
  void peelSeeThrough(const View& view, const Visit& visit) {
    std::vector<ObjectId> unseen = nearestFirst(scene_, view, seeThrough_);
    std::vector<bool> seen(everything_.size());
    while (!unseen.empty()) {
      ids_.draw(view, unseen, Surfaces::SeeThrough, layer_);
      forEachObjectPixel(layer_, [&](std::size_t pixel, ObjectId object) {
        if (layer_.nearness[pixel] <= whole_.nearness[pixel]) return;
        seen[indexOf(object)] = true;
        visit(pixel, object);
      });
      if (std::erase_if(unseen, [&](ObjectId object) { return seen[indexOf(object)]; }) == 0) break;
    }
  }

  const Scene& scene_;
  Resolution resolution_;
  std::vector<ObjectId> everything_;
  std::vector<ObjectId> seeThrough_;
  gl::Device device_;
  gl::Programs programs_{device_};
  SurfacePass surfaces_{scene_, device_, programs_};
  IdPass ids_{device_, surfaces_, resolution_.width, resolution_.height};
  IdPicture culled_, whole_, layer_;
};

}  // namespace

std::unique_ptr<Reference> makeDrawnReference(const Scene& scene, const Resolution& resolution) {
  return std::make_unique<DrawnReference>(scene, resolution);
}

}  // namespace sightline
